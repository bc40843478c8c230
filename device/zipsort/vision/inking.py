"""Tells ink from paper on the overview."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from zipsort.arrays import Image
from zipsort.vision.sheet import box, darkness, paper_behind, quantile

PAPER_WINDOW_OF_SIDE = 1 / 36
PAPER_WINDOW_OF_CROP = 1 / 4
MIN_PAPER_WINDOW_PX = 15
MIN_DARKNESS, MIN_DARKNESS_ON_DARK_PAPER = 11, 75  # of 255
MIN_CONTRAST = 8  # grey levels
MIN_LEVEL_OF_GRAIN, MIN_INK_OF_GRAIN = 1.3, 2.3
SHARE_OF_DARKEST_NEARBY = 0.42
MIN_PAPER_OF_BRIGHTEST, DARK_PAPER_OF_BRIGHTEST = 0.1, 0.28
_CROP_PIXELS = 60_000
_CELL_PX = 4  # Thresholds are worked out for cells, and not for each pixel.
_LEAST_LEVEL_BY_LIGHT = cv2.divide(255.0 * MIN_CONTRAST, np.arange(256, dtype=np.uint8)).ravel()


@dataclass(frozen=True)
class Ink:
    """How dark each pixel is against ``paper``, which lacks all marks narrower than the window."""

    paper: Image
    strength: Image
    window_px: int

    @classmethod
    def on(cls, grey: Image) -> "Ink":
        window = max(int(max(grey.shape) * PAPER_WINDOW_OF_SIDE), MIN_PAPER_WINDOW_PX)
        if grey.size < _CROP_PIXELS:
            window = max(window, int(min(grey.shape) * PAPER_WINDOW_OF_CROP))
        paper = paper_behind(grey, window)
        strength = cv2.GaussianBlur(darkness(grey, paper), (3, 3), 0)
        return cls(paper, strength, window)

    def mask(self) -> Image:
        """255 where it is a share of the darkest ink nearby, above the grain, and on paper."""
        share = SHARE_OF_DARKEST_NEARBY
        levels = cv2.addWeighted(self._peaks, share, self._grain, 1 - share, 0)
        levels = cv2.max(levels, self._grain_times(MIN_LEVEL_OF_GRAIN))
        levels = cv2.max(levels, _LEAST_LEVEL_BY_LIGHT[self._light])
        if not self._is_crop:
            # Trays are dark, and cloth and wood are all grain with nothing standing out of it.
            brightest = quantile(self._light, 0.97)
            is_dark = self._light < DARK_PAPER_OF_BRIGHTEST * brightest
            is_dark &= self._peaks < MIN_DARKNESS_ON_DARK_PAPER
            is_dark |= self._light < MIN_PAPER_OF_BRIGHTEST * brightest
            is_bare = self._peaks < self._grain_times(MIN_INK_OF_GRAIN)
            levels[is_dark | is_bare] = 255
        return cv2.compare(self.strength, cv2.resize(levels, self.paper.shape[::-1]), cv2.CMP_GT)

    @property
    def _is_crop(self) -> bool:
        return self.paper.size < _CROP_PIXELS

    @cached_property
    def _light(self) -> Image:
        return _cells(self.paper)

    @cached_property
    def _peaks(self) -> Image:
        reach = self._windows(2 if self._is_crop else 1)
        return cv2.dilate(_greatest_of_cells(self.strength), reach)

    @cached_property
    def _grain(self) -> Image:
        usual = cv2.blur(cv2.medianBlur(_cells(self.strength), 5), (5, 5))
        return cv2.morphologyEx(usual, cv2.MORPH_OPEN, self._windows(2))

    def _grain_times(self, factor: float) -> Image:
        return cv2.convertScaleAbs(self._grain, None, factor, MIN_DARKNESS)

    def _windows(self, count: float) -> Image:
        return box(*[int(count * self.window_px) // _CELL_PX] * 2)


def _cells(image: Image) -> Image:
    return np.ascontiguousarray(image[::_CELL_PX, ::_CELL_PX])


def _greatest_of_cells(image: Image) -> Image:
    return _cells(cv2.dilate(image, box(_CELL_PX, _CELL_PX)))
