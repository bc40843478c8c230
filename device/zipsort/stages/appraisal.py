"""What either way of reading finds: a code, its place, and how far it can be trusted."""

import math
from dataclasses import dataclass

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

    @property
    def ends(self) -> tuple[complex, complex]:
        """The middles of its first and last side, as x + iy."""
        start, end = (complex(*self.corners[side].mean(axis=0)) for side in ([0, 3], [1, 2]))
        return start, end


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
