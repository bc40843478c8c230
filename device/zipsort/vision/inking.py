"""Tells ink from paper on the overview."""

from dataclasses import dataclass, replace
from functools import cached_property

import cv2
import numpy as np

from zipsort.arrays import Image
from zipsort.vision.ground import piece_amid_pattern
from zipsort.vision.sheet import box, darkness, paper_behind, quantile

PAPER_WINDOW_OF_SIDE = 1 / 36
PAPER_WINDOW_OF_CROP = 1 / 4
MIN_PAPER_WINDOW_PX = 15
MIN_DARKNESS, MIN_DARKNESS_ON_DARK_PAPER = 11, 75  # of 255
MIN_CONTRAST = 8  # grey levels
MIN_LEVEL_OF_GRAIN, MIN_INK_OF_GRAIN = 1.3, 2.3
MIN_GRAIN_OF_A_PATTERN = 28  # of 255
MIN_PAPER_OF_BRIGHTEST, DARK_PAPER_OF_BRIGHTEST = 0.1, 0.28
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
        wipes_ground: Whether a pattern around the piece is left out.
    """

    blur_px: int
    share: float
    reach: float
    faintest: float
    wipes_ground: bool = False


SHARP = Inking(blur_px=3, share=0.42, reach=1.0, faintest=1.0)
TIDY = replace(SHARP, wipes_ground=True)
SOFT = Inking(blur_px=7, share=0.45, reach=0.4, faintest=0.6)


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
            # Trays are dark, and cloth and wood are all grain with nothing standing out of it.
            brightest = quantile(self._light, 0.97)
            is_dark = self._light < DARK_PAPER_OF_BRIGHTEST * brightest
            is_dark &= self._peaks < MIN_DARKNESS_ON_DARK_PAPER
            is_dark |= self._light < MIN_PAPER_OF_BRIGHTEST * brightest
            is_bare = self._peaks < self._grain_times(MIN_INK_OF_GRAIN)
            levels[is_dark | is_bare] = 255
        mask = cv2.compare(self.strength, cv2.resize(levels, self.paper.shape[::-1]), cv2.CMP_GT)
        return self._without_ground(mask) if self.inking.wipes_ground else mask

    def _without_ground(self, mask: Image) -> Image:
        is_busy = (_greatest_of_cells(mask) > 0) | (self._grain > MIN_GRAIN_OF_A_PATTERN)
        piece = piece_amid_pattern(is_busy, self._light, self.window_px // _CELL_PX)
        return cv2.bitwise_and(
            mask, cv2.resize(piece, mask.shape[::-1], None, 0, 0, cv2.INTER_NEAREST)
        )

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
