"""Draws from examples of unlike lengths that are stored end to end."""

from collections.abc import Iterator

import numpy as np

from zipsort.arrays import Array
from zipsort_train.generator.chance import Chance


class Stock:
    """Knows where each example lies, from their lengths."""

    def __init__(self, lengths: Array) -> None:
        self._bounds = np.concatenate([[0], np.cumsum(lengths)])

    def draw(self, chance: Chance, length: int) -> Iterator[tuple[int, int]]:
        """The start and end of one after another, until they make up the length."""
        while length > 0:
            index = chance.randrange(len(self._bounds) - 1)
            start, end = self._bounds[index : index + 2].tolist()
            yield start, end
            length -= end - start
