"""Guu and Peikari's normalisation, which spreads a glyph's boundary crossings evenly."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

import numpy as np

from zipsort.arrays import Array, Glyph
from zipsort.features.base import Features
from zipsort.features.shapes import INK, boxed, framed

# Yamada's intervals, in widths of the picture, where there are too few strokes to measure one.
_LONE_INTERVAL, _EMPTY_INTERVAL, _MAX_INTERVALS = 2, 4, 6
_DENSITY_STEPS = 16


@dataclass(frozen=True)
class Crossing(Features):
    """A binary glyph of ``size`` pixels, resampled so that a density is the same all over.

    Attributes:
        density: Boundary crossings, Yamada's line density, or none for the plain glyph.
    """

    name: ClassVar[str] = "crossing"
    size: Annotated[int, 8, 64] = 32
    density: Literal["crossings", "yamada", "none"] = "crossings"

    def extract(self, glyphs: Sequence[Glyph]) -> Array:
        rows = np.zeros((len(glyphs), self.size**2), np.uint8)
        for glyph, row in zip(glyphs, rows, strict=True):
            row[self.equalised(framed(boxed(glyph, 2 * self.size), self.size)).ravel()] = INK
        return rows

    def equalised(self, square: Array) -> Array:
        """A square of booleans, resampled."""
        if self.density == "none":
            return square
        if self.density == "crossings":
            by_row, by_column = crossings(square), crossings(square.T)
        else:
            density = line_density(square)
            by_row, by_column = density.sum(axis=1), density.sum(axis=0)
        return square.take(even_places(by_row), axis=0).take(even_places(by_column), axis=1)


def crossings(square: Array) -> Array:
    """How often each row passes between paper and ink. Beyond the edges lies paper."""
    counts: Array = np.diff(square, prepend=False, append=False).sum(axis=1)
    return counts


def even_places(densities: Array) -> Array:
    """For each new line, the first old one by which its share of the total is reached."""
    count = len(densities)
    shares = np.arange(1, count + 1) * int(densities.sum())
    return np.searchsorted(count * np.cumsum(densities), shares)


def line_density(square: Array) -> Array:
    """Yamada's density in whole numbers: high where strokes follow each other closely."""
    side = len(square)
    across, down = _intervals(square), _intervals(square.T).T
    density: Array = _DENSITY_STEPS * side // np.minimum(across, down)
    density[across + down >= _MAX_INTERVALS * side] = 0
    return density


def _intervals(square: Array) -> Array:
    """At each pixel, the mean distance between the like edges that enclose it in its row."""
    side = square.shape[1]
    steps = np.diff(square.astype(np.int8), prepend=0, append=0)
    edges, places = np.array([steps > 0, steps < 0]), np.arange(side + 1)
    before = np.maximum.accumulate(np.where(edges, places, -side - 1), axis=2)[..., :-1]
    after = np.minimum.accumulate(np.where(edges, places, 2 * side + 1)[..., ::-1], axis=2)
    spans = after[..., -2::-1] - before
    measured = spans <= side
    means = (spans * measured).sum(axis=0) // np.maximum(measured.sum(axis=0), 1)
    unmeasured = np.where(square.any(axis=1, keepdims=True), _LONE_INTERVAL, _EMPTY_INTERVAL)
    intervals: Array = np.where(measured.any(axis=0), means, unmeasured * side)
    return intervals
