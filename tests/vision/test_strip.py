import cv2
import numpy as np
import pytest

from mail_kit import blank, with_boxes, write
from zipsort.vision.sheet import Band, Sheet
from zipsort.vision.slices import slice_ink
from zipsort.vision.strip import cut_strip


def strokes(strip):
    return len(set(slice_ink(strip.ink).stroke))


@pytest.mark.parametrize("gap", [0, 12])
def test_boxes_go_and_straight_sided_digits_stay_whole(gap):
    image = with_boxes(blank(600, 200), "10801", 100, 70, (20, 20, 20), gap=gap, digit_size=54)
    length = 5 * 48 + 4 * gap
    strip = cut_strip(Sheet(image), Band(100 + length / 2, 98, 0, length, 56))
    assert (strip.boxes, strokes(strip)) == (5, 5)


def test_a_rule_through_the_digits_goes_and_leaves_them_whole():
    image = write(blank(600, 200), ["1 7 1 7"], 300, 100, 60, anchor="mm")
    cv2.line(image, (0, 108), (600, 108), (40, 40, 40), 2)
    assert strokes(cut_strip(Sheet(image), Band(300, 100, 0, 190, 42))) == 4


def test_touching_digits_are_cut_where_they_touch():
    image = blank(400, 200)
    for x in (170, 200, 230):
        cv2.ellipse(image, (x, 100), (15, 21), 0, 0, 360, (20, 20, 20), 4)
    strip = cut_strip(Sheet(image), Band(200, 100, 0, 94, 46))
    slices = slice_ink(strip.ink)
    borders = [strip.to_picture[0] @ (left, 30, 1) for left in slices.boxes[:, 0]]
    assert strokes(strip) == 1
    assert all(np.abs(np.subtract(borders, x)).min() < 4 for x in (185, 215))


def test_a_large_colour_picture_is_averaged_down_and_keeps_its_hairlines():
    image = blank(4000, 3000)
    image[:, ::97] = 0
    darkest = Sheet(image).overview.min(axis=0)
    assert np.count_nonzero(np.diff((darkest < 225).astype(int)) == 1) == 41


@pytest.mark.parametrize("height", [19, 22, 25, 28])
def test_round_printed_digits_are_no_boxes(height):
    image = write(blank(600, 200), ["60609"], 300, 100, 36, anchor="mm")
    strip = cut_strip(Sheet(image), Band(300, 100, 0, 110, height))
    assert (strip.boxes, strokes(strip)) == (0, 5)
