"""The features of Mozaffari et al.: the fractal code of a glyph, and its decoder."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from zipsort.arrays import Array, Glyph
from zipsort.features.base import Features
from zipsort.features.shapes import INK, boxed, cropped, resized

SIDE = 64
ISOMETRIES = 8
# The code has no room for a contrast, so all blocks share one. Below 1 it contracts.
CONTRAST_IN_EIGHTHS = 7
_RANGES_AT_ONCE = 16


@dataclass(frozen=True)
class Fractal(Features):
    """For each range block: its domain's column and row, the isometry, and its brightness.

    Attributes:
        block: Pixels across a range block.
        dots: Whether to keep the marks that stand apart from a letter's body.
    """

    name: ClassVar[str] = "fractal"
    block: Literal[4, 8, 16] = 16
    dots: bool = True

    def extract(self, glyphs: Sequence[Glyph]) -> Array:
        rows = np.zeros((len(glyphs), 4 * (SIDE // self.block) ** 2), np.uint8)
        for glyph, row in zip(glyphs, rows, strict=True):
            row[:] = encode(self.normalised(glyph), self.block).ravel()
        return rows

    def normalised(self, glyph: Glyph) -> Array:
        """Booleans: the ink's bounding box, stretched to the square."""
        shape = boxed(glyph, SIDE)
        if not self.dots and shape.any():
            _, pieces, stats, _ = cv2.connectedComponentsWithStats(shape)
            shape = cropped(shape * (pieces == 1 + stats[1:, cv2.CC_STAT_AREA].argmax()))
        return resized(shape, SIDE, SIDE) > INK // 2


def encode(square: Array, block: int) -> Array:
    """The code, (ranges, 4), of a square of booleans: the least collage error of a full search.

    Every sum is a whole number below 2^24, so float32 is exact and ties fall alike everywhere.
    """
    pixels, image = block * block, square.astype(np.float32)
    across = SIDE // block
    ranges = image.reshape(across, block, across, block).swapaxes(1, 2).reshape(-1, block, block)
    inks = ranges.sum(axis=(1, 2))
    domains = _domains(image, block).reshape(-1, pixels)
    variations = pixels * np.einsum("ij,ij->i", domains, domains) - domains.sum(axis=1) ** 2
    # The collage error is a constant of the range, less a multiple of these gains.
    costs = CONTRAST_IN_EIGHTHS * variations
    centred = 64 * (pixels * ranges - inks[:, None, None])
    # Turning the few ranges back is cheaper than turning the many domains.
    turned = np.stack([_turned_back(centred, way) for way in range(ISOMETRIES)], axis=1)
    # A flat range gains nothing from any domain, so the flattest one suits it best.
    best = np.full(len(ranges), costs.argmin())
    edged = np.flatnonzero(inks % pixels)
    for start in range(0, len(edged), _RANGES_AT_ONCE):
        chosen = edged[start : start + _RANGES_AT_ONCE]
        gains = turned[chosen].reshape(-1, pixels) @ domains.T
        gains -= costs
        best[chosen] = gains.reshape(len(chosen), -1).argmax(axis=1)
    ways, places = np.divmod(best, len(domains))
    rows, columns = np.divmod(places, SIDE - 2 * block + 1)
    brightness = (inks.astype(np.int64) * INK + pixels // 2) // pixels
    return np.stack([columns, rows, ways, brightness], axis=1).astype(np.uint8)


def decode(code: Array, start: Array) -> Iterator[Array]:
    """Ever closer pictures, in grey levels, of what was encoded, from any 64 × 64 start."""
    across = round(len(code) ** 0.5)
    block = SIDE // across
    image = start.astype(np.float32)
    while True:
        domains = _domains(image, block)
        blocks = np.array([_turned(domains[y, x], way) for x, y, way, _ in code.tolist()]) / 4
        detail = blocks - blocks.mean(axis=(1, 2), keepdims=True)
        blocks = np.clip(detail * CONTRAST_IN_EIGHTHS / 8 + code[:, 3, None, None], 0, INK)
        image = blocks.reshape(across, across, block, block).swapaxes(1, 2).reshape(SIDE, SIDE)
        yield image


def psnr(square: Array, decoded: Array) -> float:
    """The peak signal-to-noise ratio, in decibels, of a decoded picture."""
    return cv2.PSNR(square.astype(np.float32) * INK, decoded.astype(np.float32), INK)


def _domains(image: Array, block: int) -> Array:
    """Every double-sized block, (row, column, block, block), as sums of 2 × 2 pixels."""
    sums = image[:-1, :-1] + image[1:, :-1] + image[:-1, 1:] + image[1:, 1:]
    windows: Array = sliding_window_view(sums, (2 * block - 1, 2 * block - 1))
    return windows[:, :, ::2, ::2]


def _turned(block: Array, way: int) -> Array:
    """Isometries 0 to 3 are quarter turns; 4 to 7 mirror first."""
    return np.rot90(block[..., ::-1] if way >= 4 else block, way, axes=(-2, -1))


def _turned_back(blocks: Array, way: int) -> Array:
    return _turned(blocks, way if way >= 4 else -way % 4)
