"""The fixed-point convolution: uint8 in and out, 7-bit weights, int32 sums."""

from dataclasses import dataclass, field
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
        length: If given, each row is a whole tape of this length, and nothing is padded.
    """

    weights: Array
    bias: Array
    height: int
    strides: tuple[int, int]
    spacing: int
    length: int | None = field(default=None, kw_only=True)

    @property
    def reach(self) -> int:
        return (len(self.weights) - 1) * self.spacing + 1

    @property
    def padding(self) -> int:
        """Rows of zeros at either end."""
        return 0 if self.length else (self.reach - self.strides[0]) // 2

    @property
    def height_out(self) -> int:
        return int(self.height - self.weights.shape[1]) // self.strides[1] + 1

    @property
    def length_out(self) -> int | None:
        return self.length and (self.length - self.reach) // self.strides[0] + 1

    @property
    def outputs(self) -> int:
        """The length of a row that it gives."""
        return (self.length_out or 1) * self.height_out * len(self.bias)

    def patches(self, rows: Array) -> Array:
        """What lies under the kernel in each of its places, one float32 row a place."""
        taps, cells, channels, _ = self.weights.shape
        tapes = self._tapes(rows)
        (along, across), (tape, row, value) = self.strides, tapes.strides
        places = len(tapes), self.length_out or len(rows) // along, self.height_out
        steps = tape, along * row, across * channels * value, self.spacing * row, value
        patches = as_strided(tapes, (*places, taps, cells * channels), steps)
        return patches.reshape(-1, taps * cells * channels)

    def _tapes(self, rows: Array) -> Array:
        if self.length:
            return np.ascontiguousarray(rows, np.float32).reshape(len(rows), self.length, -1)
        padded = np.zeros((1, len(rows) + 2 * self.padding, rows.shape[1]), np.float32)
        padded[0, self.padding : self.padding + len(rows)] = rows
        return padded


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
        return levels.reshape(-1, self.outputs)
