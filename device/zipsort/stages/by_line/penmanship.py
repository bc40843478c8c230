"""Lets the digits of one number speak for each other, as one hand wrote them all.

A hooked stroke may be a 1 or a 7. It is likelier a 7 if it looks like the number's plain 7, or
unlike its plain 1, or if the other digits are of a school that gives a 1 no hook.
"""

import string
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from zipsort.arrays import Array
from zipsort.model.classifier import softmax

SHAPES, HABITS = 24, 8
# For each portrait. Stored proofreaders keep to this order; an older one stops after the digits.
ANSWERS = (*string.digits, "likeness", *["shape"] * SHAPES, *["habit"] * HABITS)
ANSWERS += ("sway",) * (10 * HABITS)
_BORDERS = [0, *map(ANSWERS.index, ("likeness", "shape", "habit", "sway")), len(ANSWERS)]


@dataclass(frozen=True)
class Penmanship:
    """The proofreader's answers for some portraits, in their parts.

    Attributes:
        alone: The logits of each one's ten digits, by itself.
        likeness, shapes: The log odds that two are the same digit gain the likeness of each, and
            the product of their shapes.
        habits: What each tells of its writer.
        sways: [portrait, digit, habit]: how far its writer's habits move its logits.
        mates: [i, j]: the probability that j is another digit of i's number.
    """

    alone: Array
    likeness: Array
    shapes: Array
    habits: Array
    sways: Array
    mates: Array

    @classmethod
    def of(cls, answers: Array, mates: Array) -> "Penmanship":
        whole = np.zeros((len(answers), len(ANSWERS)), answers.dtype)
        whole[:, : answers.shape[1]] = answers
        alone, likeness, shapes, habits, sways = (whole[:, a:b] for a, b in pairwise(_BORDERS))
        return cls(alone, likeness, shapes, habits, sways.reshape(-1, 10, HABITS), mates)

    @cached_property
    def chances(self) -> Array:
        return softmax(self.alone)

    @cached_property
    def resemblance(self) -> Array:
        """[i, j]: the log odds that the look of a mate lends to their being the same digit."""
        log_odds: Array = self.shapes @ self.shapes.T + self.likeness + self.likeness.T
        return log_odds * self.mates

    @cached_property
    def namesakes(self) -> Array:
        """[i, digit]: how many of its mates are that digit, but at least one."""
        count: Array = np.maximum(self.mates @ self.chances, 1)
        return count

    @cached_property
    def by_shape(self) -> Array:
        """[i, digit]: its mean resemblance to those of its mates that are that digit."""
        logits: Array = self.resemblance @ self.chances / self.namesakes
        return logits

    @cached_property
    def witnesses(self) -> Array:
        """[i, j]: j's share in what is known of i's writer. Few mates tell little."""
        shares: Array = self.mates / (self.mates.sum(axis=1, keepdims=True) + 1)
        return shares

    @property
    def in_company(self) -> Array:
        """The logits of each one's ten digits, now knowing its mates."""
        by_habit = np.einsum("idh,ih->id", self.sways, self.witnesses @ self.habits)
        logits: Array = self.alone + self.by_shape + by_habit
        return logits
