"""A picture, halved again and again as it is needed."""

import math
from collections.abc import Callable

import cv2
import numpy as np

from zipsort.arrays import Array, Image

_MAX_SHRINK_WITHOUT_ALIASING = 1.7
_TO_CORNERS = np.array([[0, 0, 0.5]] * 2)  # Halving keeps the corners of pixels, not their middles.


class Sizes:
    """Level 0 is the picture, and each further one is half as wide."""

    def __init__(self, *levels: Image) -> None:
        self._levels = list(levels)

    def __getitem__(self, level: int) -> Image:
        return self._levels[level]

    def level_for(self, step: float) -> int:
        """The one to sample from, where samples lie so many of the picture's pixels apart."""
        level = 0
        while step / 2**level > _MAX_SHRINK_WITHOUT_ALIASING and min(self[level].shape[:2]) >= 4:
            level += 1
            if level == len(self._levels):
                self._levels.append(halved(self._levels[-1]))
        return level

    def converted_from(self, level: int, convert: Callable[[Image], Image]) -> "Sizes":
        """Others, in which that level and the smaller ones are converted."""
        return Sizes(*self._levels[:level], convert(self[level]))

    def cut(self, to_picture: Array, rows: int, columns: int) -> Image:
        """The strip whose pixels the affine map sends into the picture."""
        level = self.level_for(math.hypot(to_picture[0, 0], to_picture[1, 0]))
        to_level = (to_picture + _TO_CORNERS) / 2**level - _TO_CORNERS if level else to_picture
        flags, size = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP, (columns, rows)
        return cv2.warpAffine(self[level], to_level, size, None, flags, cv2.BORDER_REPLICATE)


def halved(image: Image) -> Image:
    even = image[: image.shape[0] // 2 * 2, : image.shape[1] // 2 * 2]
    return cv2.resize(even, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
