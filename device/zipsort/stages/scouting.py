"""What the scout says of each window along the lines."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, starmap
from operator import mul

import cv2
import numpy as np

from zipsort.features.ribbon import DIGIT_PX, ROWS, STRIDE_PX, window_features
from zipsort.model.classifier import Classifier, softmax
from zipsort.vision.lines import Line
from zipsort.vision.ribbon import Ribbon

SCOUT_CLASSES = ("nothing", "digits", "text", "digits-reversed", "text-reversed")
NOTHING, DIGITS, TEXT, DIGITS_REVERSED, TEXT_REVERSED = range(len(SCOUT_CLASSES))
WINDOW_IN_HEIGHTS = STRIDE_PX / DIGIT_PX
SURELY_WRITING = 0.9
_FORWARDS, _BACKWARDS = (DIGITS, TEXT), (DIGITS_REVERSED, TEXT_REVERSED)
_KINDS = (DIGITS, DIGITS_REVERSED), (TEXT,), (TEXT_REVERSED,), _FORWARDS, _BACKWARDS
_OF_KIND = np.array([np.isin(range(len(SCOUT_CLASSES)), kind) for kind in _KINDS], float)


@dataclass(frozen=True, eq=False)
class ScoutedLine:
    """Its lists have an entry for each window. Pairs are for reading forwards, and backwards.

    Attributes:
        digits: The probability that a window shows digits, either way.
        letters: That it shows text that is no digits.
        writing: That it shows either.
        counts: How many digits stand there, if it shows digits at all.
        votes: How many windows show writing.
    """

    line: Line
    digits: list[float]
    letters: tuple[list[float], list[float]]
    writing: tuple[list[float], list[float]]
    counts: list[float] | None
    votes: tuple[float, float]

    def place_of(self, window: int) -> float:
        """Its distance along the line from the middle, in picture pixels."""
        return (window - (len(self.digits) - 1) / 2) * WINDOW_IN_HEIGHTS * self.line.band.height

    def letters_at_start(self, windows: int, reverse: bool, leftwards: bool) -> float:
        """How many of its first windows show letters, read that way up and in that direction."""
        letters = self.letters[reverse]
        return sum(letters[-windows:] if reverse != leftwards else letters[:windows])

    @cached_property
    def numerals(self) -> float:
        """How many digits it holds. For a scout that does not count, a window holds one."""
        return max(sum(map(mul, self.digits, self.counts) if self.counts else self.digits), 0)

    @cached_property
    def plain_windows(self) -> int:
        """How many surely read one way. Clutter gathers votes too, but seldom sure ones."""
        return max(sum(map(SURELY_WRITING.__lt__, way)) for way in self.writing)


def skim(ribbon: Ribbon, scout: Classifier) -> list[ScoutedLine]:
    if scout.network.inputs == ROWS:
        answers = scout.logits(cv2.transpose(ribbon.ink))
        windows, counts = softmax(answers[:, :-1]), answers[:, -1].tolist()
    else:  # An older model's: a perceptron, which does not count.
        windows, counts = scout.probabilities(window_features(ribbon.ink)), None
    digits, text, text_reversed, forwards, backwards = (_OF_KIND @ windows.T).tolist()
    return [
        ScoutedLine(
            line,
            digits[own],
            (text[own], text_reversed[own]),
            (forwards[own], backwards[own]),
            counts and counts[own],
            (sum(forwards[own]), sum(backwards[own])),
        )
        for line, own in zip(ribbon.lines, starmap(slice, pairwise(ribbon.bounds)), strict=True)
    ]
