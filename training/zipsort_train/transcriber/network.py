"""The transcriber in floating point: its shape, its answers and their gradients."""

from dataclasses import dataclass
from itertools import product
from typing import ClassVar, NamedTuple, TypeAlias

import numpy as np

from zipsort.arrays import Array
from zipsort.model.layers import Linear
from zipsort.model.layers.convolution import Sliding
from zipsort.stages.by_line.alphabet import ANSWERS, CHARACTERS
from zipsort.vision.tape import FRAME_PX, ROWS, STEP_PX

OUTPUTS = ANSWERS * (STEP_PX // FRAME_PX)
FULL_INK = 128  # The level that the network takes as 1.


class Kernel(NamedTuple):
    taps: int
    cells: int
    channels: int
    strides: tuple[int, int] = (1, 1)
    spacing: int = 1


# Five layers narrow the tape to one cell; two more look two digit heights to either side.
KERNELS = (
    Kernel(6, 6, 32, (2, 2)),
    Kernel(4, 4, 64, (2, 2)),
    Kernel(3, 3, 96),
    Kernel(3, 3, 112, (1, 2)),
    Kernel(3, 2, 192),
    Kernel(3, 1, 160, spacing=2),
    Kernel(3, 1, 128, spacing=4),
)


@dataclass(frozen=True, eq=False)
class Convolution(Sliding):
    """A rectified convolution in float32."""

    name: ClassVar[str] = "convolution"

    @property
    def matrix(self) -> Array:
        return self.weights.reshape(-1, len(self.bias))

    def apply(self, rows: Array) -> Array:
        return self.levels(self.patches(rows))

    def levels(self, patches: Array) -> Array:
        sums: Array = patches @ self.matrix
        sums += self.bias
        return np.maximum(sums, 0, out=sums).reshape(-1, self.height_out * len(self.bias))

    def blame(self, errors: Array) -> Array:
        """Pass the errors of its sums, one row a place, back to its input."""
        taps, cells, channels, _ = self.weights.shape
        shares = (errors @ self.matrix.T).reshape(-1, self.height_out, taps, cells * channels)
        (along, across), length = self.strides, len(shares) * self.strides[0]
        padded = np.zeros((length + 2 * self.padding, self.height * channels), np.float32)
        for tap, place in product(range(taps), range(self.height_out)):
            rows = padded[tap * self.spacing :: along][: len(shares)]
            rows[:, place * across * channels :][:, : cells * channels] += shares[:, place, tap]
        return padded[self.padding : self.padding + length]


Traces: TypeAlias = list[tuple[Array, Array]]
"""Each convolution's patches and levels."""


@dataclass(frozen=True)
class Transcriber:
    """Convolutions and the layer that answers. Training changes their arrays in place."""

    convolutions: list[Convolution]
    head: Linear

    @classmethod
    def untrained(cls, random: np.random.Generator) -> "Transcriber":
        convolutions, height, channels = [], ROWS, 1
        for taps, cells, outputs, strides, spacing in KERNELS:
            weights = random.standard_normal((taps, cells, channels, outputs), np.float32)
            weights *= (2 / (taps * cells * channels)) ** 0.5
            bias = np.zeros(outputs, np.float32)
            convolutions.append(Convolution(weights, bias, height, strides, spacing))
            height, channels = convolutions[-1].height_out, outputs
        rarity = np.array([-5 * (name in set(CHARACTERS)) for name in OUTPUTS], np.float32)
        return cls(convolutions, Linear(np.zeros((channels, len(OUTPUTS)), np.float32), rarity))

    @property
    def parameters(self) -> list[Array]:
        layers = [(each.matrix, each.bias) for each in self.convolutions]
        return [
            values for layer in (*layers, (self.head.weights, self.head.bias)) for values in layer
        ]

    def forward(self, tape: Array) -> tuple[Array, Traces]:
        """The ANSWERS of each frame, and what ``gradients`` needs."""
        rows, traces = tape * np.float32(1 / FULL_INK), []
        for layer in self.convolutions:
            patches = layer.patches(rows)
            rows = layer.levels(patches)
            traces.append((patches, rows))
        return self.head.apply(rows).reshape(-1, len(ANSWERS)), traces

    def gradients(self, traces: Traces, errors: Array) -> list[Array]:
        """For each of the parameters, from the loss's derivative by each answer."""
        errors = errors.reshape(-1, len(OUTPUTS))
        gradients = [traces[-1][1].T @ errors, errors.sum(axis=0)]
        errors = errors @ self.head.weights.T
        for layer, (patches, levels) in zip(self.convolutions[::-1], traces[::-1], strict=True):
            errors = (errors * (levels > 0)).reshape(len(patches), -1)
            gradients[:0] = patches.T @ errors, np.ones(len(errors), np.float32) @ errors
            if layer is not self.convolutions[0]:
                errors = layer.blame(errors)
        return gradients
