"""Finds the slope of rules and the slant of strokes."""

import cv2
import numpy as np

from zipsort.arrays import Array, Image

MAX_SLANT, FLATTEST_STEM = 0.8, 1.7  # across for each step down


def slant_of_strokes(ink: Image) -> float:
    """How far its stems go to the right for each step down: negative if they lean forwards."""
    across, down = cv2.spatialGradient(ink)
    on_stems = across * (FLATTEST_STEM * np.abs(across) > np.abs(down)).astype(float)
    slant = -np.vdot(on_stems, down) / (np.vdot(on_stems, on_stems) + 1)
    return min(max(float(slant), -MAX_SLANT), MAX_SLANT)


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
