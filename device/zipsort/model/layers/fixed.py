"""The fixed-point layer: uint8 in, int8 weights, int32 sums."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from zipsort.arrays import Array
from zipsort.model.layers.base import Layer

_EXACT_IN_FLOAT32 = 1 << 24


@dataclass(frozen=True, eq=False)
class FixedDense(Layer):
    """``rows @ weights + bias``.

    With ``divisors`` the sums are divided and clamped to uint8 for the next layer, which is
    also the rectifier. Without, the int32 sums are the network's scores. Where a convolution
    leaves several cells in a row, each becomes a row of its own.
    """

    name: ClassVar[str] = "fixed-dense"
    weights: Array
    bias: Array
    divisors: Array | None = None

    @cached_property
    def _blas_weights(self) -> Array:
        # numpy has no BLAS for integers, but floats hold small whole sums exactly.
        largest_sum = 255 * np.abs(self.weights.astype(np.int64)).sum(axis=0).max()
        return self.weights.astype(np.float32 if largest_sum < _EXACT_IN_FLOAT32 else np.float64)

    def apply(self, rows: Array) -> Array:
        weights, rows = self._blas_weights, rows.reshape(-1, len(self.weights))
        sums: Array = (rows.astype(weights.dtype) @ weights).astype(np.int32) + self.bias
        if self.divisors is None:
            return sums
        levels: Array = np.minimum(np.maximum(sums, 0) // self.divisors, 255).astype(np.uint8)
        return levels
