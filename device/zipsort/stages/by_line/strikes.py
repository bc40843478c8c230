"""Tells a stroke that cancels a number from a line of the paper, and from digits that touch."""

from statistics import fmean

import cv2
import numpy as np

from zipsort.arrays import Image
from zipsort.stages.by_line.marks import Mark
from zipsort.stages.by_line.stretches import Stretch
from zipsort.vision.sheet import Sheet, box, ink_of
from zipsort.vision.tape import DIGIT_PX

# In heights of the digits.
MIN_LENGTH, REACH_OF_A_STRIKE, CLEAR_OF_DIGITS, WIDEST_RULING = 1.5, 0.28, 0.5, 2.5
LEAST_OVERHANG = 0.22  # of a pen's stroke, beyond one end of the number
COVER_OF_HEAVY_DIGITS = 0.5  # the share of their middle that is ink
HARMLESS_DARKNESS = 0.2  # of the digits' ink
DARKEST_RULING = 0.3  # of the paper's light, once blurred
MIN_DARKNESS_OF_A_PARALLEL = 0.55  # of the stroke's, to which the digits add their own ink


def struck(stretch: Stretch, sheet: Sheet) -> float:
    """How dark the long strokes are that run through the middle of its digits."""
    marks = stretch.marks
    y, height = fmean([mark.y for mark in marks]), fmean([mark.height for mark in marks])
    top, bottom = (max(round(y + way * REACH_OF_A_STRIKE * height), 0) for way in (-1, 1))
    left, right = max(int(marks[0].x), 0), max(int(marks[-1].x), 0)
    waist = stretch.transcript.clip.ink[top:bottom]
    through = _long_strokes(waist[:, left:right], height)
    if through <= HARMLESS_DARKNESS:
        return through
    if _is_heavy(marks, waist, through):
        return HARMLESS_DARKNESS
    return 0 if _is_ruling(stretch, sheet) else through


def _is_heavy(marks: list[Mark], waist: Image, through: float) -> bool:
    """Whether fat digits made the stroke themselves. A pen would have run out at either end."""
    first, last = marks[0], marks[-1]
    reach = LEAST_OVERHANG * first.height
    columns = first.start.real - reach, first.x, last.x, last.end.real + reach + 1
    edges = np.rint(columns).astype(int).clip(0)
    _, before, within, after, _ = np.split(waist / 255, edges, axis=1)
    overhang = max(side.max(axis=0).min(initial=1) for side in (before, after))
    return bool(within.mean() > COVER_OF_HEAVY_DIGITS and overhang < through / 2)


def _is_ruling(stretch: Stretch, sheet: Sheet) -> bool:
    """Whether the stroke is pale, and its like run both above the digits and beneath them."""
    band = stretch.band
    middle, reach = round(WIDEST_RULING * DIGIT_PX), round(REACH_OF_A_STRIKE * DIGIT_PX)
    shape = 2 * middle, round(band.heights * DIGIT_PX)
    ink = ink_of(sheet.cut(band.to_picture(DIGIT_PX, *shape), *shape), DIGIT_PX)
    # Blurred, a line counts by its ink, whether that fell on one row of pixels or two.
    ink, clear = cv2.blur(ink, (1, 3)), round(CLEAR_OF_DIGITS * DIGIT_PX)
    parts = ink[: middle - clear], ink[middle - reach : middle + reach], ink[middle + clear :]
    above, through, beneath = (_long_strokes(part, DIGIT_PX) for part in parts)
    return through < DARKEST_RULING and min(above, beneath) > MIN_DARKNESS_OF_A_PARALLEL * through


def _long_strokes(ink: Image, digit_px: float) -> float:
    if not ink.size:
        return 0
    # Thickened first, as a hand does not keep level.
    strokes = cv2.erode(cv2.dilate(ink, box(1, 3)), box(int(MIN_LENGTH * digit_px), 1))
    return cv2.mean(np.maximum.reduce(strokes))[0] / 255
