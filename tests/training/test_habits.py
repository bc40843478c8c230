"""The generator's hands, with the quirks and layouts that real writers have."""

import cv2
import numpy as np
import pytest

import zipsort
from zipsort.postal.country import load_country
from zipsort_train.generator import habits, pens, scribe
from zipsort_train.generator.addresses import CODE
from zipsort_train.generator.boxes import boxed_address
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.fonts import Sprite
from zipsort_train.generator.page import Page
from zipsort_train.generator.pens import Hand
from zipsort_train.generator.specimens import Specimens
from zipsort_train.generator.stencil import follow_stencil
from zipsort_train.generator.strokes import curled, curve_through


def hand(seed):
    pen = Hand(Chance(seed), "train", Specimens())
    pen.source = "strokes"
    return pen


def heights(writing):
    owners = range(1, len(writing.tokens) + 1)
    return [cv2.boundingRect((writing.owners == each).view(np.uint8))[3] for each in owners]


@pytest.fixture
def odd_hands(monkeypatch):
    for share in ("SHARE_WITH_QUIRKS", "SHARE_STARTING_LARGE", "SHARE_TUCKING_IN"):
        monkeypatch.setattr(habits, share, 1)


@pytest.mark.usefixtures("odd_hands")
@pytest.mark.parametrize("seed", range(20))
def test_the_oddest_hand_keeps_its_digits_in_view_and_in_order(seed):
    owners = hand(seed).write("7514902368").owners
    middles = [np.nonzero(owners == each)[1].mean() for each in range(1, 11)]
    assert np.diff(middles).min() > 0


def test_a_quirk_shows_each_time_that_its_digit_is_written():
    pen = hand(0)
    pen.habits = habits.Habits(Chance(0), quirks={"7": habits.Quirk(1.5, 1, 1, 0, 0, 0, (0, 0))})
    _, *others = heights(pen.write("38787"))
    assert min(others[1::2]) > 1.15 * max(others[::2])


@pytest.mark.usefixtures("odd_hands")
def test_stencil_digits_are_of_one_height():
    pen = hand(1)
    pen.take_care()
    follow_stencil(pen)
    assert np.ptp([heights(pen.write(digit))[0] for digit in "0123456789"]) < 6


@pytest.mark.parametrize("side", [-1, 1])
def test_a_curl_goes_on_the_way_that_its_stroke_was_turning(side):
    stroke = curve_through(np.array([(0, 0), (0.5, 0), (1, 0.2 * side)]))
    curl = curled(stroke, 0.4)[len(stroke) - 1 :]
    assert np.linalg.norm(np.diff(curl, axis=0), axis=1).sum() == pytest.approx(0.4)
    assert side * (curl[-1, 1] - curl[0, 1]) > 0.15


@pytest.mark.parametrize("lines", [[f"{CODE} Town"], ["Name", f"Town {CODE}", "Country"]])
@pytest.mark.parametrize("seed", range(8))
def test_a_large_code_stays_clear_of_other_lines_and_inside_its_block(seed, lines, monkeypatch):
    for share in ("SHARE_OF_LARGE_CODES", "SHARE_OF_CRAMPED_HANDS"):
        monkeypatch.setattr(scribe, share, 1)
    pen = hand(seed)
    block = scribe.Scribe(pen.chance, load_country("DE"), "train", Specimens()).block(
        lines, "10719", pen
    )
    [code] = [run for run in block.runs if run.digits_of_code]
    others = [run for run in block.runs if run.writing.tokens[0] in "NC"]
    assert code.size > 1.3
    assert 0 < code.y - code.size < code.y < block.height
    assert all(run.y < code.y - code.size or run.y - 1 > code.y for run in others)


@pytest.mark.parametrize("country", ["DE", "JP", "US"])
@pytest.mark.parametrize("seed", range(8))
def test_a_boxed_address_has_its_code_once_and_inside_its_block(seed, country):
    pen, country = hand(seed), load_country(country)
    code, lines = pen.chance.digits(country.digits), ["Name", "Street", f"Town {CODE}"]
    block = boxed_address(
        scribe.Scribe(pen.chance, country, "train", Specimens()), lines, code, pen
    )
    page = Page(pen.chance, 20 * block.width + 80, 20 * block.height + 80, (235, 235, 235))
    [digits] = block.put(page, 40, 40, 20)
    places = np.array([page.tokens[each].middle for each in digits]) - 40
    assert len(digits) == len(code)
    assert np.diff(places[:, 0]).min() > 0
    assert ((places > 0) & (places < 20 * np.array([block.width, block.height]))).all()


def test_brackets_by_hand_do_not_pass_for_ones():
    reader, right = zipsort.Reader("SG"), 0
    for seed in range(40):
        chance = Chance(seed)
        code, page = chance.digits(6), Page(chance, 480, 110, (235, 235, 235))
        page.write(hand(seed).write(f"S({code})"), 30, 70, 30, (30, 30, 30))
        right += [each.code for each in reader.read(page.image).candidates[:1]] == [code]
    assert right >= 29


def test_a_word_that_towers_over_its_fonts_digits_is_cut_to_the_sheet(monkeypatch):
    tower = Sprite(np.full((170, 40), 255, np.uint8), left=0, top=-150, advance=40)
    monkeypatch.setattr(pens, "sprite", lambda *_: tower)
    ink = pens.Type(Chance(0), "train").write("A").ink
    assert len(ink) == pens.ROWS
    assert ink[: pens.BASE_ROW // 2].any()
