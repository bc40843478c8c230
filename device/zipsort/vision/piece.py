"""Finds the outline of the envelope or label."""

import cmath
from collections.abc import Sequence

import cv2
import numpy as np

from zipsort.arrays import Array, Image, Pair, as_pairs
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
# Even a bar code is no more than half dark.
MIN_DARKNESS_OF_A_HOLLOW, MIN_SHARE_OF_HOLLOWS, ROUGHNESS_IN_SAMPLES = 45, 0.7, 11
_MAX_SEEDS = 8


class Ground:
    """A sheet's overview without its ink. Points are in the picture, as x + iy."""

    def __init__(self, sheet: Sheet) -> None:
        # The brightest around each sample, so that few samples are enough to see past the ink.
        brightest = cv2.dilate(sheet.overview, box(SHRINK, SHRINK))[::SHRINK, ::SHRINK]
        self._paper = paper_behind(brightest, boldest_stroke_px(sheet.overview) // SHRINK)
        self._scale = Scale(SHRINK * sheet.scale.step, sheet.scale.corner)
        self._smooth, (rows, columns) = cv2.blur(self._paper, (2, 2)), self._paper.shape
        self._smooth[_is_rough(sheet.overview[::SHRINK, ::SHRINK], self._paper)] = 0
        self._flooded = np.zeros((rows + 2, columns + 2), np.uint8)
        self._outlines: list[Sequence[Array]] = []

    def grey_at(self, point: complex) -> int:
        x, y = self._pixel_at(point)
        return int(self._paper.item(y, x))

    def piece_under(self, points: Sequence[complex]) -> list[complex]:
        """The corners of the smooth paper there. Where no edge shows, those of the picture."""
        papers = {self._paper_at(point) for point in points[:_MAX_SEEDS]}
        outlines = [outline for paper in papers for outline in self._outlines[paper]]
        corners = self._scale.in_picture(cv2.convexHull(np.concatenate(outlines))[:, 0])
        return [complex(x, y) for x, y in corners.tolist()]

    def _paper_at(self, point: complex) -> int:
        """The index of the outlines of the smooth paper there, which is flooded just once."""
        x, y = self._pixel_at(point)
        if not self._flooded.item(y + 1, x + 1):
            number, step = len(self._outlines) + 1, MAX_STEP_WITHIN_PAPER
            flags = 4 | cv2.FLOODFILL_MASK_ONLY | (number << 8)
            cv2.floodFill(self._smooth, self._flooded, (x, y), 0, step, step, flags)
            own = (self._flooded[1:-1, 1:-1] == number).view(np.uint8)
            outlines, _ = cv2.findContours(own, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
            self._outlines.append(outlines)
        return int(self._flooded.item(y + 1, x + 1)) - 1

    def _pixel_at(self, point: complex) -> tuple[int, int]:
        spot = (point - complex(*self._scale.corner)) / self._scale.step
        rows, columns = self._paper.shape
        return min(max(int(spot.real), 0), columns - 1), min(max(int(spot.imag), 0), rows - 1)


def _is_rough(samples: Image, paper: Image) -> Array:
    """The bright tufts of a carpet would pass for paper, but most of it is darker than they are."""
    is_dark = (darkness(samples, paper) > MIN_DARKNESS_OF_A_HOLLOW).astype(np.float32)
    return cv2.blur(is_dark, (ROUGHNESS_IN_SAMPLES,) * 2) > MIN_SHARE_OF_HOLLOWS


def place_within(outline: Sequence[complex], point: complex, angle: float) -> tuple[Pair, Pair]:
    """A point's (x, y) as shares of an outline when text at the angle is level, and its size."""
    to_page = cmath.rect(1, -angle)
    spokes = [(corner - point) * to_page for corner in outline]
    across, down = [each.real for each in spokes], [each.imag for each in spokes]
    left, top = min(across), min(down)
    width, height = max(across) - left + 1, max(down) - top + 1
    return (-left / width, -top / height), (width, height)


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
