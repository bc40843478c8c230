"""Tells a piece from the pattern of the belt, cloth or carpet that it lies on.

Lengths are in cells, and a window is the width of the broadest stroke.
"""

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.vision.sheet import box

MAX_PIECE_OF_BORDER = 0.3
MAX_GAP_IN_WINDOWS = 1.0
MIN_BLANK_IN_GAPS, MIN_BLANK_IN_WINDOWS = 2.5, 0.4
MIN_BLANK_OF_PICTURE, MIN_BLANK_OF_LARGEST = 0.005, 0.05
MAX_STEP_OF_BRIGHTNESS, MIN_PAPER_IN_WINDOWS = 0.04, 1.5


def piece_amid_pattern(is_busy: Array, paper: Image, window: int) -> Image:
    """255 on the piece, or everywhere unless a pattern runs along most of the picture's border.

    The piece is where gaps are wider than the pattern's, and as far as that paper goes on.
    """
    gaps = cv2.distanceTransform((~is_busy).view(np.uint8), cv2.DIST_L2, 3)
    # Not np.quantile, whose first call imports for longer than a picture takes.
    at_border = np.sort(_border(gaps))
    usual_gap = float(at_border[int((1 - MAX_PIECE_OF_BORDER) * len(at_border))])
    least = max(MIN_BLANK_IN_GAPS * usual_gap, MIN_BLANK_IN_WINDOWS * window)
    is_blank = _largest(gaps > least)
    if usual_gap > MAX_GAP_IN_WINDOWS * window or is_blank.mean() < MIN_BLANK_OF_PICTURE:
        return np.full_like(paper, 255)
    own: Array = cv2.dilate(is_blank.view(np.uint8), box(*[int(2 * least)] * 2))
    own |= _same_paper(is_blank, paper, window)
    return cv2.fillConvexPoly(np.zeros_like(paper), cv2.convexHull(cv2.findNonZero(own)), 255)


def _largest(is_set: Array) -> Array:
    patches = _patches(is_set)
    areas = np.bincount(patches.ravel(), is_set.ravel())
    is_kept: Array = (areas > MIN_BLANK_OF_LARGEST * areas.max())[patches]
    return is_kept


def _same_paper(is_blank: Array, paper: Image, window: int) -> Array:
    """The broad, even stretches that hold a blank, for the rest of a label may be full of print."""
    steps = cv2.morphologyEx(paper, cv2.MORPH_GRADIENT, box(3, 3))
    is_even = (steps <= MAX_STEP_OF_BRIGHTNESS * paper).view(np.uint8)
    breadth = box(*[int(MIN_PAPER_IN_WINDOWS * window)] * 2)
    stretches = _patches(cv2.morphologyEx(is_even, cv2.MORPH_OPEN, breadth))
    border, count = _border(stretches), stretches.max() + 1
    is_own = np.bincount(border, minlength=count) < MAX_PIECE_OF_BORDER * len(border)
    is_own &= np.bincount(stretches[is_blank], minlength=count) > 0
    is_own[0] = False
    is_same: Array = is_own[stretches]
    return is_same


def _patches(cells: Array) -> Array:
    """Numbers the connected ones from 1."""
    return cv2.connectedComponents(cells.view(np.uint8))[1]


def _border(cells: Array) -> Array:
    return np.concatenate([cells[0], cells[-1], cells[:, 0], cells[:, -1]])
