"""Zones, strokes and loops: what the root of Lacrămă and Șnep's tree decides by."""

import cv2
import numpy as np

from zipsort.arrays import Array, Glyph
from zipsort.features.shapes import INK, resized

_SIDE_PX, _ZONES = 30, 3
_MIN_LOOP_PX = 4
# Proportions and loops, and for each of six bands its strokes, its ink and two openings.
STRUCTURE_CUES = 1 + _ZONES + 4 * 2 * _ZONES


def structure(shape: Glyph) -> Array:
    """Cues of a thresholded shape in its bounding box, by thirds of its height and width."""
    square = resized(shape, _SIDE_PX, _SIDE_PX) > INK // 2
    lines = np.concatenate([square, square.T])
    strokes = (lines[:, 1:] > lines[:, :-1]).sum(axis=1) + lines[:, 0]
    # How far in the first ink lies tells an open loop's side.
    openings = lines.argmax(axis=1), lines[:, ::-1].argmax(axis=1)
    bands = np.array([strokes, lines.sum(axis=1), *openings]).reshape(-1, _SIDE_PX // _ZONES)
    height, width = shape.shape
    return np.concatenate([[height / (height + width)], _loops(square), bands.mean(axis=1)])


def _loops(square: Array) -> Array:
    """The square root of the enclosed paper in each zone, top first."""
    paper = cv2.copyMakeBorder(square.view(np.uint8), 1, 1, 1, 1, cv2.BORDER_CONSTANT)
    cv2.floodFill(paper, None, (0, 0), (1,))
    enclosed = (paper[1:-1] == 0).reshape(_ZONES, -1).sum(axis=1)
    sizes: Array = np.sqrt(enclosed * (enclosed >= _MIN_LOOP_PX))
    return sizes
