"""Tells the marks of what a piece lies on from those on the piece. Windows are in cells."""

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.vision.sheet import box, darkness

MAX_MOTTLE_OF_PAPER = 10  # of 255
SPACING_IN_WINDOWS, SPREAD_IN_WINDOWS = 1.3, 3
MIN_SHARE_OF_BORDER, MIN_SHARE_OF_PIECE = 0.55, 0.03
USUAL_QUANTILE, MIN_INK_TO_STAND_OUT, MIN_PAPER_TO_STAND_OUT = 0.9, 1.2, 1.06


def is_rough(paper: Image, grain: Image, window: int) -> Array:
    """Both grainy and mottled, as a carpet is. A printed pattern has grain, but on even paper."""
    near, spread = box(window, window), box(*[SPREAD_IN_WINDOWS * window] * 2)
    mottle = cv2.blur(darkness(cv2.erode(paper, near), cv2.dilate(paper, near)), near.shape)
    mottle = cv2.morphologyEx(mottle, cv2.MORPH_OPEN, spread)
    return cv2.min(mottle, grain) > MAX_MOTTLE_OF_PAPER


def is_patterned(is_marked: Image, peaks: Image, paper: Image, window: int) -> Array:
    """Where a pattern that runs along most of the picture's border goes on, as on a belt or cloth.

    Darker ink, and whatever stands on brighter paper, is no part of it.
    """
    spacing, spread = (box(*[int(n * window)] * 2) for n in (SPACING_IN_WINDOWS, SPREAD_IN_WINDOWS))
    is_dense = cv2.morphologyEx(cv2.dilate(is_marked, spacing), cv2.MORPH_OPEN, spread)
    _, patches = cv2.connectedComponents(is_dense)
    at_border = _border(patches)
    # Where nothing interrupts it, it is on the piece itself.
    if np.mean(at_border > 0) < MIN_SHARE_OF_BORDER or np.mean(patches == 0) < MIN_SHARE_OF_PIECE:
        return np.zeros(patches.shape, bool)
    ink, light = (np.quantile(_border(of)[at_border > 0], USUAL_QUANTILE) for of in (peaks, paper))
    is_usual = (peaks < MIN_INK_TO_STAND_OUT * ink) & (paper < MIN_PAPER_TO_STAND_OUT * light)
    is_ground: Array = is_usual & np.isin(patches, at_border[at_border > 0])
    return is_ground


def _border(cells: Array) -> Array:
    return np.concatenate([cells[0], cells[-1], cells[:, 0], cells[:, -1]])
