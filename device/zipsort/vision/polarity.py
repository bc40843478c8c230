"""Guesses whether a picture's marks are lighter than their ground."""

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.vision.sheet import Band, Sheet

SAMPLES = 20_000
GROUND_OF_SIDE, MIN_GROUND_PX = 1 / 24, 41
LINE_PX, GROUND_IN_A_LINE_PX, MAX_LINE_IN_HEIGHTS = 20, 11, 12


def lightness_of_marks(grey: Image) -> float:
    """From -1 for dark marks to 1 for light ones. Edges count for neither.

    Marks cover less than their ground does, and so stray further from the mean nearby.
    """
    step = int((grey.size / SAMPLES) ** 0.5) + 1
    sample = grey[::step, ::step].astype(np.float32)
    ground = int(max(GROUND_OF_SIDE * max(grey.shape), MIN_GROUND_PX) / step) | 1
    return _skew(sample - cv2.blur(sample, (ground, ground)))


def lightness_along(sheet: Sheet, band: Band) -> float:
    """The same within one line, where a small piece cannot itself pass for a mark on its ground."""
    shape = LINE_PX, round(LINE_PX * min(band.heights, MAX_LINE_IN_HEIGHTS)) + 1
    strip = sheet.cut(band.to_picture(LINE_PX, *shape), *shape).astype(np.float32)
    return _skew(strip - cv2.blur(strip, (GROUND_IN_A_LINE_PX,) * 2))


def _skew(strays: Array) -> float:
    strays = strays.ravel()
    squares = strays * strays
    return float(squares @ strays / (squares @ np.abs(strays) + 1))
