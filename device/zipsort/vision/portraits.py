"""Cuts a portrait of each digit out of a clip: centred, of one height, and of nearly one width."""

from typing import NamedTuple

import cv2
import numpy as np

from zipsort.arrays import Array, Image

COLUMNS, ROWS, DIGIT_PX = 28, 32, 21
USUAL_WIDTH_IN_HEIGHTS = 0.7
# Widths are evened out only in part, so that a 1 stays thin.
LEAST_STRETCH, MOST_STRETCH, EVENING_POWER = 0.6, 2.0, 0.7
# A 7 or a 4 leans even in an upright hand, so only a part of the slant is undone.
SHARE_OF_SLANT_UNDONE, NARROWEST_WHEN_UPRIGHT = 0.7, 0.5

GRID: Array = np.indices((COLUMNS, ROWS), np.float32)
"""For each pixel of a portrait, how far along and across it lies from the middle."""
GRID -= GRID.mean(axis=(1, 2), keepdims=True)


class Sitters(NamedTuple):
    """The middle and the extent of each digit, in pixels; ``y`` and ``height`` are its line's."""

    x: Array
    y: Array
    width: Array
    height: Array


def cut_portraits(
    ink: Image, sitters: Sitters, slant: float | Array = 0, grid: Array = GRID
) -> Image:
    """One row a digit. Training passes a ``slant`` and a distorted ``grid`` for each."""
    x, y, width, height = np.array(sitters, np.float32)[..., None, None]
    lean = SHARE_OF_SLANT_UNDONE * np.asarray(slant, np.float32)[..., None, None]
    # A digit that leans is narrower than it was measured.
    width = np.maximum(width - abs(lean) * height, NARROWEST_WHEN_UPRIGHT * width)
    stretch = np.clip(width / height / USUAL_WIDTH_IN_HEIGHTS, LEAST_STRETCH, MOST_STRETCH)
    step, (along, across) = height / DIGIT_PX, grid
    columns = (x + step * stretch**EVENING_POWER * (along + lean * across)).reshape(len(x), -1)
    rows = (y + step * across).reshape(len(x), -1)
    return cv2.remap(ink, columns, rows, cv2.INTER_CUBIC)
