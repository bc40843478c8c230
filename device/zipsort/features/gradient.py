"""The default features: stroke directions of a deslanted glyph, pooled on a grid."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import cv2
import numpy as np

from zipsort.arrays import Array, Glyph
from zipsort.features.base import Features
from zipsort.features.directions import DIRECTIONS, direction_planes, pooling_weights, square_roots

EXTENT_IN_SIGMAS = 4.3
MAX_SLANT = 0.9  # columns a row
# A dot or a dash must stay small, or it would look like a 0 or a 1.
MIN_EXTENT_OF_PICTURE_HEIGHT = 0.3
_MAX_STEP_WITHOUT_ALIASING = 1.9
_CACHE_SIZED_BATCH = 32


@dataclass(frozen=True)
class Gradient(Features):
    """Eight direction planes of a ``size``-pixel glyph on a ``grid`` × ``grid`` lattice."""

    name: ClassVar[str] = "gradient"
    size: int = 28
    grid: int = 7

    def extract(self, glyphs: Sequence[Glyph]) -> Array:
        squares = np.zeros((len(glyphs), self.size, self.size), np.uint8)
        for glyph, square in zip(glyphs, squares, strict=True):
            _normalise(glyph, square)
        return self.pool(squares)

    def pool(self, squares: Array) -> Array:
        """The features of normalised glyphs: integers alone, the same on every processor."""
        rows = np.empty((len(squares), DIRECTIONS * self.grid**2), np.uint8)
        weights = pooling_weights(self.size, self.grid)
        for start in range(0, len(squares), _CACHE_SIZED_BATCH):
            batch = squares[start : start + _CACHE_SIZED_BATCH]
            # Side by side, with a blank column between neighbours, one Sobel serves them all.
            sheet = np.zeros((self.size, len(batch), self.size + 1), np.uint8)
            sheet[:, :, :-1] = batch.transpose(1, 0, 2)
            bands = weights @ direction_planes(sheet.reshape(self.size, -1))
            cells = bands.reshape(-1, self.size + 1)[:, :-1] @ weights.T
            roots = square_roots(cells).reshape(-1, len(batch), self.grid)
            rows[start : start + len(batch)] = roots.transpose(1, 0, 2).reshape(len(batch), -1)
        return rows


def _normalise(glyph: Glyph, square: Array) -> None:
    """Draw the glyph into the square: centred, deslanted and scaled by its moments."""
    moments = cv2.moments(glyph)
    mass = moments["m00"]
    if not mass:
        return
    slant = min(max(moments["mu11"] / (moments["mu02"] + mass), -MAX_SLANT), MAX_SLANT)
    across = moments["mu20"] - 2 * slant * moments["mu11"] + slant**2 * moments["mu02"]
    width = EXTENT_IN_SIGMAS * math.sqrt(max(across, 0) / mass + 0.1)
    height = EXTENT_IN_SIGMAS * math.sqrt(moments["mu02"] / mass + 0.1)
    longer = max(width, height)
    step = max(longer, MIN_EXTENT_OF_PICTURE_HEIGHT * glyph.shape[0]) / len(square)
    # The shorter side is stretched only part of the way, so that a 1 stays narrow.
    step_x, step_y = step * math.sqrt(width / longer), step * math.sqrt(height / longer)
    if step > _MAX_STEP_WITHOUT_ALIASING:
        glyph = cv2.GaussianBlur(glyph, (0, 0), 0.4 * step)
    middle = (len(square) - 1) / 2
    left = moments["m10"] / mass - middle * (step_x + slant * step_y)
    top = moments["m01"] / mass - middle * step_y
    to_glyph = np.array([[step_x, slant * step_y, left], [0, step_y, top]])
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    drawn = cv2.warpAffine(glyph, to_glyph, square.shape, flags=flags)
    cv2.normalize(drawn, square, 255, 0, cv2.NORM_INF)
