"""Finds the strings of digits in a row of slices or marks that fit a country's form."""

import string
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from zipsort.arrays import Array

MIN_SHARE_OF_WEIGHT = 5e-4
BEAM = 6
_MAX_COST = 50


class Spelling(NamedTuple):
    """One way to read a stretch: its probability, its digits, and the glyph of each digit."""

    probability: float
    code: str
    glyphs: tuple[int, ...]


_Path: TypeAlias = tuple[float, str, tuple[int, ...]]
"""A spelling that is not finished; a plain tuple is made several times as fast."""


@dataclass(frozen=True)
class Lattice:
    """Proposed glyphs between the borders of slices.

    Attributes:
        spans: Each glyph's (first border, last border).
        digits: Each glyph's ten probabilities.
        skips: Each slice's probability of being a stray mark that can be passed over.
    """

    spans: Array
    digits: Array
    skips: Array

    @cached_property
    def digit_between(self) -> Array:
        """[i, j]: the probability that what lies between two borders is one digit."""
        matrix = np.zeros((len(self.skips) + 1,) * 2)
        matrix[self.spans[:, 0], self.spans[:, 1]] = self.digits.sum(axis=1)
        return matrix

    @cached_property
    def marks_between(self) -> Array:
        """[i, j]: the probability that nothing but stray marks lies between two borders."""
        return passable(self.skips)

    def runs(self, longest: int) -> list[Array]:
        """[n][i, j]: the weight of all the ways to read n digits between two borders."""
        next_digit = self.marks_between @ self.digit_between
        runs = [self.marks_between, self.digit_between]
        while len(runs) <= longest:
            runs.append(runs[-1] @ next_digit)
        return runs

    def spell(self, start: int, end: int, choices: Sequence[str]) -> list[Spelling]:
        """The likeliest codes that fill a stretch, best first; ``choices`` limits each digit."""
        prospects = self._prospects(end, choices)
        floor = max(prospects[0][self.spans[:, 0] == start].sum() * MIN_SHARE_OF_WEIGHT, 1e-30)
        firsts, lasts = self.spans.T
        spellings, borders = [Spelling(1.0, "", ())], [start]
        for position, prospect in enumerate(prospects):
            passing = self._marks_before[borders] if position else (firsts == start)[None]
            arriving = passing * np.array([each.probability for each in spellings])[:, None]
            weights = (arriving[:, :, None] * prospect).ravel()
            steps = np.flatnonzero(weights > floor)
            longer: dict[tuple[str, int], Spelling] = {}
            for step in steps[np.argsort(-weights[steps], kind="stable")[: 2 * BEAM]].tolist():
                (before, glyph), digit = divmod(step // 10, len(firsts)), step % 10
                probability = arriving.item(before, glyph) * self.digits.item(glyph, digit)
                _, code, glyphs = spellings[before]
                found = Spelling(probability, f"{code}{digit}", (*glyphs, glyph))
                longer.setdefault((found.code, lasts.item(glyph)), found)
            spellings, borders = list(longer.values())[:BEAM], [last for _, last in longer][:BEAM]
        return spellings

    @cached_property
    def _marks_before(self) -> Array:
        return self.marks_between[:, self.spans[:, 0]]

    def _prospects(self, end: int, choices: Sequence[str]) -> list[Array]:
        """[position][glyph, digit]: the weight of all the ways on from there to the end."""
        ahead, prospects = np.arange(len(self.skips) + 1) == end, []
        for allowed in reversed(choices):
            prospects.append(self.digits * _allowed(allowed) * ahead[self.spans[:, 1], None])
            leaving = np.bincount(self.spans[:, 0], prospects[-1].sum(axis=1), len(ahead))
            ahead = self.marks_between @ leaving
        return prospects[::-1]


def passable(skips: Array) -> Array:
    """[i, j]: the probability that all the marks from i up to j can be passed over."""
    cost = np.concatenate([[0], np.cumsum(-np.log(np.maximum(skips, 1e-12)))])
    ahead = cost - cost[:, None]
    # Tinier numbers would end as denormal floats, which slow every product.
    probability: Array = np.exp(-ahead.clip(0, _MAX_COST)) * np.tri(len(cost), dtype=bool).T
    return probability


def spell_marks(
    digits: Array, skips: Sequence[float], marks: range, choices: Sequence[str]
) -> list[Spelling]:
    """The likeliest codes from the first to the last of ``marks``, where each is a whole glyph.

    Each mark has ten probabilities in ``digits``, and that of being nothing in ``skips``.
    """
    options = [
        sorted(zip(row, string.digits, strict=True), reverse=True)
        for row in digits[marks.start : marks.stop].tolist()
    ]
    passes = [0, *skips[marks.start + 1 : marks.stop - 1], 0][: len(marks)]
    prospects = _best_prospects(options, passes, choices)
    floor = MIN_SHARE_OF_WEIGHT * prospects[0][0]
    paths: list[_Path] = [(1.0, "", ())]
    for mark, likeliest, skip, ahead in zip(marks, options, passes, prospects[1:], strict=True):
        longer = [(p * skip, code, glyphs) for p, code, glyphs in paths if skip * ahead[len(code)]]
        for before, code, glyphs in paths:
            for p, digit in likeliest:
                if before * p * ahead[len(code) + 1] <= floor:
                    break
                if digit in choices[len(code)]:
                    longer.append((before * p, code + digit, (*glyphs, mark)))
        paths = _likeliest(longer, ahead, floor) if len(longer) > 1 else longer
    return sorted(map(Spelling._make, paths), reverse=True)


def _best_prospects(
    options: list[list[tuple[float, str]]], passes: list[float], choices: Sequence[str]
) -> list[list[float]]:
    """[mark][digits so far]: the probability of the likeliest way on from there to the end."""
    spare = len(options) - len(choices)
    prospects = [[0.0] * len(choices) + [1.0, 0.0]]
    for mark in reversed(range(len(options))):
        ahead, ways = prospects[-1], [0.0] * (len(choices) + 2)
        for at in range(max(mark - spare, 0), min(mark + 1, len(choices))):
            top = next(p for p, digit in options[mark] if digit in choices[at])
            ways[at] = max(top * ahead[at + 1], passes[mark] * ahead[at])
        prospects.append(ways)
    return prospects[::-1]


def _likeliest(paths: list[_Path], ahead: list[float], floor: float) -> list[_Path]:
    """Ways to spell one code add up, under the likeliest one's glyphs."""
    kept: dict[str, _Path] = {}
    for promise, (probability, code, glyphs) in sorted(
        [(path[0] * ahead[len(path[1])], path) for path in paths], reverse=True
    ):
        if code in kept:
            kept[code] = kept[code][0] + probability, code, kept[code][2]
        elif len(kept) < BEAM and promise > floor:
            kept[code] = probability, code, glyphs
    return list(kept.values())


@cache
def _allowed(digits: str) -> Array:
    return np.array([str(digit) in digits for digit in range(10)])
