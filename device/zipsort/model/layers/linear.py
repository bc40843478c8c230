"""Float layers that weigh and add: scaling, full connections and sparse ones."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from zipsort.arrays import Array
from zipsort.model.layers.base import Layer


@dataclass(frozen=True, eq=False)
class Scale(Layer):
    """``(rows - means) * gains``: the step from integers to float32."""

    name: ClassVar[str] = "scale"
    means: Array
    gains: Array

    def apply(self, rows: Array) -> Array:
        scaled: Array = (rows.astype(np.float32) - self.means) * self.gains
        return scaled


@dataclass(frozen=True, eq=False)
class Linear(Layer):
    """``rows @ weights + bias``, then a rectifier or nothing."""

    name: ClassVar[str] = "linear"
    weights: Array
    bias: Array
    rectified: bool = False

    def apply(self, rows: Array) -> Array:
        sums: Array = rows @ self.weights + self.bias
        return np.maximum(sums, 0) if self.rectified else sums


@dataclass(frozen=True, eq=False)
class Sparse(Layer):
    """Each run of neighbouring inputs feeds only its own rectified units.

    ``weights`` is (groups, inputs a group, units a group), so absent connections are neither
    stored nor computed. Zeros fill up the last group.
    """

    name: ClassVar[str] = "sparse"
    weights: Array
    bias: Array

    def grouped(self, rows: Array) -> Array:
        """The rows as (groups, rows, inputs a group)."""
        groups, width, _ = self.weights.shape
        if missing := groups * width - rows.shape[1]:
            rows = np.pad(rows, ((0, 0), (0, missing)))
        return rows.reshape(len(rows), groups, width).transpose(1, 0, 2)

    def apply(self, rows: Array) -> Array:
        sums = (self.grouped(rows) @ self.weights).transpose(1, 0, 2).reshape(len(rows), -1)
        levels: Array = np.maximum(sums + self.bias, 0)
        return levels
