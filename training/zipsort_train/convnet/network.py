"""A convolutional network in floating point: its shape, its answers and their gradients."""

from dataclasses import dataclass
from itertools import product
from typing import ClassVar, NamedTuple

import numpy as np

from zipsort.arrays import Array
from zipsort.model.layers import Linear
from zipsort.model.layers.convolution import Sliding

FULL_INK = 128  # The level that the network takes as 1.


class Kernel(NamedTuple):
    taps: int
    cells: int
    channels: int
    strides: tuple[int, int] = (1, 1)
    spacing: int = 1


@dataclass(frozen=True, kw_only=True)
class Design:
    """What a network takes, is made of and answers.

    Attributes:
        height, length: Of the ink, as for ``Sliding``.
        kernels: The outputs are given for each cell that they leave of the ink.
        rare: The outputs that begin by saying no.
        script: The shipped model whose mail it reads.
    """

    recipe: str
    height: int
    length: int | None = None
    kernels: tuple[Kernel, ...]
    outputs: tuple[str, ...]
    rare: frozenset[str] = frozenset()
    script: str | None = None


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
        return np.maximum(sums, 0, out=sums).reshape(-1, self.outputs)

    def blame(self, errors: Array) -> Array:
        """Pass the errors of its sums, one row a place, back to its input."""
        taps, cells, channels, _ = self.weights.shape
        (along, across), steps = self.strides, self.length_out or len(errors) // self.height_out
        length = self.length or steps * along
        tapes = len(errors) // (steps * self.height_out)
        padded = np.zeros((tapes, length + 2 * self.padding, self.height, channels), np.float32)
        for tap, cell in product(range(taps), range(cells)):
            seen = padded[:, tap * self.spacing :: along, cell::across]
            shares = errors @ self.weights[tap, cell].T
            seen[:, :steps, : self.height_out] += shares.reshape(tapes, steps, -1, channels)
        return padded[:, self.padding : self.padding + length]


type Traces = list[tuple[Array, Array]]
"""Each convolution's patches and levels."""


@dataclass(frozen=True)
class ConvNet:
    """Convolutions and the layer that answers. Training changes their arrays in place."""

    convolutions: list[Convolution]
    head: Linear

    @classmethod
    def untrained(cls, design: Design, random: np.random.Generator) -> ConvNet:
        convolutions, height, length, channels = [], design.height, design.length, 1
        for taps, cells, outputs, strides, spacing in design.kernels:
            weights = random.standard_normal((taps, cells, channels, outputs), np.float32)
            weights *= (2 / (taps * cells * channels)) ** 0.5
            bias = np.zeros(outputs, np.float32)
            layer = Convolution(weights, bias, height, strides, spacing, length=length)
            convolutions.append(layer)
            height, length, channels = layer.height_out, layer.length_out, outputs
        rarity = np.array([-5 * (name in design.rare) for name in design.outputs], np.float32)
        return cls(convolutions, Linear(np.zeros((channels, len(rarity)), np.float32), rarity))

    @property
    def parameters(self) -> list[Array]:
        layers = [(each.matrix, each.bias) for each in self.convolutions]
        return [
            values for layer in (*layers, (self.head.weights, self.head.bias)) for values in layer
        ]

    def forward(self, ink: Array) -> tuple[Array, Traces]:
        """Its answers, and what ``gradients`` needs."""
        rows, traces = ink * np.float32(1 / FULL_INK), []
        for layer in self.convolutions:
            patches = layer.patches(rows)
            rows = layer.levels(patches)
            traces.append((patches, rows))
        return self.head.apply(rows.reshape(-1, len(self.head.weights))), traces

    def gradients(self, traces: Traces, errors: Array) -> list[Array]:
        """For each of the parameters, from the loss's derivative by each answer."""
        errors = errors.reshape(-1, len(self.head.bias))
        gradients = [traces[-1][1].reshape(len(errors), -1).T @ errors, errors.sum(axis=0)]
        errors = errors @ self.head.weights.T
        for layer, (patches, levels) in zip(self.convolutions[::-1], traces[::-1], strict=True):
            errors = (errors.reshape(levels.shape) * (levels > 0)).reshape(len(patches), -1)
            gradients[:0] = patches.T @ errors, np.ones(len(errors), np.float32) @ errors
            if layer is not self.convolutions[0]:
                errors = layer.blame(errors)
        return gradients
