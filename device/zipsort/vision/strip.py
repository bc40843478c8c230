"""Cuts a stretch of one line out large, and cleans its ink of paper, rules and boxes."""

from dataclasses import dataclass

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.vision.boxes import erase_boxes, erase_rules
from zipsort.vision.sheet import Band, Sheet, box, ink_of, quantile

ROWS, DIGIT_PX = 60, 28
MARGIN_IN_HEIGHTS = 1.5
HEIGHT_IN_SIGMAS = 3.7
MIN_ZOOM, MAX_ZOOM, MAX_ZOOM_IN_BOXES = 1.15, 1.3, 2.0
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
    columns = int((band.heights + 2 * MARGIN_IN_HEIGHTS) * DIGIT_PX)
    to_picture = band.to_picture(DIGIT_PX, ROWS, columns)
    grey = sheet.cut(to_picture, ROWS, columns)
    ink = ink_of(grey, DIGIT_PX, PAPER_WINDOW_IN_HEIGHTS)
    inside = sheet.covers(to_picture, ROWS, columns)
    grain = min(quantile(ink, 0.55, inside), 127)
    ink = cv2.bitwise_and(cv2.subtract(ink, grain), inside)  # type: ignore[call-overload]
    ink, boxes, empty_boxes = erase_boxes(ink, DIGIT_PX)
    ink = erase_rules(ink, DIGIT_PX)
    ink, to_picture = _enlarged(ink, to_picture, MAX_ZOOM_IN_BOXES if boxes else MAX_ZOOM)
    # Strokes stand out in column after column; a blot or a speck only in a few.
    peaks = ink[_CORE].max(axis=0, keepdims=True)
    darkest = max(quantile(peaks, 0.9), 12)
    nearby = cv2.morphologyEx(cv2.blur(peaks, (3, 1)), cv2.MORPH_CLOSE, box(2 * DIGIT_PX, 1))
    nearby = cv2.blur(cv2.dilate(nearby, box(DIGIT_PX // 2, 1)), (DIGIT_PX // 2, 1))
    nearby = np.maximum(nearby, int(max(MIN_STRENGTH_OF_DARKEST * darkest, 2 * grain)))
    ink = cv2.divide(ink, np.repeat(nearby, ROWS, axis=0), scale=255)
    return Strip(ink, to_picture, darkest / 255, grain / darkest, boxes, empty_boxes)


def _enlarged(ink: Image, to_picture: Array, max_zoom: float) -> tuple[Image, Array]:
    """Boxes and joined digits make a band too high; fit it to the ink that is left."""
    moments = cv2.moments(cv2.threshold(ink, ink.max() / 3, 0, cv2.THRESH_TOZERO)[1])
    if not moments["mu02"]:
        return ink, to_picture
    height = HEIGHT_IN_SIGMAS * (moments["mu02"] / moments["m00"]) ** 0.5
    step = max(height / DIGIT_PX, 1 / max_zoom)
    if step > 1 / MIN_ZOOM:
        return ink, to_picture
    to_ink = np.array([[step, 0, 0], [0, step, moments["m01"] / moments["m00"] - step * ROWS / 2]])
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    larger = cv2.warpAffine(ink, to_ink, (int(ink.shape[1] / step), ROWS), flags=flags)
    return larger, to_picture @ np.vstack([to_ink, (0, 0, 1)])
