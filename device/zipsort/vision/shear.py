"""Finds the slope of rules and the slant of strokes."""

import numpy as np

from zipsort.arrays import Array


def sharpest_shear(place: Array, lever: Array, shears: Array) -> float:
    """The shear s for which ``place - s * lever`` piles the points up most sharply."""
    if not len(place):
        return 0.0
    sheared = place.astype(np.float32) - np.outer(
        shears.astype(np.float32), lever.astype(np.float32)
    )
    bins = (sheared - sheared.min()).astype(np.int32)
    width = int(bins.max()) + 1
    bins += np.arange(len(shears), dtype=np.int32)[:, None] * width
    piles = np.bincount(bins.ravel(), minlength=len(shears) * width).reshape(len(shears), width)
    return float(shears[np.einsum("ij,ij->i", piles, piles).argmax()])
