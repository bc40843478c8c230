"""A small grey copy of a frame, and the ink on it.

Ink is measured against the paper around it, so it stays the same when the light changes. Only
thin marks count: a hand and its shadow hide ink, but add next to none.
"""

from functools import cached_property
from typing import TypeAlias

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.station.quality import grey, square, top_level

Mask: TypeAlias = Array
"""uint8 of a scene's size: 255 inside, 0 outside."""

SIDE_PX = 384
STROKE_PX = 7
# Ink is this much darker than its paper: surely, and at least.
INK_CONTRAST, FAINT_CONTRAST = 0.15, 0.06
INK_LEVELS, FAINT_LEVELS = 14, 3
# And it is darker by this many times the scene's median depth, which is its noise.
NOISE_MARGIN = 3
# A pixel has changed when it differs by this many times the lower quartile, within these levels.
CHANGE_MARGIN, CHANGE_LEVELS = 18, (14, 30)
SLACK_PX = 3
MARK_PX = 4
WRITING_MARKS, WRITING_PX = 12, 120
TRACE_PX = 12


class Scene:
    """Each measure is taken when first asked for, so an idle frame costs little."""

    def __init__(self, preview: Image) -> None:
        picture = grey(preview)
        while max(picture.shape) >= 2 * SIDE_PX:
            picture = halve(picture)
        size = tuple(max(2, side * SIDE_PX // max(picture.shape)) for side in picture.shape[::-1])
        self.grey: Image = cv2.resize(picture, size)
        self._soft = cv2.blur(self.grey, (3, 3))
        self._mean = max(1.0, cv2.mean(self._soft)[0])

    def change_from(self, other: "Scene") -> float:
        """The share of the pixels that differ, flicker aside."""
        if other.grey.shape != self.grey.shape:
            return 1.0
        relit = cv2.convertScaleAbs(other._soft, alpha=self._mean / other._mean)
        difference = cv2.absdiff(self._soft, relit)
        least, most = CHANGE_LEVELS
        limit = min(most, max(least, CHANGE_MARGIN * top_level(difference, 0.75)))
        return float(np.count_nonzero(difference > limit) / difference.size)

    @cached_property
    def ground(self) -> Image:
        """The scene with its ink wiped off."""
        return cv2.morphologyEx(self.grey, cv2.MORPH_CLOSE, square(STROKE_PX))

    @cached_property
    def ink(self) -> Mask:
        noise = top_level(self._depth, 0.5)
        return self._darker_by(INK_CONTRAST, INK_LEVELS + NOISE_MARGIN * noise)

    @cached_property
    def _depth(self) -> Image:
        return cv2.subtract(self.ground, self.grey)

    @cached_property
    def near_ink(self) -> Mask:
        """Wherever ink may show in another frame of the same scene."""
        return grow(self._darker_by(FAINT_CONTRAST, FAINT_LEVELS), SLACK_PX)

    def _darker_by(self, contrast: float, levels: float) -> Mask:
        depth = self._depth
        return as_mask(
            (depth > cv2.convertScaleAbs(self.ground, alpha=contrast)) & (depth > levels)
        )


def is_writing(ink: Mask) -> bool:
    """Whether ink falls into many marks, as text does and the gaps between fingers do not."""
    if area(ink) < WRITING_PX:
        return False
    _, _, stats, _ = cv2.connectedComponentsWithStats(ink)
    return bool(np.count_nonzero(stats[1:, cv2.CC_STAT_AREA] >= MARK_PX) >= WRITING_MARKS)


def is_trace(ink: Mask) -> bool:
    """Whether there is at least as much ink as one digit has."""
    return area(ink) >= TRACE_PX


def area(mask: Mask) -> int:
    return cv2.countNonZero(mask)


def share(part: Mask, whole: Mask) -> float:
    """How much of the whole lies in the part; 0 if the whole is empty."""
    return area(part & whole) / max(1, area(whole))


def grow(mask: Mask, side: int) -> Mask:
    return cv2.dilate(mask, square(side))


def shrink(mask: Mask, side: int) -> Mask:
    return cv2.erode(mask, square(side))


def as_mask(condition: Array) -> Mask:
    return condition.astype(np.uint8) * np.uint8(255)


def halve(picture: Image) -> Image:
    """Averages four pixels; OpenCV is quick at this only for even sizes."""
    height, width = (max(1, side // 2) for side in picture.shape)
    return cv2.resize(
        picture[: 2 * height, : 2 * width], (width, height), None, 0, 0, cv2.INTER_AREA
    )
