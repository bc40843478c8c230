import numpy as np
import pytest

import zipsort
from mail_kit import blank, with_bars, write
from zipsort.model.reading_model import ReadingModel
from zipsort.stages.focusing import from_coarse_to_fine
from zipsort.stages.survey import trace
from zipsort.vision.lanes import make_lanes
from zipsort.vision.sheet import Sheet

READER = zipsort.Reader()
TRACER = ReadingModel("latin").finder.tracer
ADDRESS = ["Public Library", "410 Garden Street", "Portland OR 97205"]
SLOGAN = ["Great savings inside", "Open at once"]


def frame():
    return write(blank(1920, 1080), SLOGAN, 150, 100, 130)


def test_large_writing_is_not_traced_at_the_largest_size():
    lanes = make_lanes(Sheet(frame()).overview)
    traced, scores = from_coarse_to_fine(lanes, TRACER)
    assert len(scores) == len(traced)
    assert (traced.zooms == 1).sum() < (lanes.zooms == 1).sum() / 3
    assert (traced.zooms > 1).sum() == (lanes.zooms > 1).sum()


@pytest.mark.parametrize("ink", [30, 150, 195])
@pytest.mark.parametrize("seed", range(8))
def test_small_writing_beside_it_is_still_read(seed, ink):
    random = np.random.default_rng(seed)
    x, y = random.integers((700, 550), (1600, 950))
    image = write(frame(), ADDRESS, x, y, 19, (ink,) * 3)
    reading = READER.read(np.rot90(image, seed))
    assert reading.candidates[0].code == "97205"


def test_a_bar_code_is_still_seen():
    _, has_bar_code = trace(Sheet(with_bars(frame(), 700, 700)), TRACER)
    assert has_bar_code
