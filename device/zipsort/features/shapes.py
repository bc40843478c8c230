"""Steps that the published methods share: enlarging, thresholding and framing a glyph."""

import cv2
import numpy as np

from zipsort.arrays import Array, Glyph

INK = 255


def enlarged(glyph: Glyph, height: int) -> Glyph:
    """At least this high, so that filters and thresholds meet smooth strokes."""
    zoom = -(-height // len(glyph))
    if zoom <= 1:
        return glyph
    padded = cv2.copyMakeBorder(glyph, 1, 1, 1, 1, cv2.BORDER_CONSTANT)
    return cv2.resize(padded, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_LINEAR)


def binary(glyph: Glyph) -> Glyph:
    """INK where the glyph is above Otsu's threshold."""
    return cv2.threshold(glyph, 0, INK, cv2.THRESH_BINARY | cv2.THRESH_OTSU)[1]


def cropped(shape: Glyph) -> Glyph:
    """The bounding box of the ink; one blank pixel where there is none."""
    left, top, width, height = cv2.boundingRect(shape)
    return shape[top : top + max(height, 1), left : left + max(width, 1)]


def boxed(glyph: Glyph, height: int) -> Glyph:
    """The thresholded ink in its bounding box, worked out at about this height or more."""
    return cropped(binary(enlarged(glyph, height)))


def resized(shape: Glyph, width: int, height: int) -> Glyph:
    """Bilinear, or by area where bilinear sampling would skip strokes."""
    skips = shape.shape[0] >= 2 * height or shape.shape[1] >= 2 * width
    method = cv2.INTER_AREA if skips else cv2.INTER_LINEAR
    return cv2.resize(shape, (width, height), interpolation=method)


def framed(shape: Glyph, side: int, margin: int = 0) -> Array:
    """Booleans: the shape in the middle of a square, as large as it fits in its proportions."""
    zoom = (side - 2 * margin) / max(shape.shape)
    height, width = (max(round(length * zoom), 1) for length in shape.shape)
    top, left = (side - height) // 2, (side - width) // 2
    square = np.zeros((side, side), bool)
    square[top : top + height, left : left + width] = resized(shape, width, height) > INK // 2
    return square
