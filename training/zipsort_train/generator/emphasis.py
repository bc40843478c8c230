"""What people and forms add to a word or number: underlines, rings, frames, strokes of a pen."""

import cmath
import math
from collections.abc import Callable, Sequence

import numpy as np

from zipsort.arrays import Array
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.materials import grey, ink_colour, vary
from zipsort_train.generator.page import Colour, Page
from zipsort_train.generator.passages import Passage, some_passages
from zipsort_train.generator.strokes import curve_through

# Yellow, green, blue, pink and orange.
_HIGHLIGHTERS = (70, 245, 250), (110, 240, 130), (250, 215, 110), (200, 130, 250), (80, 180, 250)


def emphasise(page: Page, chance: Chance, share_of_codes: float, share_of_words: float) -> None:
    for passage in some_passages(page, chance, share_of_codes, share_of_words):
        chance.pick(_MARKS)(passage, chance)


def strike_out(page: Page, tokens: Sequence[int]) -> None:
    """Cancel a number, and perhaps the words beside it."""
    chance = page.chance
    if passage := Passage.of(page, tokens):
        before, after = (chance.scale(0.2, 10 if chance.maybe(0.5) else 1) for _ in range(2))
        pen = _pen(chance)
        for _ in range(chance.pick({1: 3, 2: 3, 3: 1})):
            first, last = 1j * chance.arrays.uniform(-0.25, 0.25, 2)
            knots = np.linspace(first - before, last + passage.length + after, 4)
            passage.draw(_freehand(knots, chance, 0.04), *pen)


def _pen(chance: Chance) -> tuple[Colour, float]:
    return ink_colour(chance, by_hand=True), chance.scale(0.04, 0.12)


def _freehand(knots: Array, chance: Chance, tremor: float) -> Array:
    points = np.column_stack([knots.real, knots.imag])
    curve: Array = curve_through(points + chance.arrays.normal(0, tremor, points.shape))[::7]
    drawn: Array = curve[:, 0] + 1j * curve[:, 1]
    return drawn


def _underline(passage: Passage, chance: Chance) -> None:
    pen, level, tremor = _pen(chance), chance.uniform(0.48, 0.8), chance.uniform(0, 0.05)
    for _ in range(chance.pick({1: 3, 2: 2})):
        ends = chance.gauss(0, 0.25), passage.length + chance.gauss(0, 0.3)
        passage.draw(_freehand(np.linspace(*ends, 4) + 1j * level, chance, tremor), *pen)
        level += chance.uniform(0.14, 0.3)


def _dotted_line(passage: Passage, chance: Chance) -> None:
    """As forms print it to write on."""
    pitch, level = chance.scale(0.15, 0.5), chance.uniform(0.3, 0.75)
    dash, pen = pitch * chance.pick({0.05: 2, 0.55: 1}), grey(chance.uniform(20, 130))
    width = chance.uniform(0.05, 0.09)
    for start in np.arange(-chance.uniform(0, 3), passage.length + chance.uniform(0, 3), pitch):
        passage.draw(start + np.array([0, dash]) + 1j * level, pen, width)


def _ring(passage: Passage, chance: Chance) -> None:
    turn = chance.uniform(0, math.tau) + np.linspace(0, math.tau * chance.uniform(0.9, 1.15), 12)
    reach, rise = passage.length / 2 + chance.uniform(0.3, 1), chance.uniform(0.85, 1.35)
    oval = (reach * np.cos(turn) + 1j * rise * np.sin(turn)) * cmath.rect(1, chance.gauss(0, 0.04))
    passage.draw(_freehand(oval + passage.length / 2, chance, 0.05), *_pen(chance))


def _frame(passage: Passage, chance: Chance) -> None:
    left, right = -chance.scale(0.1, 0.7), passage.length + chance.scale(0.1, 0.7)
    top, bottom = -1j * chance.uniform(0.6, 1.1), 1j * chance.uniform(0.6, 1.1)
    corners = np.array([left + top, right + top, right + bottom, left + bottom, left + top])
    tremor = chance.choice([0, 0.07])
    passage.draw(corners + chance.arrays.normal(0, tremor, (5, 2)) @ (1, 1j), *_pen(chance))


def _highlight(passage: Passage, chance: Chance) -> None:
    colour, width = vary(chance, chance.choice(_HIGHLIGHTERS), 10), chance.uniform(0.8, 1.6)
    ends = np.array([chance.gauss(0, 0.3), passage.length + chance.gauss(0, 0.3)])
    passage.draw(ends + 1j * chance.arrays.normal(0, 0.12, 2), colour, width)


_MARKS: dict[Callable[[Passage, Chance], None], float] = {
    _underline: 4,
    _dotted_line: 1.5,
    _ring: 2,
    _frame: 2,
    _highlight: 2,
}
