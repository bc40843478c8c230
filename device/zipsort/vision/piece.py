"""Finds the outline of the envelope or label."""

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.vision.blobs import axes
from zipsort.vision.sheet import Scale

SHRINK = 5
MAX_STEP_WITHIN_PAPER = 5  # grey levels between neighbouring pixels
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


def corners_of(outline: Array, angle: float) -> Array:
    """The outline's four outermost points, clockwise from the top left of text at the angle."""
    upright = outline @ axes(angle).T
    upright = upright / (np.ptp(upright, axis=0) + 1)
    corners: Array = outline[(upright @ [(-1, 1, 1, -1), (-1, -1, 1, 1)]).argmax(axis=0)]
    return corners
