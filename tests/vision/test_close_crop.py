import math

import numpy as np
import pytest

from zipsort.vision.close_crop import framed
from zipsort.vision.lines import Line
from zipsort.vision.sheet import Band, Sheet

CROP = Sheet(np.zeros((60, 200), np.uint8))


def line(*band):
    return Line(Band(*band), 0, np.zeros(0, complex), np.zeros(0))


@pytest.mark.parametrize(
    "traced",
    [[], [(150, 38, 0.1, 80, 20)], [(100, 30, math.pi, 170, 40), (40, 15, 0, 30, 10)]],
    ids=["nothing", "the small zeros of 145000", "the line and the top of a digit"],
)
def test_a_crop_is_one_line_from_end_to_end(traced):
    (found,) = framed(CROP, [line(*band) for band in traced])
    assert (found.band.x, found.band.length) == (99.5, 200)
    assert found.band.height > 28
    assert abs(found.band.angle) < 0.06


def test_a_poorer_trace_from_afar_does_not_set_the_size():
    lines = [line(100, 30, 0, 120, 14), line(100, 30, 0.1, 180, 40)]
    assert framed(CROP, lines) == lines


def test_a_crop_on_end_is_read_along_its_length():
    (found,) = framed(Sheet(np.zeros((200, 60), np.uint8)), [])
    assert found.band.angle == pytest.approx(math.pi / 2)


@pytest.mark.parametrize(
    "traced",
    [
        [(100, 15, 0, 170, 20), (100, 45, 0, 150, 20)],
        [(100, 30, 0, 120, 10)],
        [(100, 30, 0.5, 100, 20)],
        [(100, 30, 0, 120, 40), *((100, y, 0, 110, 8) for y in (18, 30, 42))],
    ],
    ids=["two lines", "small writing", "aslant", "a paragraph that looks like a line"],
)
def test_any_other_picture_keeps_its_lines(traced):
    lines = [line(*band) for band in traced]
    assert framed(CROP, lines) == lines
