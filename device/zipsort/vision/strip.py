"""Cuts a stretch of one line out large, and cleans its ink of paper, rules and boxes."""

from dataclasses import dataclass

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.vision.boxes import erase_boxes, erase_rules
from zipsort.vision.sheet import Band, Sheet, box, darkness, paper_behind

ROWS, DIGIT_PX = 60, 28
MARGIN_IN_HEIGHTS = 1.5
PAPER_WINDOW_IN_HEIGHTS = 0.6
# Beside dark print, pale writing is stretched to full strength, but only this far.
MIN_STRENGTH_OF_DARKEST = 0.5
_CORE = np.s_[(ROWS - DIGIT_PX) // 2 + 2 : (ROWS + DIGIT_PX) // 2 - 2]


@dataclass(frozen=True)
class Strip:
    """Level ink, 255 on the strongest strokes.

    Attributes:
        contrast: How dark those strokes were, 0 to 1.
        grain: How dark the bare paper's pattern or noise was, as a share of that.
        boxes: How many printed boxes were erased.
        empty_boxes: How many were found with nothing in them.
    """

    ink: Image
    to_picture: Array
    contrast: float
    grain: float
    boxes: int
    empty_boxes: int

    def reversed(self) -> "Strip":
        """The same ink upside down."""
        to_picture = -self.to_picture
        to_picture[:, 2] = self.to_picture @ (self.ink.shape[1] - 1, ROWS - 1, 1)
        ink = cv2.flip(self.ink, -1)
        return Strip(ink, to_picture, self.contrast, self.grain, self.boxes, self.empty_boxes)


def cut_strip(sheet: Sheet, band: Band) -> Strip:
    columns = int((band.length / band.height + 2 * MARGIN_IN_HEIGHTS) * DIGIT_PX)
    to_picture = band.to_picture(DIGIT_PX, ROWS, columns)
    grey = sheet.cut(to_picture, ROWS, columns)
    ink = darkness(grey, paper_behind(grey, int(PAPER_WINDOW_IN_HEIGHTS * DIGIT_PX)))
    inside = sheet.covers(to_picture, ROWS, columns)
    grain = _quantile(ink, inside, 0.55)
    ink = cv2.bitwise_and(cv2.subtract(ink, grain), inside)  # type: ignore[call-overload]
    ink, boxes, empty_boxes = erase_boxes(ink, DIGIT_PX)
    ink = erase_rules(ink, DIGIT_PX)
    # Strokes stand out in column after column; a blot or a speck only in a few.
    peaks = ink[_CORE].max(axis=0, keepdims=True)
    darkest = max(_quantile(peaks, None, 0.9), 12)
    nearby = cv2.morphologyEx(cv2.blur(peaks, (3, 1)), cv2.MORPH_CLOSE, box(2 * DIGIT_PX, 1))
    nearby = cv2.blur(cv2.dilate(nearby, box(DIGIT_PX // 2, 1)), (DIGIT_PX // 2, 1))
    nearby = np.maximum(nearby, int(max(MIN_STRENGTH_OF_DARKEST * darkest, 2 * grain)))
    ink = cv2.divide(ink, np.repeat(nearby, ROWS, axis=0), scale=255)
    return Strip(ink, to_picture, darkest / 255, grain / darkest, boxes, empty_boxes)


def _quantile(ink: Image, where: Image | None, share: float) -> int:
    counts = np.cumsum(cv2.calcHist([ink], [0], where, [256], [0, 256]))
    return min(int(np.searchsorted(counts, share * counts[-1])), 127 if where is not None else 255)
