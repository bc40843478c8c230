"""Stroke directions in integers, shared by the glyph features and the line features."""

from functools import cache

import cv2
import numpy as np

from zipsort.arrays import Array, Image

DIRECTIONS = 8
# 1020, the largest Sobel response, times this squared stays below 2^24: float32 sums are exact.
POOL_WEIGHT = 128
_ROOT_SHIFT = 10
_ROOTS = np.minimum(np.sqrt(np.arange(1 << 14) * 12.0), 255).astype(np.uint8)


def direction_planes(ink: Image) -> Array:
    """Split each pixel's gradient between its two nearest compass directions: (8, h, w)."""
    across = cv2.Sobel(ink, cv2.CV_16S, 1, 0, borderType=cv2.BORDER_CONSTANT)
    down = cv2.Sobel(ink, cv2.CV_16S, 0, 1, borderType=cv2.BORDER_CONSTANT)
    size_across, size_down = np.abs(across), np.abs(down)
    back, up = -across, -down
    planes = np.empty((DIRECTIONS, *ink.shape), np.int16)
    np.subtract(across, size_down, out=planes[0])
    np.minimum(across, down, out=planes[1])
    np.subtract(down, size_across, out=planes[2])
    np.minimum(back, down, out=planes[3])
    np.subtract(back, size_down, out=planes[4])
    np.minimum(back, up, out=planes[5])
    np.subtract(up, size_across, out=planes[6])
    np.minimum(across, up, out=planes[7])
    rows = planes.reshape(-1, ink.shape[1])
    cv2.threshold(rows, 0, 0, cv2.THRESH_TOZERO, dst=rows)
    return planes.astype(np.float32)


@cache
def pooling_weights(size: int, cells: int, margin: float = 0.0) -> Array:
    """Whole-number Gaussian weights, (cells, size), that sum to at most POOL_WEIGHT a cell."""
    pitch = (size - 2 * margin) / cells
    centres = margin + (np.arange(cells) + 0.5) * pitch - 0.5
    bells = np.exp(-0.5 * ((np.arange(size) - centres[:, None]) / (0.45 * pitch)) ** 2)
    weights: Array = np.floor(POOL_WEIGHT * bells / bells.sum(axis=1).max()).astype(np.float32)
    return weights


def square_roots(pooled: Array) -> Array:
    """Compress twice-pooled sums to uint8 by table; the root makes them nearly Gaussian."""
    roots: Array = _ROOTS.take(pooled.astype(np.int32) >> _ROOT_SHIFT)
    return roots
