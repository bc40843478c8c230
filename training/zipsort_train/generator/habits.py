"""What one person does to the digits, whichever shapes they have learnt."""

import math
import string
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from zipsort.arrays import Array
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.strokes import curled

SHARE_WITH_QUIRKS, SHARE_DWINDLING = 0.3, 0.12
SHARE_STARTING_LARGE, SHARE_TUCKING_IN = 0.07, 0.2
SHARE_OF_CURLED_ENDS = 0.15  # in a hand with quirks
MAX_DIGITS_TO_DWINDLE = 4
MAX_TUCK_IN_WIDTHS = 0.35
# A quick hand lets a stem run on, and a tail hang below the line.
_STEMMED, _HANGING = "1479", "34579"
MAX_HEIGHT = 1.5  # in digit heights; the pen's sheet has no room for more


@dataclass(frozen=True)
class Quirk:
    """How one digit differs from the others of its hand, each time it is written.

    Attributes:
        hang: The share of its extra height that lies below the base line.
        waist: How far its middle is moved down, in heights.
        taper: How much wider its foot is than its head, in widths.
        curls: How far the pen curls on before its start and after its end, in heights.
    """

    height: float
    width: float
    hang: float
    lean: float
    waist: float
    taper: float
    curls: tuple[float, float]

    @classmethod
    def of(cls, digit: str, chance: Chance, strength: float) -> Quirk:
        height, width, lean, waist, taper = strength * chance.arrays.normal(
            0, (0.14, 0.15, 0.12, 0.05, 0.28)
        )
        height += (digit in _STEMMED) * chance.maybe(0.35) * chance.uniform(0.1, 0.45)
        lean += (digit == "1") * chance.maybe(0.3) * chance.uniform(0.1, 0.5)
        hang = chance.uniform(0.5, 1) if digit in _HANGING and chance.maybe(0.6) else 0
        start, end = (chance.uniform(0.2, 0.55) * chance.maybe(SHARE_OF_CURLED_ENDS) for _ in "se")
        height = min(math.exp(height), MAX_HEIGHT)
        return cls(height, math.exp(width), hang, lean, waist, taper, (start, end))

    def applied(self, points: Array) -> Array:
        """To points that are 1 high, with the base line at y = 0."""
        x, y = points.T
        x = (x - x.mean()) * self.width * (1 + self.taper * (y + 0.5))
        y = self.height * (y - self.waist * np.sin(math.pi * y))
        return np.column_stack([x - self.lean * y, y + self.hang * (self.height - 1)])


@dataclass(frozen=True)
class Habits:
    """Of one hand. The defaults are those of a hand that has none.

    Attributes:
        dwindling: How much lower each digit of a number is than the one before, in heights.
        share_retraced: Of its digits, those that it goes over a second time.
    """

    chance: Chance
    dwindling: float = 0
    share_retraced: float = 0
    tucks_in: bool = False
    size_of_the_first: float = 1
    quirks: Mapping[str, Quirk] = field(default_factory=dict)

    @classmethod
    def of(cls, chance: Chance, farsi: bool) -> Habits:
        """Farsi digits are told apart by size and tilt, so they keep theirs."""
        dwindling = chance.uniform(0.03, 0.1) * chance.maybe(SHARE_DWINDLING)
        share_retraced = chance.pick({0: 12, 0.15: 1, 0.8: 0.4})
        if farsi:
            return cls(chance, share_retraced=share_retraced)
        aside = chance.aside("spacing")
        tucks_in = aside.maybe(SHARE_TUCKING_IN)
        size = aside.uniform(1.2, 1.5) if aside.maybe(SHARE_STARTING_LARGE) else 1
        return cls(chance, dwindling, share_retraced, tucks_in, size, _quirks(chance.aside()))

    def with_curls(self, digit: str, path: Array) -> Array:
        """Of points in the order in which they were drawn."""
        if digit not in self.quirks:
            return path
        start, end = self.quirks[digit].curls
        path = curled(path[::-1], start)[::-1] if start else path
        return curled(path, end) if end else path

    def overhang(self, digit: Array) -> float:
        """How far the next character may slide under its flag, or over its tail, in heights."""
        x, y = digit.T
        if not self.tucks_in or not (is_body := (y > -0.75) & (y < -0.2)).any():
            return 0
        return float(min(x.max() - x[is_body].max(), MAX_TUCK_IN_WIDTHS * np.ptp(x)))

    def in_a_number(self, digit: Array, digits_before: int) -> Array:
        """Some start a number large and let it dwindle, and some go over a digit again."""
        size = 1 - self.dwindling * min(digits_before, MAX_DIGITS_TO_DWINDLE)
        digit = digit * (1, size if digits_before else self.size_of_the_first)
        digit[:, 1] *= MAX_HEIGHT / max(-digit[:, 1].min(), MAX_HEIGHT)
        if self.chance.maybe(self.share_retraced):
            waves = self.chance.arrays.normal(0, 3, (2, 2))
            return np.vstack([digit, digit + 0.06 * np.sin(digit @ waves + waves[0])])
        return digit


def _quirks(chance: Chance) -> dict[str, Quirk]:
    if not chance.maybe(SHARE_WITH_QUIRKS):
        return {}
    strength = chance.uniform(0.5, 1.3)
    return {digit: Quirk.of(digit, chance, strength) for digit in string.digits}
