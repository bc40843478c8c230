"""Finds words and numbers on a finished page, so that something can be done to them."""

import cmath
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import cv2
import numpy as np

from zipsort.arrays import Array
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.page import Colour, Page

MIN_TOKENS_OF_A_WORD = 3


@dataclass(frozen=True)
class Passage:
    """Characters side by side. Points are x + iy, in heights from the middle of its left end."""

    page: Page
    tokens: Sequence[int]
    origin: complex
    step: complex
    length: float

    @classmethod
    def of(cls, page: Page, tokens: Sequence[int]) -> Passage | None:
        """None if they are off the page, or covered."""
        ink = cv2.findNonZero(cv2.inRange(page.owners, np.array(tokens[0]), np.array(tokens[-1])))
        if ink is None:
            return None
        first = page.tokens[tokens[0]]
        middle, step = complex(*first.middle), cmath.rect(first.size, first.angle)
        along = ((ink.reshape(-1, 2) @ (1, 1j) - middle) / step).real
        return cls(page, tokens, middle + along.min() * step, step, float(np.ptp(along)))

    def on_page(self, points: Array) -> Array:
        """As rows of x and y, in pixels."""
        path = self.origin + self.step * points
        return np.column_stack([path.real, path.imag])

    def draw(self, points: Array, colour: Colour, width: float) -> None:
        self.page.rule(self.on_page(points), colour, width * abs(self.step))


def some_passages(
    page: Page, chance: Chance, share_of_codes: float, share_of_words: float
) -> Iterator[Passage]:
    """Other words too, or the ranker would take what is done to them for a sign of the code."""
    chosen = [code for code in page.codes if chance.maybe(share_of_codes)]
    chosen += [word for word in _words(page) if chance.maybe(share_of_words)]
    for tokens in chosen:
        if not page.tokens[tokens[0]].boxed and (passage := Passage.of(page, tokens)):
            yield passage


def _words(page: Page) -> list[list[int]]:
    runs = groupby(enumerate(page.tokens), lambda each: (each[1].middle, each[1].text.isspace()))
    words = [[index for index, _ in run] for _, run in runs]
    return [word for word in words if len(word) >= MIN_TOKENS_OF_A_WORD]
