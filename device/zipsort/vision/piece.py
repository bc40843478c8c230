"""Finds the outline of the envelope or label."""

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.vision.sheet import Scale, axes, darkness

SHRINK = 5
MAX_STEP_WITHIN_PAPER = 5  # grey levels between neighbouring pixels
MIN_DARKNESS_OF_A_MARK, MIN_PAPER_OF_BRIGHTEST = 25, 0.7  # of 255, and a share
_MAX_SEEDS = 8


def find_piece(paper: Image, scale: Scale, text: Array) -> Array:
    """The corners of the smooth paper under the given points of text, in the picture's pixels.

    ``paper`` is the overview without its ink. Where no edge shows, this is the whole picture.
    """
    small = cv2.blur(np.ascontiguousarray(paper[::SHRINK, ::SHRINK]), (2, 2))
    rows, columns = small.shape
    filled = np.zeros((rows + 2, columns + 2), np.uint8)
    seeds = np.clip(scale.on_overview(text[:_MAX_SEEDS]) / SHRINK, 0, (columns - 1, rows - 1))
    for x, y in seeds.astype(int).tolist():
        if not filled[y + 1, x + 1]:
            flags = 4 | cv2.FLOODFILL_MASK_ONLY | (1 << 8)
            cv2.floodFill(
                small, filled, (x, y), 0, MAX_STEP_WITHIN_PAPER, MAX_STEP_WITHIN_PAPER, flags
            )
    inner = np.ascontiguousarray(filled[1:-1, 1:-1])
    outlines, _ = cv2.findContours(inner, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    return scale.in_picture(cv2.convexHull(np.concatenate(outlines))[:, 0] * SHRINK)


def marks_on(overview: Image, paper: Image) -> Array:
    """The (x, y) of all ink on bright paper, whether or not it is large enough to make a line."""
    is_mark = darkness(overview, paper) > MIN_DARKNESS_OF_A_MARK
    return np.argwhere(is_mark & (paper > MIN_PAPER_OF_BRIGHTEST * paper.max()))[:, ::-1]


def corners_of(outline: Array, angle: float) -> Array:
    """The outline's four outermost points, clockwise from the top left of text at the angle."""
    upright = outline @ axes(angle).T
    upright = upright / (np.ptp(upright, axis=0) + 1)
    corners: Array = outline[(upright @ [(-1, 1, 1, -1), (-1, -1, 1, 1)]).argmax(axis=0)]
    return corners
