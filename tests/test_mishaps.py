"""A damaged digit may look like another. Its code is then read rightly or rejected."""

from collections import Counter
from functools import cache

import cv2
import numpy as np
import pytest

import zipsort
from mail_kit import any_script, blank, write

reader = cache(zipsort.Reader)
PAPER = 238, 238, 238
CODES = ["80339", "23568", "61348", "47608", "99096", "30823", "86920", "54292", "79106", "28870"]
SHARES = np.linspace(0.1, 0.9, 5)


def addressed(code, town_first=False):
    """A letter, and the left, top, right and bottom of its code's ink."""
    image = write(blank(), ["Public Library", "Gartenstr. 58"], 430, 300, 32, font=any_script)
    image = write(image, ["Homburg"], 430 if town_first else 545, 390, 32, font=any_script)
    whole = write(image, [code], 595 if town_first else 430, 390, 32, font=any_script)
    left, top, width, height = cv2.boundingRect((whole != image)[..., 0].view(np.uint8))
    return whole, (left, top, left + width, top + height)


def through_a_window(image, left=400, right=800, bottom=450):
    seen, area = blank(), np.s_[270 : round(bottom), round(left) : round(right)]
    seen[area] = image[area]
    return cv2.rectangle(seen, (round(left), 270), (round(right), round(bottom)), (170, 170, 170))


def slipped_left(code, share):
    image, (left, _, right, _) = addressed(code)
    return through_a_window(image, left=left + share * (right - left) / 7)


def slipped_right(code, share):
    image, (left, _, right, _) = addressed(code, town_first=True)
    return through_a_window(image, right=right - share * (right - left) / 7)


def slipped_down(code, share):
    image, (_, top, _, bottom) = addressed(code)
    return through_a_window(image, bottom=bottom - share * (bottom - top) / 2)


def half_out_of_the_picture(code, share):
    image, (left, _, right, _) = addressed(code, town_first=True)
    return image[:, : round(right - share * (right - left) / 7)]


def under_a_sticker(code, share):
    image, (_, top, _, bottom) = addressed(code)
    image[top - 8 : round(top + share * (bottom - top) / 2)] = PAPER
    return image


def outcomes(mishap):
    reads = [(reader("DE").read(mishap(c, share)).code, c) for c in CODES for share in SHARES]
    return Counter("right" if read == c else "wrong" if read else "rejected" for read, c in reads)


@pytest.mark.parametrize(
    "mishap", [slipped_left, slipped_right, slipped_down, half_out_of_the_picture, under_a_sticker]
)
def test_a_partly_hidden_code_is_seldom_misread_and_often_read(mishap):
    counts = outcomes(mishap)
    assert counts["wrong"] <= 1
    assert counts["right"] >= 15
