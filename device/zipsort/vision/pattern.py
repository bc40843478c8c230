"""Measures a pattern that is printed over the paper, paler than the writing."""

from collections.abc import Sequence

import cv2
import numpy as np

from zipsort.arrays import Array, as_pairs
from zipsort.vision.sheet import Sheet, bare_paper, boldest_stroke_px, box, darkness

MIN_DARKNESS, MAX_DARKNESS = 25, 128  # of 255; a fainter one does no harm, and a darker is print
SPREAD_OF_DARKNESS = 1.15  # times, either way, as the light and the focus vary
MIN_SHARE_OF_PIECE = 0.15  # Pale writing of one shade seldom covers so much.
SHARE_OF_WRITING, MIN_WRITING_OF_PATTERN = 0.01, 1.5  # of the piece, and times as dark


def darkness_of_pattern(sheet: Sheet, piece: Sequence[complex]) -> float | None:
    """Of 255. None where no marks of one pale shade cover the piece."""
    marks = np.sort(_darkest_marks(sheet, piece))
    writing = np.quantile(marks, 1 - SHARE_OF_WRITING) if len(marks) else 0
    shades = np.arange(MIN_DARKNESS, min(writing / MIN_WRITING_OF_PATTERN, MAX_DARKNESS))
    if not len(shades):
        return None
    first, last = marks.searchsorted([shades / SPREAD_OF_DARKNESS, shades * SPREAD_OF_DARKNESS])
    commonest = np.argmax(last - first)
    alike = marks[first[commonest] : last[commonest]]
    if len(alike) <= MIN_SHARE_OF_PIECE * len(marks):
        return None
    usual = float(np.median(alike))
    return usual if usual >= MIN_DARKNESS else None


def _darkest_marks(sheet: Sheet, piece: Sequence[complex]) -> Array:
    """In each cell of a grid over the piece."""
    overview, cell = sheet.overview, boldest_stroke_px(sheet.overview) // 2
    peaks = cv2.dilate(darkness(overview, bare_paper(overview)), box(cell, cell))[::cell, ::cell]
    corners = (np.array(piece) - complex(*sheet.scale.corner)) / sheet.scale.step / cell
    outline = np.rint(as_pairs(corners)).astype(np.int32)
    marks: Array = peaks[cv2.fillConvexPoly(np.zeros(peaks.shape, np.uint8), outline, 1) > 0]
    return marks
