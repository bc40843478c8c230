"""Finds the strings of digits in a row of slices that fit a country's form."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from zipsort.arrays import Array

MIN_PROBABILITY = 1e-4
BEAM = 5


class Spelling(NamedTuple):
    """One way to read a stretch: its probability, its digits, and the glyph of each digit."""

    probability: float
    code: str
    glyphs: tuple[int, ...]


@dataclass(frozen=True)
class Lattice:
    """Proposed glyphs between the borders of slices.

    Attributes:
        spans: Each glyph's (first border, last border).
        digits: Each glyph's ten probabilities.
        skips: Each slice's probability of being a stray mark that can be passed over.
        guesses: How many digits are tried for each glyph.
    """

    spans: Array
    digits: Array
    skips: Array
    guesses: int = 3

    @cached_property
    def digit_between(self) -> Array:
        """[i, j]: the probability that what lies between two borders is one digit."""
        matrix = np.zeros((len(self.skips) + 1,) * 2)
        matrix[self.spans[:, 0], self.spans[:, 1]] = self.digits.sum(axis=1)
        return matrix

    @cached_property
    def marks_between(self) -> Array:
        """[i, j]: the probability that nothing but stray marks lies between two borders."""
        cost = np.concatenate([[0], np.cumsum(-np.log(np.maximum(self.skips, 1e-12)))])
        return np.triu(np.exp(-np.abs(cost - cost[:, None])))

    def runs(self, longest: int) -> list[Array]:
        """[n][i, j]: the weight of all the ways to read n digits between two borders."""
        next_digit = self.marks_between @ self.digit_between
        runs = [self.marks_between, self.digit_between]
        while len(runs) <= longest:
            runs.append(runs[-1] @ next_digit)
        return runs

    def spell(self, start: int, end: int, choices: Sequence[str]) -> list[Spelling]:
        """The likeliest codes that fill a stretch, best first; ``choices`` limits each digit."""
        leaving = defaultdict(list)
        for glyph, (first, last) in enumerate(self.spans.tolist()):
            if first >= start and last <= end and self._guesses[glyph]:
                leaving[first].append((glyph, last))
        reached: dict[int, dict[str, Spelling]] = defaultdict(dict)
        reached[start][""] = Spelling(1.0, "", ())

        def offer(border: int, spelling: Spelling) -> None:
            rival = reached[border].get(spelling.code)
            if spelling.probability > (rival.probability if rival else MIN_PROBABILITY**2):
                reached[border][spelling.code] = spelling

        for border, skip in enumerate(self.skips[start:end].tolist(), start):
            for so_far, code, glyphs in _best_of_each_length(reached[border], len(choices)):
                if code and skip > MIN_PROBABILITY:
                    offer(border + 1, Spelling(so_far * skip, code, glyphs))
                for glyph, last in leaving[border]:
                    for digit, probability in self._guesses[glyph]:
                        if digit in choices[len(code)]:
                            offer(
                                last, Spelling(so_far * probability, code + digit, (*glyphs, glyph))
                            )
        whole = [found for found in reached[end].values() if len(found.code) == len(choices)]
        return sorted(whole, reverse=True)

    @cached_property
    def _guesses(self) -> list[list[tuple[str, float]]]:
        order = np.argsort(-self.digits, axis=1)[:, : self.guesses]
        return [
            [(str(digit), row[digit]) for digit in best if row[digit] > MIN_PROBABILITY]
            for best, row in zip(order.tolist(), self.digits.tolist(), strict=True)
        ]


def _best_of_each_length(spellings: dict[str, Spelling], length: int) -> list[Spelling]:
    kept, counts = [], [0] * (length + 1)
    for spelling in sorted(spellings.values(), reverse=True):
        size = len(spelling.code)
        counts[size] += 1
        if size < length and counts[size] <= BEAM:
            kept.append(spelling)
    return kept
