"""A mark is what may be one digit or letter of a clip.

A clip has few, so they are plain numbers: numpy takes longer to start than to work on so few.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

PLAIN = 0.5  # as a probability
MIN_GAP_TO_ANOTHER_PRINT_IN_HEIGHTS, MIN_SIZE_RATIO_TO_ANOTHER_PRINT = 1.0, 1.7


class Mark(NamedTuple):
    """Lengths are in the clip's pixels, and ``y`` and ``height`` are those of the mark's line.

    Attributes:
        presence: The probability that it is any glyph.
        is_digit: The probability that it is a digit.
        traits: The log odds of each of TRAITS.
        separators: For each of SEPARATORS, -log P(none stands to its left).
        meanings: The log odds of each of MEANINGS, if the transcriber knows them.
    """

    x: float
    y: float
    width: float
    height: float
    presence: float
    is_digit: float
    traits: list[float]
    separators: list[float]
    meanings: Sequence[float] = ()

    @property
    def is_plain(self) -> bool:
        return self.presence > PLAIN

    @property
    def start(self) -> complex:
        """The middle of its left side, as x + iy."""
        return complex(self.x - self.width / 2, self.y)

    @property
    def end(self) -> complex:
        return complex(self.x + self.width / 2, self.y)

    def gap_to(self, other: "Mark") -> float:
        """The clear width between the two, in heights of the line."""
        return (abs(other.x - self.x) - (self.width + other.width) / 2) / self.height

    def stands_apart_from(self, other: "Mark") -> bool:
        """Whether it only shares its level, as a Russian index does with the form beside it."""
        smaller, larger = (self, other) if self.height < other.height else (other, self)
        return (
            larger.height > MIN_SIZE_RATIO_TO_ANOTHER_PRINT * smaller.height
            and larger.gap_to(smaller) > MIN_GAP_TO_ANOTHER_PRINT_IN_HEIGHTS
        )

    def separators_to(self, other: "Mark") -> list[float]:
        """The probability of each of SEPARATORS between the two."""
        pairs = zip(self.separators, other.separators, strict=True)
        return [-math.expm1(-abs(own - others)) for own, others in pairs]
