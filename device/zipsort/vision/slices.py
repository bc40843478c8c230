"""Splits a strip's ink into an ordered row of slices, and proposes runs of them as glyphs."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from zipsort.arrays import Array, Glyph, Image, renumbered
from zipsort.vision.shear import sharpest_shear
from zipsort.vision.sheet import box
from zipsort.vision.strip import DIGIT_PX, ROWS

STROKE_LEVEL, FAINT_LEVEL = 80, 20  # of 255
MIN_PEAK_LEVEL = 125
MIN_AREA_PX = 7
FRINGE_PX = 2
MAX_SLICES = 70
# Lengths are in heights of a digit.
MAX_OFFSET_ABOVE_LINE, MAX_OFFSET_BELOW_LINE = 0.68, 0.72
MIN_WIDTH_TO_CUT = 0.62
MIN_SLICE_WIDTH = 0.16
MAX_GLYPH_WIDTH = 1.7
MAX_MERGED_WIDTH = 1.35
MAX_GAP_IN_GLYPH = 0.22
MAX_SLICES_IN_GLYPH = 6
_SLANTS = np.linspace(-0.7, 0.3, 11)


@dataclass(frozen=True)
class Slices:
    """Ink in slices, left to right; ``labels`` numbers them from 1.

    Attributes:
        boxes: Rows of (left, top, right, bottom) in the strip.
        upright: Rows of (left, right) with the slant taken out.
        stroke: Which connected stroke each slice was cut from.
        area: Pixels of each slice.
    """

    ink: Image
    labels: Image
    boxes: Array
    upright: Array
    stroke: Array
    area: Array
    slant: float

    def __len__(self) -> int:
        return len(self.stroke)

    def glyph(self, start: int, end: int) -> Glyph:
        """The ink of slices ``start`` up to ``end``, with its faint fringe."""
        lefts, rights = self._sides
        columns = slice(
            max(min(lefts[start:end]) - FRINGE_PX, 0), max(rights[start:end]) + FRINGE_PX
        )
        own = cv2.inRange(self.labels[:, columns], start + 1, end)
        return cv2.bitwise_and(self.ink[:, columns], own)

    @cached_property
    def _sides(self) -> list[list[int]]:
        sides: list[list[int]] = self.boxes.T[::2].tolist()
        return sides

    def spans(self) -> list[tuple[int, int]]:
        """Every (start, end) run of slices that is compact enough to be one glyph."""
        found, sides, stroke = [], self.upright.tolist(), self.stroke.tolist()
        for start in range(len(self)):
            left, right = sides[start]
            found.append((start, start + 1))
            for end in range(start + 1, min(start + MAX_SLICES_IN_GLYPH, len(self))):
                gap = sides[end][0] - right
                left, right = min(left, sides[end][0]), max(right, sides[end][1])
                widest = MAX_GLYPH_WIDTH if stroke[end] in stroke[start:end] else MAX_MERGED_WIDTH
                if gap > MAX_GAP_IN_GLYPH * DIGIT_PX or right - left > widest * DIGIT_PX:
                    break
                found.append((start, end + 1))
        return found

    @cached_property
    def cuts(self) -> Array:
        """For each of the len + 1 borders between slices, whether it runs through a stroke."""
        same = self.stroke[:, None] == self.stroke
        last = (same * np.arange(len(self))).max(axis=1)
        inner = np.maximum.accumulate(last) > np.arange(len(self))
        return np.concatenate([[False], inner])


def slice_ink(ink: Image) -> Slices | None:
    """None if the strip is blank."""
    inked = ink > STROKE_LEVEL
    count, strokes = cv2.connectedComponents(inked.view(np.uint8))
    y, x = np.divmod(np.flatnonzero(inked), ink.shape[1])
    stroke: Array = strokes[y, x]
    area = np.bincount(stroke, minlength=count)
    offset = (np.bincount(stroke, y, count) / np.maximum(area, 1) - ROWS / 2) / DIGIT_PX
    in_core = np.bincount(stroke, np.abs(y - ROWS / 2) < 0.3 * DIGIT_PX, count)
    is_strong = np.bincount(stroke, ink[y, x] > MIN_PEAK_LEVEL, count) > 1
    belongs = ((offset > -MAX_OFFSET_ABOVE_LINE) & (offset < MAX_OFFSET_BELOW_LINE)) | (
        in_core > DIGIT_PX
    )
    kept = (belongs & is_strong & (area >= MIN_AREA_PX))[stroke]
    if not kept.any():
        return None
    y, x, stroke = y[kept], x[kept], renumbered(stroke[kept])
    slant = sharpest_shear(x[::3], y[::3] - ROWS / 2, _SLANTS)
    column = np.rint(x - slant * (y - ROWS / 2)).astype(int) + ROWS
    number = _slice_numbers(stroke, column, y)
    order = np.argsort(number.astype(np.int16), kind="stable")
    area = np.bincount(number)
    firsts = (np.cumsum(area) - area)[:MAX_SLICES]
    order = order[: area[:MAX_SLICES].sum()]
    places = np.column_stack([x, y, column - ROWS])[order]
    low, high = np.minimum.reduceat(places, firsts), np.maximum.reduceat(places, firsts) + 1
    labels = np.zeros_like(ink)
    labels[y[order], x[order]] = number[order] + 1
    for _ in range(FRINGE_PX):
        labels = cv2.copyTo(labels, labels, cv2.dilate(labels, box(3, 3)))
    return Slices(
        cv2.subtract(ink, FAINT_LEVEL),  # type: ignore[call-overload]
        labels,
        np.column_stack([low[:, :2], high[:, :2]]),
        np.column_stack([low[:, 2], high[:, 2]]),
        stroke[order][firsts],
        area[:MAX_SLICES],
        slant,
    )


def _slice_numbers(stroke: Array, column: Array, row: Array) -> Array:
    """Cut wide strokes where they are thin or pinched, and number each pixel's slice."""
    shape = stroke.max() + 1, column.max() + 2
    cell = stroke * shape[1] + column
    count = np.bincount(cell, minlength=shape[0] * shape[1]).reshape(shape)
    top, bottom = np.zeros((2, shape[0] * shape[1]), np.float32)
    bottom[cell], top[cell[::-1]] = row, row[::-1]  # Pixels come row by row; the last write stays.
    pinch = cv2.blur((bottom - top).reshape(shape) + 0.7 * count.astype(np.float32), (3, 1))
    pinch += 0.001 * np.arange(shape[1], dtype=np.float32)  # No two columns tie.
    margin = int(MIN_SLICE_WIDTH * DIGIT_PX)
    inked = (count > 0).view(np.uint8)
    inner = cv2.erode(inked, box(2 * margin + 1, 1)) > 0
    inner &= (inked.sum(axis=1) > MIN_WIDTH_TO_CUT * DIGIT_PX)[:, None]
    pinch[~inner] = np.inf
    is_cut = inner & (pinch == cv2.erode(pinch, box(2 * margin + 3, 1)))
    is_cut[:, 0] = True
    part = renumbered(np.cumsum(is_cut)[cell])
    centres = np.bincount(part, column) / np.bincount(part)
    numbers: Array = np.argsort(np.argsort(centres, kind="stable"))[part]
    return numbers
