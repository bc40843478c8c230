"""Guu and Peikari's networks, trained by back-propagation.

scikit-learn can only mask a full layer. Here absent connections do not exist, in training too.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, ClassVar

import numpy as np
from scipy.special import softmax
from tqdm import tqdm

from zipsort.arrays import Array
from zipsort.model.layers import Linear, Sparse
from zipsort_train.classifiers.base import Fitted, Learner, Task

_BATCH = 128
_MIN_STEPS = 100
_NEGLIGIBLE = 1e-20
_MOMENTUM, _SQUARE_MOMENTUM, _EPSILON = 0.9, 0.999, 1e-6


@dataclass(frozen=True, kw_only=True)
class _Backpropagation(Learner):
    """Cross-entropy and Adam.

    Attributes:
        rate: The first step size; it falls evenly to 0.
        decay: How strongly the weights shrink.
        dropout: The share of the inputs that each step hides.
    """

    gives_probabilities: ClassVar[bool] = True
    epochs: Annotated[int, 1, 1000] = 75
    rate: Annotated[float, 1e-5, 1] = 0.01
    decay: Annotated[float, 0, 1] = 0.1
    dropout: Annotated[float, 0, 0.9] = 0.3

    def train(self, task: Task, groups: int, units: int, second: int) -> Fitted:
        random, inputs = task.random, task.rows.shape[1]
        groups = min(groups, inputs)

        def weights(*shape: int) -> Array:
            return random.normal(0, shape[-2] ** -0.5, shape).astype(np.float32)

        sizes = [size for size in (groups * units, second, len(task.classes)) if size]
        first = Sparse(weights(groups, -(-inputs // groups), units), np.zeros(sizes[0], np.float32))
        rest = [
            Linear(weights(*shape), np.zeros(shape[1], np.float32), rectified=after > 0)
            for after, shape in zip(range(len(sizes) - 2, -1, -1), pairwise(sizes), strict=True)
        ]
        # The rows' variances sum to 1, and the rate suits inputs of about half a unit each.
        gain = np.float32(inputs**0.5 / 2)
        self._descend(first, rest, task.rows * gain, task.labels, random)
        exported = (Sparse(first.weights * gain, first.bias), *rest)
        return Fitted(exported, lambda rows: _levels(first, rest, rows * gain)[-1])

    def _descend(
        self,
        first: Sparse,
        rest: list[Linear],
        rows: Array,
        labels: Array,
        random: np.random.Generator,
    ) -> None:
        """Change the layers' arrays in place."""
        layers: list[Sparse | Linear] = [first, *rest]
        arrays = [array for layer in layers for array in (layer.weights, layer.bias)]
        means, squares = ([np.zeros_like(array) for array in arrays] for _ in range(2))
        batches = -(-len(rows) // _BATCH)
        steps = max(self.epochs * batches, _MIN_STEPS)
        for step in tqdm(range(steps), "fitting", disable=None, leave=False):
            if step % batches == 0:
                order = np.array_split(random.permutation(len(rows)), batches)
                # A dead unit's averages decay into denormal floats, which are very slow.
                for average in (*means, *squares):
                    average[np.abs(average) < _NEGLIGIBLE] = 0
            batch = order[step % batches]
            rate = self.rate * (1 - step / steps)
            warm_up = (1 - _SQUARE_MOMENTUM ** (step + 1)) ** 0.5 / (1 - _MOMENTUM ** (step + 1))
            shown = rows[batch] / np.float32(1 - self.dropout)
            shown *= random.random(shown.shape, np.float32) >= self.dropout
            slopes = gradients(first, rest, shown, labels[batch])
            for array, slope, mean, square in zip(arrays, slopes, means, squares, strict=True):
                mean += (1 - _MOMENTUM) * (slope - mean)
                square += (1 - _SQUARE_MOMENTUM) * (slope * slope - square)
                array *= 1 - rate * self.decay
                array -= rate * warm_up * mean / (np.sqrt(square) + _EPSILON)


@dataclass(frozen=True, kw_only=True)
class SparseLearner(_Backpropagation):
    """``inputs:(groups × units):second:classes``. With ``second=0`` that layer is left out."""

    name: ClassVar[str] = "sparse"
    groups: Annotated[int, 1, 256] = 32
    units: Annotated[int, 1, 256] = 10
    second: Annotated[int, 0, 1024] = 32

    def fit(self, task: Task) -> Fitted:
        return self.train(task, self.groups, self.units, self.second)


@dataclass(frozen=True, kw_only=True)
class FullLearner(_Backpropagation):
    """One fully connected layer of ``hidden`` units."""

    name: ClassVar[str] = "full"
    hidden: Annotated[int, 1, 4096] = 100

    def fit(self, task: Task) -> Fitted:
        return self.train(task, 1, self.hidden, 0)


def gradients(first: Sparse, rest: list[Linear], rows: Array, labels: Array) -> list[Array]:
    """Of the mean cross-entropy, for each layer's weights and then its bias."""
    *levels, logits = _levels(first, rest, rows)
    blame = softmax(logits, axis=1)
    blame[np.arange(len(rows)), labels] -= 1
    blame /= len(rows)
    slopes: list[Array] = []
    for layer, below in zip(rest[::-1], levels[::-1], strict=True):
        slopes[:0] = below.T @ blame, blame.sum(axis=0)
        blame = (blame @ layer.weights.T) * (below > 0)
    by_group = blame.reshape(len(rows), len(first.weights), -1).transpose(1, 0, 2)
    return [first.grouped(rows).transpose(0, 2, 1) @ by_group, blame.sum(axis=0), *slopes]


def _levels(first: Sparse, rest: list[Linear], rows: Array) -> list[Array]:
    levels = [first.apply(rows)]
    for layer in rest:
        levels.append(layer.apply(levels[-1]))
    return levels
