"""The fixed-point convolution: uint8 in and out, 7-bit weights, int32 sums."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from numpy.lib.stride_tricks import as_strided

from zipsort.arrays import Array
from zipsort.model.layers.base import Layer


@dataclass(frozen=True, eq=False)
class Sliding(Layer):
    """A kernel that slides along a tape, whose rows each hold ``height`` cells of channels.

    The tape is padded with zeros along its length, and not across.

    Attributes:
        weights: (taps along, cells across, channels in, channels out).
        strides: Along and across.
        spacing: Rows from one tap to the next.
    """

    weights: Array
    bias: Array
    height: int
    strides: tuple[int, int]
    spacing: int

    @property
    def padding(self) -> int:
        """Rows of zeros at either end."""
        return ((len(self.weights) - 1) * self.spacing + 1 - self.strides[0]) // 2

    @property
    def height_out(self) -> int:
        return int(self.height - self.weights.shape[1]) // self.strides[1] + 1

    def patches(self, rows: Array) -> Array:
        """What lies under the kernel in each of its places, one float32 row a place."""
        taps, cells, channels, _ = self.weights.shape
        padded = np.zeros((len(rows) + 2 * self.padding, rows.shape[1]), np.float32)
        padded[self.padding : self.padding + len(rows)] = rows
        (along, across), (row, value) = self.strides, padded.strides
        shape = len(rows) // along, self.height_out, taps, cells * channels
        steps = along * row, across * channels * value, self.spacing * row, value
        return as_strided(padded, shape, steps).reshape(-1, taps * cells * channels)


@dataclass(frozen=True, eq=False)
class FixedConvolution(Sliding):
    """The sums are shifted right, rounded half to even and clamped, which also rectifies them."""

    name: ClassVar[str] = "fixed-convolution"
    shifts: Array

    @cached_property
    def _blas_operands(self) -> tuple[Array, Array]:
        # The sums stay below 2^24 and the scales are powers of two, so float32 is exact.
        scales = 0.5 ** self.shifts.astype(np.float64)
        weights = self.weights.reshape(-1, len(scales)) * scales
        return weights.astype(np.float32), (self.bias * scales).astype(np.float32)

    def apply(self, rows: Array) -> Array:
        weights, bias = self._blas_operands
        sums = self.patches(rows) @ weights
        sums += bias
        levels: Array = np.rint(sums, out=sums).clip(0, 255, out=sums).astype(np.uint8)
        return levels.reshape(len(rows) // self.strides[0], -1)
