"""Traces the outlines in a mask, and measures them all at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from zipsort.arrays import Array, Image

MIN_MARK_PX = 3.5


@dataclass(frozen=True)
class Outlines:
    """Outer edges and holes alike; those of outline i begin at ``points[starts[i]]``.

    Attributes:
        length: The diagonal of each one's bounding box.
        is_mark: Whether it is an outer edge, and of more than a speck.
    """

    each: Sequence[Array]
    points: Array
    starts: Array
    length: Array
    perimeter: Array
    area: Array
    is_mark: Array

    @classmethod
    def trace(cls, mask: Image) -> "Outlines | None":
        """None where there is no mark."""
        each, hierarchy = cv2.findContours(mask, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
        if not each:
            return None
        points, counts = np.concatenate(each)[:, 0], np.fromiter(map(len, each), int)
        ends = np.cumsum(counts)
        starts = ends - counts
        x, y = np.ascontiguousarray(points.T, np.float32)
        following = np.arange(1, len(points) + 1)
        following[ends - 1] = starts
        right, down = x[following] - x, y[following] - y
        length = np.hypot(
            *(np.maximum.reduceat(v, starts) - np.minimum.reduceat(v, starts) for v in (x, y))
        )
        perimeter = np.add.reduceat(np.sqrt(right**2 + down**2), starts)
        area = np.abs(np.add.reduceat(x * down - y * right, starts)) / 2
        is_mark = (hierarchy[0, :, 3] < 0) & (length >= MIN_MARK_PX)
        return (
            cls(each, points, starts, length, perimeter, area, is_mark) if is_mark.any() else None
        )
