"""The empty table, and what stands out from it."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.station.triggers.scene import Mask, Scene, area, as_mask, grow, shrink

RIM_PX = 3
SPECK_PX = 5
# A thing is this much lighter or darker than the table, as a natural logarithm.
THING_CONTRAST = 0.25
MIN_THING_SHARE = 0.02
# A rectangle fills its smallest bounding rectangle; an ellipse fills 0.79 and a hand less.
MIN_RECTANGLE_FILL = 0.88
# The offset keeps the noise on a black table from counting as contrast.
_LOG_LEVELS = np.log(np.arange(256, dtype=np.float32) + 24)


@dataclass(frozen=True)
class Sight:
    """A scene, told apart from the table.

    Attributes:
        things: Where something hides the table.
        ink: The scene's ink, less the table's own marks.
    """

    scene: Scene
    things: Mask
    ink: Mask

    @cached_property
    def reaches_out(self) -> bool:
        """Whether a thing crosses the edge of the view: an arm, or a piece that is partly in."""
        return bool(rim(self.things).any())

    @cached_property
    def has_outline(self) -> bool:
        """Whether a whole rectangle lies in view, as a piece with no writing does."""
        contours, _ = cv2.findContours(self.things, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
        return any(self._is_whole_rectangle(contour) for contour in contours)

    def _is_whole_rectangle(self, contour: Array) -> bool:
        left, top, width, height = cv2.boundingRect(contour)
        rows, columns = self.things.shape
        margin = min(left, top, columns - left - width, rows - top - height)
        _, sides, _ = cv2.minAreaRect(contour)
        least = max(MIN_THING_SHARE * rows * columns, MIN_RECTANGLE_FILL * sides[0] * sides[1])
        return bool(margin >= RIM_PX and cv2.contourArea(contour) >= least)


class Table:
    """Until the table has been seen empty, it is taken to be as plain as the rim of the view."""

    def __init__(self) -> None:
        self._empty: Scene | None = None

    def remember(self, empty: Scene) -> None:
        self._empty = empty

    def look(self, scene: Scene) -> Sight:
        levels = _logarithm(scene.ground)
        things, ink = _stands_out(levels), scene.ink
        if self._empty:
            things &= _stands_out(levels - _logarithm(self._empty.ground))
            # A piece covers the table's marks, and may have its own in the same place.
            ink = ink & (~self._empty.near_ink | shrink(things, SPECK_PX))
        things = grow(shrink(things, SPECK_PX), SPECK_PX)
        if area(things) < MIN_THING_SHARE * things.size:
            things = np.zeros_like(things)
        return Sight(scene, things, ink)


def rim(picture: Array) -> Array:
    """The pixels along the edge."""
    sides = (picture[:RIM_PX], picture[-RIM_PX:], picture[:, :RIM_PX], picture[:, -RIM_PX:])
    return np.concatenate([side.ravel() for side in sides])


def _logarithm(picture: Image) -> Array:
    return cv2.LUT(picture, _LOG_LEVELS)


def _stands_out(levels: Array) -> Mask:
    """Measured from the rim's median, which a change of light moves along with the rest."""
    return as_mask(np.abs(levels - np.median(rim(levels))) > THING_CONTRAST)
