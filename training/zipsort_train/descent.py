"""Gradient descent, for the networks that scikit-learn cannot fit. Arrays change in place."""

import numpy as np

from zipsort.arrays import Array

_MOMENTUM, _MEMORY = 0.9, 0.999
# A quintic that drives every singular value near 1 in five rounds (Jordan et al., "Muon", 2024).
_QUINTIC, _ROUNDS = (3.4445, -4.775, 2.0315), 5


class Adam:
    """Moves each value by about the rate, whatever the size of its gradient."""

    def __init__(self, values: Array) -> None:
        self._values, self._steps = values, 0
        self._mean, self._square = np.zeros_like(values), np.zeros_like(values)

    def step(self, gradient: Array, rate: float) -> None:
        self._steps += 1
        rate *= (1 - _MEMORY**self._steps) ** 0.5 / (1 - _MOMENTUM**self._steps)
        self._mean += (1 - _MOMENTUM) * (gradient - self._mean)
        self._square += (1 - _MEMORY) * (gradient * gradient - self._square)
        self._values -= rate * self._mean / (np.sqrt(self._square) + 1e-6)


class Muon:
    """Moves a matrix equally far in each of its gradient's directions, and lets it decay.

    Rare patterns are then learnt as soon as common ones.
    """

    def __init__(self, values: Array, decay: float) -> None:
        self._values, self._decay, self._mean = values, decay, np.zeros_like(values)

    def step(self, gradient: Array, rate: float) -> None:
        self._mean += (1 - _MOMENTUM) * (gradient - self._mean)
        ahead = self._mean + (1 - _MOMENTUM) * (gradient - self._mean)
        self._values *= 1 - rate * self._decay
        self._values -= rate * _orthogonal(ahead)


def _orthogonal(matrix: Array) -> Array:
    linear, cubic, quintic = _QUINTIC
    result: Array = matrix / (np.linalg.norm(matrix) + np.float32(1e-9))
    for _ in range(_ROUNDS):
        gram = result.T @ result
        result = linear * result + result @ (cubic * gram + quintic * (gram @ gram))
    return result
