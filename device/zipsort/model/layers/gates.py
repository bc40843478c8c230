"""The gates of a decision tree, as a layer."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from zipsort.arrays import Array
from zipsort.model.layers.base import Layer


@dataclass(frozen=True, eq=False)
class Gates(Layer):
    """Multiplies the chances along each class's path from the root, as a sum of logs.

    The inputs are the logits of the tree's forks, ``ways`` to each fork. ``paths`` is
    (inputs, classes), with a 1 wherever a class's path takes that way.
    """

    name: ClassVar[str] = "gates"
    paths: Array
    ways: int

    def apply(self, rows: Array) -> Array:
        forks = rows.reshape(len(rows), -1, self.ways)
        forks = forks - forks.max(axis=2, keepdims=True)
        logs = forks - np.log(np.exp(forks).sum(axis=2, keepdims=True))
        scores: Array = logs.reshape(rows.shape) @ self.paths
        return scores
