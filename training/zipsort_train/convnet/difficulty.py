"""Spends training on what a network has yet to learn."""

import numpy as np

from zipsort.arrays import Array
from zipsort_train.generator.chance import Chance

# As errors, where a digit that is surely misread has 1.
LEAST_DIFFICULTY, FIRST_DIFFICULTY = 0.06, 0.5
WEIGHT_OF_THE_PAST = 0.35
STEPS_A_REVIEW = 200


class Difficulties:
    """Of each example. Most are soon learnt; they are then drawn seldom, and count for more."""

    def __init__(self, examples: int) -> None:
        self._levels = np.full(examples, FIRST_DIFFICULTY)
        self._errors, self._bounds = self._levels * np.nan, np.cumsum(self._levels)

    def draw(self, chance: Chance) -> int:
        return int(self._bounds.searchsorted(chance.uniform(0, self._bounds[-1])))

    def frequency(self, examples: Array) -> Array:
        """How often each is drawn, where the average one has 1."""
        times: Array = self._levels[examples] * len(self._bounds) / self._bounds[-1]
        return times.astype(np.float32)

    def note(self, examples: Array, errors: Array) -> None:
        # The greatest is the same in whatever order the threads come.
        np.fmax.at(self._errors, examples, errors)

    def review(self, step: int, _loss: float) -> None:
        """Every so many steps, let the errors since the last time change the difficulties."""
        if step % STEPS_A_REVIEW:
            return
        is_seen = ~np.isnan(self._errors)
        past, present = self._levels[is_seen] ** 2, self._errors[is_seen] ** 2
        mean_square = WEIGHT_OF_THE_PAST * past + (1 - WEIGHT_OF_THE_PAST) * present
        self._levels[is_seen] = np.sqrt(mean_square).clip(LEAST_DIFFICULTY)
        self._errors[:], self._bounds = np.nan, np.cumsum(self._levels)
