"""Finds the outline of the envelope or label."""

from collections.abc import Sequence

import cv2
import numpy as np

from zipsort.arrays import Array, Image, as_pairs
from zipsort.vision.sheet import (
    Scale,
    Sheet,
    axes,
    bare_paper,
    boldest_stroke_px,
    box,
    darkness,
    paper_behind,
)

SHRINK = 5
MAX_STEP_WITHIN_PAPER = 5  # grey levels between neighbouring pixels
MIN_DARKNESS_OF_A_MARK, MIN_PAPER_OF_BRIGHTEST = 25, 0.7  # of 255, and a share
_MAX_SEEDS = 8


class Ground:
    """A sheet's overview without its ink. Points are in the picture, as x + iy."""

    def __init__(self, sheet: Sheet) -> None:
        # The brightest around each sample, so that few samples are enough to see past the ink.
        brightest = cv2.dilate(sheet.overview, box(SHRINK, SHRINK))[::SHRINK, ::SHRINK]
        self._paper = paper_behind(brightest, boldest_stroke_px(sheet.overview) // SHRINK)
        self._scale = Scale(SHRINK * sheet.scale.step, sheet.scale.corner)

    def grey_at(self, point: complex) -> int:
        x, y = self._pixel_at(point)
        return int(self._paper.item(y, x))

    def piece_under(self, points: Sequence[complex]) -> list[complex]:
        """The corners of the smooth paper there. Where no edge shows, those of the picture."""
        smooth, (rows, columns) = cv2.blur(self._paper, (2, 2)), self._paper.shape
        filled, step = np.zeros((rows + 2, columns + 2), np.uint8), MAX_STEP_WITHIN_PAPER
        for x, y in map(self._pixel_at, points[:_MAX_SEEDS]):
            if not filled.item(y + 1, x + 1):
                flags = 4 | cv2.FLOODFILL_MASK_ONLY | (1 << 8)
                cv2.floodFill(smooth, filled, (x, y), 0, step, step, flags)
        inner = np.ascontiguousarray(filled[1:-1, 1:-1])
        outlines, _ = cv2.findContours(inner, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
        corners = self._scale.in_picture(cv2.convexHull(np.concatenate(outlines))[:, 0])
        return [complex(x, y) for x, y in corners.tolist()]

    def _pixel_at(self, point: complex) -> tuple[int, int]:
        spot = (point - complex(*self._scale.corner)) / self._scale.step
        rows, columns = self._paper.shape
        return min(max(int(spot.real), 0), columns - 1), min(max(int(spot.imag), 0), rows - 1)


def marks_on(overview: Image) -> Array:
    """The (x, y) of all ink on bright paper, whether or not it is large enough to make a line."""
    paper = bare_paper(overview)
    is_mark = darkness(overview, paper) > MIN_DARKNESS_OF_A_MARK
    return np.argwhere(is_mark & (paper > MIN_PAPER_OF_BRIGHTEST * paper.max()))[:, ::-1]


def corners_of(outline: Sequence[complex], angle: float) -> Array:
    """The outline's four outermost points, clockwise from the top left of text at the angle."""
    points = as_pairs(np.array(outline))
    upright = points @ axes(angle).T
    upright = upright / (upright.max(axis=0) - upright.min(axis=0) + 1)
    corners: Array = points[(upright @ [(-1, 1, 1, -1), (-1, -1, 1, 1)]).argmax(axis=0)]
    return corners
