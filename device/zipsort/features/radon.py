"""Miciak's features: a glyph's Radon transform, reduced, and the number of its peaks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Annotated, ClassVar, Literal

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from zipsort.arrays import Array, Glyph
from zipsort.features.base import Features
from zipsort.features.shapes import INK, binary, enlarged

MAX_PEAKS = 255
# The disc that the beams cover, in root-mean-square distances of the ink from its centroid.
_RADIUS_IN_SPREADS = 1.8
_STEPS_A_BEAM = 32
# In steps: half a beam and half a pixel's diagonal.
_REACH = 39
_PEAK_GAP_IN_STROKE_WIDTHS = 2


@dataclass(frozen=True)
class Radon(Features):
    """An ``n`` × ``n`` accumulator in ``levels`` steps, then the peak count.

    Attributes:
        size: Pixels across the normalised glyph.
        angles: Projections in half a turn, before the reduction.
        upright: Turn the main axis upright, shear it upright, or leave it.
        peaks: Whether to count peaks for the pre-classification.
    """

    name: ClassVar[str] = "radon"
    size: Annotated[int, 16, 256] = 64
    angles: Annotated[int, 4, 180] = 60
    n: Annotated[int, 2, 32] = 8
    levels: Annotated[int, 2, 256] = 32
    upright: Literal["turn", "shear", "none"] = "turn"
    peaks: bool = True

    @property
    def cues(self) -> int:
        return int(self.peaks)

    def extract(self, glyphs: Sequence[Glyph]) -> Array:
        rows = np.zeros((len(glyphs), self.n**2 + self.cues), np.uint8)
        for glyph, row in zip(glyphs, rows, strict=True):
            square = self.normalised(glyph)
            sums = accumulator(square, self.angles)
            row[: self.n**2] = self.reduced(sums)
            if self.peaks:
                row[-1] = min(len(find_peaks(sums, stroke_width(square))), MAX_PEAKS)
        return rows

    def normalised(self, glyph: Glyph) -> Glyph:
        """Median-filtered, then centred, set upright and scaled by its moments."""
        glyph = cv2.medianBlur(enlarged(glyph, self.size), 3)
        moments = cv2.moments(glyph)
        if not (mass := moments["m00"]):
            return np.zeros((self.size, self.size), np.uint8)
        across, mixed, down = (moments[key] / mass for key in ("mu20", "mu11", "mu02"))
        axes = np.eye(2)
        if self.upright == "turn":
            tilt = 0.5 * math.atan2(2 * mixed, down - across)
            axes = np.array([[math.cos(tilt), math.sin(tilt)], [-math.sin(tilt), math.cos(tilt)]])
        elif self.upright == "shear":
            axes[0, 1] = mixed / (down + 1)
            across -= axes[0, 1] * mixed
        axes *= 2 * _RADIUS_IN_SPREADS * math.sqrt(max(across + down, 1)) / self.size
        centroid = np.array([moments["m10"], moments["m01"]]) / mass
        to_glyph = np.column_stack([axes, centroid - axes.sum(axis=1) * (self.size - 1) / 2])
        flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
        return cv2.warpAffine(glyph, to_glyph, (self.size, self.size), flags=flags)

    def reduced(self, sums: Array) -> Array:
        """An accumulator as n² levels, the highest of which is its maximum."""
        cells = cv2.resize(sums.astype(np.float32), (self.n, self.n), interpolation=cv2.INTER_AREA)
        levels: Array = np.rint(cells.ravel() * ((self.levels - 1) / max(cells.max(), 1)))
        return levels


def accumulator(square: Glyph, angles: int) -> Array:
    """Whole-number line sums, (angles, beams), of the ink in the square's inscribed disc.

    A pixel at (x, y) from the centre falls at ``x cos θ + y sin θ``. The beams there share it
    by the area that each covers, as any simpler rule makes false peaks at 45 degrees.
    """
    inside, places = _places(len(square), angles)
    ink = square.ravel()[inside]
    inked = np.flatnonzero(ink)
    weights = np.repeat(ink[inked].astype(np.float64), angles)
    fine = np.bincount(places[inked].ravel(), weights, angles * _steps(len(square)))
    nearby = sliding_window_view(fine.reshape(angles, -1), 2 * _REACH + 1, axis=1)
    areas = np.einsum("abk,ak->ab", nearby[:, ::_STEPS_A_BEAM], _shares(angles))
    sums: Array = areas.astype(np.int64) // _STEPS_A_BEAM**2
    return sums


def _steps(size: int) -> int:
    return (size - 1) * _STEPS_A_BEAM + 2 * _REACH + 1


def _projected(points: Array, angles: int) -> Array:
    """(points, angles), from the points' y and x."""
    theta = np.arange(angles) * np.pi / angles
    offsets: Array = points.T @ np.array([np.sin(theta), np.cos(theta)])
    return offsets


@cache
def _places(size: int, angles: int) -> tuple[Array, Array]:
    """The disc's pixels, and the fine step on which each falls at each angle."""
    radius = (size - 1) / 2
    points = np.indices((size, size)).reshape(2, -1) - radius
    inside = np.flatnonzero(np.hypot(*points) <= radius)
    steps = np.rint((_projected(points[:, inside], angles) + radius) * _STEPS_A_BEAM)
    return inside, steps.astype(np.intp) + _REACH + _steps(size) * np.arange(angles)


@cache
def _shares(angles: int) -> Array:
    """How many of a pixel's sub-pixels lie in a beam, by angle and by steps from its middle."""
    points = np.indices((_STEPS_A_BEAM, _STEPS_A_BEAM)).reshape(2, -1) - (_STEPS_A_BEAM - 1) / 2
    away = np.floor(_projected(points, angles))[..., None] + np.arange(-_REACH, _REACH + 1)
    within = (away >= -_STEPS_A_BEAM / 2) & (away < _STEPS_A_BEAM / 2)
    counts: Array = within.sum(axis=0, dtype=np.float64)
    return counts


def stroke_width(square: Glyph) -> float:
    """Twice the ink's area over the length of its outline, in pixels."""
    shape = binary(square)
    outlines, _ = cv2.findContours(shape, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    length = sum(cv2.arcLength(outline, closed=True) for outline in outlines)
    return 2 * cv2.countNonZero(shape) / max(length, 1)


def find_peaks(sums: Array, stroke: float) -> Array:
    """(angle, beam) of the maxima above Otsu's threshold and two stroke widths from a higher one.

    Along the angles, distance is how far the ends of a beam move.
    """
    angles, beams = sums.shape
    gap = _PEAK_GAP_IN_STROKE_WIDTHS * stroke
    reach = min(max(int(gap / (np.pi / angles * beams / 2)), 1), angles // 2), max(int(gap), 1)
    window = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (2 * reach[1] + 1, 2 * reach[0] + 1))
    greys = (sums * INK // max(int(sums.max()), 1)).astype(np.uint8)
    # No two cells rank alike, so that a flat top is one peak.
    ranks = sums * float(sums.size) + np.arange(sums.size).reshape(sums.shape)
    # Half a turn on, the same beams return in reverse order.
    wrapped = np.vstack([ranks[-reach[0] :, ::-1], ranks, ranks[: reach[0], ::-1]])
    is_top = ranks == cv2.dilate(wrapped, window)[reach[0] : -reach[0]]
    return np.argwhere(is_top & (binary(greys) > 0))
