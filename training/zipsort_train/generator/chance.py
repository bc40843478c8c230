"""Seeded chance, with the draws that the generator needs."""

import math
import random
import zlib
from collections.abc import Mapping
from typing import Literal

import cv2
import numpy as np

from zipsort.arrays import Array

type Split = Literal["train", "tune", "test"]
"""Whose hands and fonts: the glyph classifier's, the confidence's, or nobody's."""


def split_of(name: str) -> Split:
    """Deal fonts and writers into splits by their names alone."""
    lot = zlib.crc32(name.encode()) % 100
    return "test" if lot < 10 else "tune" if lot < 20 else "train"


class Chance(random.Random):
    """Python's generator for single draws, which is the faster, and numpy's for arrays."""

    def __init__(self, seed: int | str) -> None:
        super().__init__(seed)
        self.arrays = np.random.default_rng(self.getrandbits(64))

    def aside(self, matter: str = "") -> Chance:
        """Chance of its own for a side matter, whose draws leave all later ones as they were."""
        word, *_, position = self.getstate()[1]
        return Chance(f"{word} {position}{matter}")

    def maybe(self, probability: float) -> bool:
        return self.random() < probability

    def scale(self, low: float, high: float) -> float:
        """Uniform in the logarithm."""
        return math.exp(self.uniform(math.log(low), math.log(high)))

    def pick[T](self, weights: Mapping[T, float]) -> T:
        return self.choices(list(weights), list(weights.values()))[0]

    def digits(self, count: int) -> str:
        return "".join(self.choices("0123456789", k=count))

    def clouds(self, shape: tuple[int, ...], pitch: float) -> Array:
        """Smooth noise of about unit spread, with features ``pitch`` pixels apart."""
        knots = self.arrays.standard_normal([int(side / pitch) + 2 for side in shape[:2]])
        return cv2.resize(knots.astype(np.float32), (shape[1], shape[0]))
