"""Cuts stretches of lines out and lays them end to end, for the transcriber to read in one pass."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.vision.dropout import ink_without_red
from zipsort.vision.sheet import Band, Sheet, ink_of, levelled

ROWS, DIGIT_PX = 36, 20
STEP_PX, FRAME_PX = 4, 2  # The network moves by steps, and answers for each frame of a step.
FRAMES_A_STEP = STEP_PX // FRAME_PX
GAP_PX = 12
# How far a clip may differ from the one that it stands in for.
MAX_ZOOM, MAX_OFFSET_PX = 1.2, 4
_REACH = (ROWS / 2 + STEP_PX) / DIGIT_PX  # from the middle of a band, in its heights


@dataclass(frozen=True)
class Clip:
    """The level ink of one band, and the affine map from its pixels to the picture's."""

    ink: Image
    to_picture: Array

    def in_picture(self, point: complex) -> complex:
        """Points are x + iy."""
        return self._origin + self.step * point

    def from_picture(self, point: complex) -> complex:
        return (point - self._origin) / self.step

    def shows(self, start: complex, end: complex) -> bool:
        """Whether what runs between two points of the picture lies in it, that way round."""
        start, end = self.from_picture(start), self.from_picture(end)
        is_level = abs((start + end).imag - ROWS) < ROWS / 2
        return is_level and 0 < start.real < end.real < self.ink.shape[1]

    def can_stand_for(self, band: Band) -> bool:
        """Whether it shows what a clip of the band would, at much the same size and level."""
        ends, zoom = (band.start, band.end), band.height / abs(self.step) / DIGIT_PX
        return (
            self.shows(*ends)
            and max(zoom, 1 / zoom) < MAX_ZOOM
            and all(abs(self.from_picture(end).imag - ROWS / 2) < MAX_OFFSET_PX for end in ends)
        )

    @cached_property
    def step(self) -> complex:
        """From one of its columns to the next, in the picture."""
        return complex(self.to_picture.item(0, 0), self.to_picture.item(1, 0))

    @cached_property
    def _origin(self) -> complex:
        return complex(self.to_picture.item(0, 2), self.to_picture.item(1, 2))


def cut_clip(sheet: Sheet, band: Band, *, drops_red: bool = False) -> Clip:
    columns = STEP_PX * math.ceil(band.heights * DIGIT_PX / STEP_PX)
    to_picture = band.to_picture(DIGIT_PX, ROWS, columns)
    if drops_red:
        ink = ink_without_red(sheet.cut_in_colour(to_picture, ROWS, columns), DIGIT_PX)
    else:
        ink = ink_of(sheet.cut(to_picture, ROWS, columns), DIGIT_PX)
    if min(sheet.room_around(band.start), sheet.room_around(band.end)) < _REACH * band.height:
        ink = cv2.bitwise_and(ink, sheet.covers(to_picture, ROWS, columns))
    return Clip(levelled(ink, DIGIT_PX), to_picture)


def spliced(inks: Sequence[Image]) -> Image:
    """One tape, a row for each column of ink, with GAP_PX blank rows after each clip."""
    gap = np.zeros((ROWS, GAP_PX), np.uint8)
    return cv2.transpose(np.concatenate([part for ink in inks for part in (ink, gap)], axis=1))
