"""Weighs the ways in which a row of marks makes up numbers."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from zipsort.stages.by_line.alphabet import DASH, SEPARATORS
from zipsort.stages.by_line.marks import Mark

# How seldom a number goes on after a space, a dash, a dot and another sign. This only shortens
# the list: where a code begins and ends is for the ranker to say.
PARTING = 0.8, 0.8, 0.4, 0.9
WIDEST_GAP_IN_HEIGHTS, FURTHER_ACROSS_A_DASH_IN_HEIGHTS = 3.0, 1.5
MAX_TRUST_IN_A_NEIGHBOUR = 0.995
FRAMING_BY_AN_EXTENSION = 0.3  # where it follows without a dash
FAINTEST_DIGIT, FAINTEST_RUN, FAINTEST_LINK = 1e-2, 1e-3, 1e-5  # as probabilities
_DASH = SEPARATORS.index(DASH)

Span: TypeAlias = tuple[int, int]
"""The index of a number's first mark, and of its last."""


class _Link(NamedTuple):
    """How likely a later mark is the next glyph, and that it is so with nothing to part them."""

    to: int
    adjoins: float
    joins: float


class Numbers:
    """Those of up to ``longest`` digits.

    One that begins at a mark of ``extensible`` may run on into ``extension`` further digits.
    """

    def __init__(
        self,
        marks: Sequence[Mark],
        longest: int,
        extension: int = 0,
        extensible: Collection[int] = (),
    ) -> None:
        self._is_digit = is_digit = [mark.is_digit for mark in marks]
        self._links = [list(_links_from(at, marks)) for at in range(len(marks))]
        self._begins, self._ends = [1.0] * len(marks), [1.0] * len(marks)
        for at, links in enumerate(self._links):
            for to, _, joins in links:
                self._begins[to] -= MAX_TRUST_IN_A_NEIGHBOUR * is_digit[at] * joins
                self._ends[at] -= MAX_TRUST_IN_A_NEIGHBOUR * is_digit[to] * joins
        self._extensible, self._extends = extensible, self._ends
        for _ in range(extension if extensible else 0):
            self._extends = [
                sum(joins * is_digit[to] * self._extends[to] for to, _, joins in links)
                for links in self._links
            ]
        self._runs = [{(at, at): probability for at, probability in enumerate(is_digit)}]
        while len(self._runs) < longest:
            self._runs.append(self._one_longer(self._runs[-1]))

    def of_length(self, digits: int) -> dict[Span, float]:
        """The probability that each span holds a whole number of so many digits."""
        return {span: run * self.framing(span) for span, run in self._runs[digits - 1].items()}

    def framing(self, span: Span) -> float:
        """The probability that no further digit adjoins it."""
        first, last = span
        extends = FRAMING_BY_AN_EXTENSION * self._extends[last] if first in self._extensible else 0
        return self._begins[first] * (self._ends[last] + extends)

    def _one_longer(self, runs: dict[Span, float]) -> dict[Span, float]:
        longer: dict[Span, float] = defaultdict(float)
        for (first, last), run in runs.items():
            if run * self._begins[first] > FAINTEST_RUN:
                for to, adjoins, _ in self._links[last]:
                    longer[first, to] += run * adjoins * self._is_digit[to]
        return longer


def _links_from(at: int, marks: Sequence[Mark]) -> Iterator[_Link]:
    """Across stray marks alone, and only where one of the two may be a digit."""
    mark, passable = marks[at], 1.0
    for to, other in enumerate(marks[at + 1 :], at + 1):
        if max(mark.is_digit, other.is_digit) > FAINTEST_DIGIT:
            separators = mark.separators_to(other)
            widest = WIDEST_GAP_IN_HEIGHTS + FURTHER_ACROSS_A_DASH_IN_HEIGHTS * separators[_DASH]
            adjoins = passable * min(widest - mark.gap_to(other), 1)
            partings = zip(PARTING, separators, strict=True)
            if adjoins > 0 and not mark.stands_apart_from(other):
                yield _Link(to, adjoins, adjoins * math.prod([1 - a * b for a, b in partings]))
        passable *= 1 - other.presence
        if passable < FAINTEST_LINK:
            return
