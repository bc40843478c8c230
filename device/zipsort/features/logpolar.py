"""Guu and Peikari's log-polar sampling about the centroid."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Annotated, ClassVar

import cv2
import numpy as np

from zipsort.arrays import Array, Glyph
from zipsort.features.base import Features
from zipsort.features.shapes import INK, boxed, framed

# Without a margin, the outermost ring would pass inside the ends of a lopsided digit.
_MARGIN_OF_SIZE = 1 / 16


@dataclass(frozen=True)
class LogPolar(Features):
    """``samples`` rays of ``samples`` points each, on a binary glyph of ``size`` pixels.

    A turn of the glyph shifts the rays round, and a change of size shifts along them.
    """

    name: ClassVar[str] = "logpolar"
    size: Annotated[int, 8, 128] = 32
    samples: Annotated[int, 4, 64] = 32

    def extract(self, glyphs: Sequence[Glyph]) -> Array:
        rows = np.zeros((len(glyphs), self.samples**2), np.uint8)
        margin = round(_MARGIN_OF_SIZE * self.size)
        for glyph, row in zip(glyphs, rows, strict=True):
            row[:] = self.sampled(framed(boxed(glyph, 2 * self.size), self.size, margin)).ravel()
        return rows

    def sampled(self, square: Array) -> Array:
        """(rays, rings) of a square of booleans."""
        image = square.astype(np.uint8) * np.uint8(INK)
        moments = cv2.moments(image)
        centroid = np.array([moments["m10"], moments["m01"]]) / max(moments["m00"], 1)
        x, y = _offsets(self.size, self.samples) + centroid.astype(np.float32)[:, None, None]
        return cv2.remap(image, x, y, cv2.INTER_LINEAR)


@cache
def _offsets(size: int, samples: int) -> Array:
    """(x and y, rays, rings), with radii that grow evenly in their log from 1 to half the size."""
    angles = 2 * np.pi * np.arange(samples)[:, None] / samples
    radii = np.geomspace(1, size / 2, samples)
    return np.array([radii * np.cos(angles), radii * np.sin(angles)], np.float32)
