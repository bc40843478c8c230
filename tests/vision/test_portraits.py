import cv2
import numpy as np
import pytest

from zipsort.vision.portraits import (
    COLUMNS,
    DIGIT_PX,
    ROWS,
    Sitters,
    cut_portraits,
)
from zipsort.vision.shear import slant_of_strokes


def extent_in_portrait(x, y, width, height):
    ink = np.zeros((36, 120), np.uint8)
    ink[y - height // 2 : y + height // 2, x - width // 2 : x + width // 2] = 255
    sitters = Sitters(*np.array([[x - 0.5], [y - 0.5], [width], [height]]))
    portrait = cut_portraits(ink, sitters).reshape(COLUMNS, ROWS).T
    return cv2.boundingRect((portrait > 127).astype(np.uint8))


@pytest.mark.parametrize("sitter", [(20, 18, 14, 20), (70, 14, 28, 16), (116, 20, 4, 26)])
def test_a_digit_of_any_size_and_place_comes_out_centred_and_whole(sitter):
    left, top, width, height = extent_in_portrait(*sitter)
    assert (left + width / 2, top + height / 2) == pytest.approx((COLUMNS / 2, ROWS / 2), abs=0.6)
    assert height == pytest.approx(DIGIT_PX, abs=1)
    assert width < COLUMNS


def test_widths_are_evened_out_but_keep_their_order():
    narrow, usual, wide = (extent_in_portrait(60, 18, width, 20)[2] for width in (4, 14, 28))
    assert narrow < usual < wide < 1.4 * usual


def stems(slant):
    """Three strokes of 20 pixels, the middle one at (60, 18), above a level rule."""
    ink = np.zeros((36 * 8, 120 * 8), np.uint8)
    for x in (40, 60, 80):
        cv2.line(ink, *[(round(8 * (x + slant * y)), 8 * (18 + y)) for y in (-10, 10)], 255, 20)
    ink[8 * 33 : 8 * 35] = 255
    return cv2.resize(ink, (120, 36), interpolation=cv2.INTER_AREA)


@pytest.mark.parametrize("slant", [-0.7, -0.4, 0, 0.3])
def test_the_slant_is_that_of_the_stems(slant):
    assert slant_of_strokes(stems(slant)) == pytest.approx(slant, rel=0.2, abs=0.02)


@pytest.mark.parametrize("shape", [(36, 50), (36, 1)])
def test_blank_paper_has_no_slant(shape):
    assert slant_of_strokes(np.zeros(shape, np.uint8)) == 0


@pytest.mark.parametrize("slant", [-0.7, -0.4, 0.3])
def test_a_leaning_digit_comes_out_more_upright(slant):
    sitters = Sitters(*np.array([[60], [18], [14 + 14 * abs(slant)], [20]]))
    portrait = cut_portraits(stems(slant), sitters, slant).reshape(COLUMNS, ROWS).T
    assert 0 < slant_of_strokes(np.ascontiguousarray(portrait)) / slant < 0.45
