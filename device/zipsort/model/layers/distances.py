"""Float layers that compare a row with stored examples, centres or subspaces."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from zipsort.arrays import Array
from zipsort.model.layers.base import Layer

# Rows have a variance of 1, so this is well above float32's noise in a squared distance.
LEAST_SQUARED_DISTANCE = 1e-3


@dataclass(frozen=True, eq=False)
class Distances(Layer):
    """The squared Euclidean distance to each centre.

    With ``masks``, each centre heeds only the columns in which its mask is 1. With ``groups``,
    the row's last column is a count, ``group_of_count`` names its group, and the centres of
    other groups are ``detour`` farther off.
    """

    name: ClassVar[str] = "distances"
    centres: Array
    masks: Array | None = None
    groups: Array | None = None
    group_of_count: Array | None = None
    detour: float = 0.0

    @cached_property
    def expansion(self) -> tuple[Array, Array]:
        """The weights and bias that give ``|c|² - 2 x·c`` as one matrix product."""
        centres = self.centres if self.masks is None else self.centres * self.masks
        return np.ascontiguousarray(-2 * centres.T), np.square(centres).sum(axis=1)

    def apply(self, rows: Array) -> Array:
        weights, bias = self.expansion
        points = rows[:, : len(weights)]
        squares = np.square(points)
        distances: Array = points @ weights
        distances += bias
        distances += squares.sum(1, keepdims=True) if self.masks is None else squares @ self.masks.T
        if self.groups is not None and self.group_of_count is not None:
            own = self.group_of_count[rows[:, -1:].astype(np.int64)]
            distances += (own != self.groups) * np.float32(self.detour)
        return np.maximum(distances, 0, out=distances)


@dataclass(frozen=True, eq=False)
class Kernel(Layer):
    """A Gaussian of each squared distance, or with ``exponential`` a decay of its root."""

    name: ClassVar[str] = "kernel"
    sharpness: Array
    exponential: bool = False

    def apply(self, rows: Array) -> Array:
        likeness: Array = np.exp((np.sqrt(rows) if self.exponential else rows) * -self.sharpness)
        return likeness


@dataclass(frozen=True, eq=False)
class Nearest(Layer):
    """Scores each class by the mean of its ``neighbours`` smallest squared distances.

    The columns stand class by class, ``counts`` to each. The score is minus the mean's log.
    """

    name: ClassVar[str] = "nearest"
    counts: Array
    neighbours: int = 1

    def apply(self, rows: Array) -> Array:
        means = [
            np.partition(own, min(self.neighbours, own.shape[1]) - 1)[:, : self.neighbours].mean(1)
            if self.neighbours > 1
            else own.min(axis=1)
            for own in np.split(rows, np.cumsum(self.counts)[:-1], axis=1)
        ]
        return _closeness(np.stack(means, axis=1))


@dataclass(frozen=True, eq=False)
class Subspaces(Layer):
    """Scores each class by minus the log of the squared distance to its affine subspace.

    ``means`` is (classes, inputs); ``axes`` is (classes, inputs, dimensions), orthonormal or 0.
    """

    name: ClassVar[str] = "subspaces"
    means: Array
    axes: Array

    def apply(self, rows: Array) -> Array:
        offsets = rows - self.means[:, None]
        residuals = np.square(offsets).sum(axis=2) - np.square(offsets @ self.axes).sum(axis=2)
        return _closeness(np.maximum(residuals.T, 0))


def _closeness(squared_distances: Array) -> Array:
    scores: Array = -np.log(squared_distances + np.float32(LEAST_SQUARED_DISTANCE))
    return scores
