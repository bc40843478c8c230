"""The features of Subbuthai et al.: a character's bounding box, resized to a fixed template."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar

import cv2
import numpy as np

from zipsort.arrays import Array, Glyph
from zipsort.features.base import Features
from zipsort.features.shapes import INK, boxed, resized

_WIDE_CAPITAL_IN_HEIGHTS = 0.95


@dataclass(frozen=True)
class Template(Features):
    """``height`` × ``width`` pixels of the thresholded ink.

    Attributes:
        filled: Take the character's silhouette instead.
        stretch: Whether narrow characters fill the width too, so that a 0 looks like an O.
    """

    name: ClassVar[str] = "template"
    height: Annotated[int, 4, 128] = 74
    width: Annotated[int, 4, 128] = 50
    filled: bool = False
    stretch: bool = True

    def extract(self, glyphs: Sequence[Glyph]) -> Array:
        rows = np.zeros((len(glyphs), self.height * self.width), np.uint8)
        for glyph, row in zip(glyphs, rows, strict=True):
            shape = boxed(glyph, self.height)
            if self.filled:
                shape = silhouettes(np.pad(shape, 1))
            if not self.stretch:
                side = max(round(_WIDE_CAPITAL_IN_HEIGHTS * len(shape)) - shape.shape[1], 0) // 2
                shape = cv2.copyMakeBorder(shape, 0, 0, side, side, cv2.BORDER_CONSTANT)
            row[:] = resized(shape, self.width, self.height).ravel()
        return rows


def silhouettes(shapes: Glyph) -> Glyph:
    """Edges, dilated and filled: each character becomes one solid piece, hairline gaps closed."""
    square = np.ones((3, 3), np.uint8)
    edges = shapes - cv2.erode(shapes, square, borderType=cv2.BORDER_CONSTANT, borderValue=(0,))
    thick = cv2.dilate(edges, square)
    outlines, _ = cv2.findContours(thick, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    return cv2.drawContours(thick, outlines, -1, (INK,), cv2.FILLED)
