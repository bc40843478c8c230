import numpy as np
import pytest

from mail_kit import blank, write
from zipsort.features.ribbon import STRIDE_PX
from zipsort.model.classifier import find_model
from zipsort.model.reading_model import ReadingModel
from zipsort.postal.country import load_country
from zipsort.stages.viewpoints import survey
from zipsort.stages.zones import find_zones
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.mail import Mail
from zipsort_train.scout.ribbons import Ribbons
from zipsort_train.shipped.examples import scout_rows
from zipsort_train.shipped.harvest import joined

LATIN, FINDER = find_model("latin"), ReadingModel("latin").finder
PRINTED = Mail(("US",), kinds={"address": 1}, share_without_code=0, share_by_hand=0, hardship=0)


def test_the_counts_of_a_piece_add_up_to_its_digits():
    pieces = [PRINTED.piece(seed) for seed in range(12)]
    counted = [scout_rows(piece, LATIN)["counts"].sum() for piece in pieces]
    written = [sum(token.text.isdigit() for token in piece.tokens) for piece in pieces]
    assert np.median(np.abs(np.subtract(counted, written))) < 0.1


def test_turned_and_bent_ribbons_keep_their_labels():
    ribbons = Ribbons(**joined([scout_rows(PRINTED.piece(seed), LATIN) for seed in range(12)]))
    tape, marking = ribbons.exercise(Chance(0), 3000)
    loss, _ = marking(FINDER.scout.logits(tape))
    assert loss / (len(tape) / STRIDE_PX) < 0.5


@pytest.mark.parametrize("degrees", [0, 180])
@pytest.mark.parametrize(("country", "digits"), [("HU", 4), ("DE", 5), ("RU", 6), ("BR", 8)])
def test_the_number_of_a_codes_length_seems_likest(country, digits, degrees):
    numbers = {count: "93820746"[:count] for count in (3, 4, 5, 6, 8)}
    image = write(blank(600, 420), [f"Garden {each} Road" for each in numbers.values()], 60, 70)
    text = survey(np.rot90(image, degrees // 90).copy(), FINDER)
    likest = max(find_zones(text, load_country(country)), key=lambda zone: zone.run.likeness)
    level = abs(likest.band.y - 420 * degrees / 180)
    assert level == pytest.approx(92 + 50.4 * list(numbers).index(digits), abs=15)
