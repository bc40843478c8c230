import cv2
import numpy as np
import pytest

from zipsort.vision.portraits import COLUMNS, DIGIT_PX, ROWS, Sitters, cut_portraits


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
