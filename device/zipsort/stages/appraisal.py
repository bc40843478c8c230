"""What either way of reading finds: a code, its place, and how far it can be trusted."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property

from zipsort.arrays import Array
from zipsort.postal.decoding import Spelling
from zipsort.stages.zones import Zone


@dataclass(frozen=True, eq=False)
class Place:
    """Where a code stands, in the picture's pixels.

    Attributes:
        reverse: Whether it reads against its line's direction.
        corners: Clockwise from its top left.
        height: That of its digits.
    """

    zone: Zone
    reverse: bool
    corners: Array
    height: float

    @property
    def angle(self) -> float:
        """The direction of its line, in radians."""
        return self.zone.scouted.line.band.angle + math.pi * self.reverse

    @cached_property
    def points(self) -> list[complex]:
        """Its corners, as x + iy."""
        return [complex(x, y) for x, y in self.corners.tolist()]

    @property
    def middle(self) -> complex:
        return sum(self.points) / 4

    @property
    def ends(self) -> tuple[complex, complex]:
        """The middles of its first and last side."""
        top_left, top_right, bottom_right, bottom_left = self.points
        return (top_left + bottom_left) / 2, (top_right + bottom_right) / 2

    @cached_property
    def sides(self) -> tuple[float, float]:
        """How far left and right it reaches, once the page is turned so that its line is level."""
        along = [(point * cmath.rect(1, -self.angle)).real for point in self.points]
        return min(along), max(along)


@dataclass(frozen=True)
class Appraisal:
    """A code that was seen.

    Attributes:
        spellings: Its readings, best first.
        digits: Ten probabilities for each of its positions.
        boxes: Four corners for each.
        odds: That it is the destination's code.
        right: The probability that its first spelling is what was written.
    """

    place: Place
    spellings: list[Spelling]
    digits: Array
    boxes: Array
    odds: float
    right: float

    @property
    def code(self) -> str:
        return self.spellings[0].code
