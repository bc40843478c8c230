"""Tells ink from paper on the overview."""

import math
from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from zipsort.arrays import Image
from zipsort.vision.ground import is_patterned, is_rough
from zipsort.vision.sheet import box, darkness, paper_behind, quantile

PAPER_WINDOW_OF_SIDE = 1 / 36
PAPER_WINDOW_OF_CROP = 1 / 4
MIN_PAPER_WINDOW_PX = 15
MIN_DARKNESS = 11  # of 255
MIN_CONTRAST = 8  # grey levels
MIN_LEVEL_OF_GRAIN, MIN_INK_OF_GRAIN, MIN_INK_OF_ROUGH_GRAIN = 1.3, 2.3, 5
MIN_PAPER_OF_BRIGHTEST = 0.1
_CROP_PIXELS = 60_000
_CELL_PX = 4  # Thresholds are worked out for cells, and not for each pixel.


@dataclass(frozen=True)
class Inking:
    """What counts as ink.

    Attributes:
        blur_px: Joins the dots of ink-jet print and the skips of a ballpoint.
        share: Of the darkest ink nearby.
        reach: What is nearby, in paper windows. A short one saves pale text beside a bar code.
        faintest: Times the least darkness and contrast, for blur leaves less noise to fear.
        most_marks: Beyond so many, a pattern around the piece is wiped.
    """

    blur_px: int
    share: float
    reach: float
    faintest: float
    most_marks: float


SHARP = Inking(blur_px=3, share=0.42, reach=1.0, faintest=1.0, most_marks=250)
SOFT = Inking(blur_px=7, share=0.45, reach=0.4, faintest=0.6, most_marks=math.inf)


@dataclass(frozen=True)
class Ink:
    """How dark each pixel is against ``paper``, which lacks all marks narrower than the window."""

    inking: Inking
    paper: Image
    strength: Image
    window_px: int

    @classmethod
    def on(cls, grey: Image, inking: Inking) -> "Ink":
        window = max(int(max(grey.shape) * PAPER_WINDOW_OF_SIDE), MIN_PAPER_WINDOW_PX)
        if grey.size < _CROP_PIXELS:
            window = max(window, int(min(grey.shape) * PAPER_WINDOW_OF_CROP))
        paper = paper_behind(grey, window)
        strength = cv2.GaussianBlur(darkness(grey, paper), (inking.blur_px,) * 2, 0)
        return cls(inking, paper, strength, window)

    def mask(self) -> Image:
        """255 where it is a share of the darkest ink nearby, above the grain, and on paper."""
        share, contrast = self.inking.share, self.inking.faintest * MIN_CONTRAST
        levels = cv2.addWeighted(self._peaks, share, self._grain, 1 - share, 0)
        levels = cv2.max(levels, self._grain_times(MIN_LEVEL_OF_GRAIN))
        levels = cv2.max(levels, cv2.divide(255 * contrast, self._light))
        if not self._is_crop:
            # A black tray is all noise, and cloth and wood all grain with nothing standing out.
            is_dark = self._light < MIN_PAPER_OF_BRIGHTEST * quantile(self._light, 0.97)
            is_bare = self._peaks < self._grain_times(MIN_INK_OF_GRAIN)
            is_weak = self._peaks < cv2.convertScaleAbs(self._grain, None, MIN_INK_OF_ROUGH_GRAIN)
            is_bare |= is_weak & is_rough(self._light, self._grain, self.window_px // _CELL_PX)
            levels[is_dark | is_bare] = 255
        return cv2.compare(self.strength, cv2.resize(levels, self.paper.shape[::-1]), cv2.CMP_GT)

    def erase_pattern(self, mask: Image) -> bool:
        """Wipe that of the ground; say whether there was one."""
        marks = _greatest_of_cells(mask)
        is_ground = is_patterned(marks, self._peaks, self._light, self.window_px // _CELL_PX)
        if is_ground.any():
            mask[cv2.resize(is_ground.view(np.uint8), mask.shape[::-1]).view(bool)] = 0
        return bool(is_ground.any())

    @property
    def _is_crop(self) -> bool:
        return self.paper.size < _CROP_PIXELS

    @cached_property
    def _light(self) -> Image:
        return _cells(self.paper)

    @cached_property
    def _peaks(self) -> Image:
        reach = self._windows(self.inking.reach * (2 if self._is_crop else 1))
        return cv2.dilate(_greatest_of_cells(self.strength), reach)

    @cached_property
    def _grain(self) -> Image:
        usual = cv2.blur(cv2.medianBlur(_cells(self.strength), 5), (5, 5))
        return cv2.morphologyEx(usual, cv2.MORPH_OPEN, self._windows(2))

    def _grain_times(self, factor: float) -> Image:
        return cv2.convertScaleAbs(self._grain, None, factor, self.inking.faintest * MIN_DARKNESS)

    def _windows(self, count: float) -> Image:
        return box(*[int(count * self.window_px) // _CELL_PX] * 2)


def _cells(image: Image) -> Image:
    return np.ascontiguousarray(image[::_CELL_PX, ::_CELL_PX])


def _greatest_of_cells(image: Image) -> Image:
    return _cells(cv2.dilate(image, box(_CELL_PX, _CELL_PX)))
