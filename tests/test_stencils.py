"""A Russian index that is ruled along its dotted stencil."""

from itertools import pairwise

import cv2
import numpy as np
import pytest

import zipsort
from mail_kit import SENDER, blank, on_tray, write

READER = zipsort.Reader("RU")
# The corners of a cell's two squares, row by row, and each digit's way through them.
CORNERS = dict(zip("abcdef", [(x, y) for y in range(3) for x in range(2)], strict=True))
DIGITS = [
    "abfea",
    "cbf",
    "abdef",
    "abcde",
    "acdbf",
    "bacdfe",
    "bcefdc",
    "abce",
    "cabfecd",
    "dcabde",
]
# Not every index is safe upside down: without its bars, 678865 reads as 598829.
CODES = ["369903", "678364", "214057", "593318", "143986"]
SQUARE_PX, PITCH_PX, BETWEEN_BARS_PX = 30, 54, 12


def stencilled(image, code, x, y, has_bars, pitch=PITCH_PX):
    def at(cell, corner):
        return SQUARE_PX * np.array(CORNERS[corner]) + (x + cell * pitch, y)

    for cell in range(6):
        for one, other in pairwise("cabcdefdbce"):
            for dot in np.linspace(at(cell, one), at(cell, other), 6).astype(int).tolist():
                cv2.circle(image, dot, 1, (70, 70, 70), cv2.FILLED)
    for cell, digit in enumerate(code):
        path = np.int32([at(cell, corner) for corner in DIGITS[int(digit)]])
        cv2.polylines(image, [path], False, (150, 60, 40), 2, cv2.LINE_AA)
    for left in x + pitch * np.arange(-1, 6) if has_bars else ():
        overhang = (pitch - SQUARE_PX - BETWEEN_BARS_PX) // 2
        image[y - 24 : y - 12, left - overhang : left + SQUARE_PX + overhang] = 20
    return image


@pytest.mark.parametrize("has_bars", [False, True])
@pytest.mark.parametrize("turns", [0, 2])
@pytest.mark.parametrize("code", CODES)
def test_an_index_alone_either_way_up(code, turns, has_bars):
    image = stencilled(blank(430, 130), code, 70, 40, has_bars)
    assert READER.read(np.rot90(image, turns)).code == code


def addressed():
    image = write(blank(), [*SENDER[:2], "Kazan 420111"], 40, 30, 26)
    return write(image, ["Public Library", "41 Garden Road", "Samara"], 600, 330)


@pytest.mark.parametrize("code", [*CODES, ""])
def test_an_index_on_an_envelope_and_an_empty_stencil(code):
    assert READER.read(on_tray(stencilled(addressed(), code, 90, 520, True))).code == (code or None)


@pytest.mark.parametrize("zoom", [0.5, 0.6, 0.7])
@pytest.mark.parametrize("pitch", [42, PITCH_PX])
def test_thin_strokes_are_found_beneath_bold_bars(pitch, zoom):
    image, index = addressed(), stencilled(blank(430, 130), CODES[0], 70, 40, True, pitch)
    index = cv2.resize(index, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
    image[480 : 480 + index.shape[0], 20 : 20 + index.shape[1]] = index
    assert READER.read(on_tray(image)).code == CODES[0]


@pytest.mark.parametrize("gap", [60, 65])
def test_an_index_does_not_run_on_into_small_digits_beside_it(gap):
    image = stencilled(addressed(), CODES[0], 90, 520, True)
    image = write(image, [CODES[0]], 390 + gap, 550, 38, anchor="lm")
    assert READER.read(on_tray(image)).code == CODES[0]


@pytest.mark.parametrize("code", CODES[:3])
def test_the_senders_small_heading_does_not_reach_down_to_a_large_index(code):
    image = write(write(blank(), ["From"], 60, 60, 18), SENDER[:2], 140, 56, 24)
    image = write(image, ["Public Library", "41 Garden Road", "Samara"], 600, 330)
    assert READER.read(on_tray(stencilled(image, code, 90, 380, True))).code == code
