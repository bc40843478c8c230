"""A stock of labelled lines, from which each step of training draws a freshly distorted ribbon."""

from dataclasses import dataclass
from functools import cached_property, partial

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.features.ribbon import ROWS, STRIDE_PX
from zipsort_train.convnet.choosing import against_classes
from zipsort_train.convnet.fitting import Marking
from zipsort_train.convnet.inks import reinked
from zipsort_train.convnet.stock import Stock
from zipsort_train.generator.chance import Chance
from zipsort_train.scout.design import IS_DIGIT, TURNED

WEIGHT_OF_DIGITS = 2  # The scout then errs towards a closer look.
WINDOWS_IN_ONE_INK = 100


@dataclass(frozen=True)
class Ribbons:
    """Lines end to end, a row for each column of ink.

    Attributes:
        labels: Each window's index in SCOUT_CLASSES.
        counts: How many digits stand in each; one that straddles two is shared out.
        windows: How many each line has.
    """

    tape: Image
    labels: Array
    counts: Array
    windows: Array

    @cached_property
    def _stock(self) -> Stock:
        return Stock(self.windows)

    def exercise(self, chance: Chance, windows: int) -> tuple[Image, Marking]:
        parts = [self._some_lines(chance) for _ in range(0, windows, WINDOWS_IN_ONE_INK)]
        tape, labels, counts = map(np.concatenate, zip(*parts, strict=True))
        return tape, partial(_marked, labels, counts)

    def _some_lines(self, chance: Chance) -> tuple[Image, Array, Array]:
        """From different pieces and either way up, so that no line learns from its neighbours."""
        drawn = self._stock.draw(chance, WINDOWS_IN_ONE_INK)
        lines = [self._line(start, end, is_turned=chance.maybe(0.5)) for start, end in drawn]
        ink, labels, counts = map(np.concatenate, zip(*lines, strict=True))
        return reinked(_bent(ink, chance), chance), labels, counts

    def _line(self, start: int, end: int, *, is_turned: bool) -> tuple[Image, Array, Array]:
        ink = self.tape[STRIDE_PX * start : STRIDE_PX * end]
        labels, counts = self.labels[start:end], self.counts[start:end]
        if is_turned:
            return ink[::-1, ::-1], TURNED[labels[::-1]], counts[::-1]
        return ink, labels, counts


def _bent(ink: Image, chance: Chance) -> Image:
    """Shifted, squashed and slanted, differently from word to word, and warped."""
    shift, size, slant, slip = (chance.clouds((len(ink), 1), 100) for _ in range(4))
    grid: Array = np.indices(ink.shape, np.float32)
    along, across = grid
    across = (across - (ROWS - 1) / 2 - 0.9 * shift) * 2 ** (0.16 * size)
    warp = chance.uniform(0, 0.7) * chance.clouds(ink.shape, 7)
    along = along + 0.13 * slant * across + 1.2 * slip + warp
    return cv2.remap(ink, across + (ROWS - 1) / 2 + warp[::-1], along, cv2.INTER_CUBIC)


def _marked(labels: Array, counts: Array, answers: Array) -> tuple[float, Array]:
    losses, errors = against_classes(labels, answers[:, :-1])
    is_digit = IS_DIGIT[labels]
    weights = np.where(is_digit, WEIGHT_OF_DIGITS, 1).astype(np.float32)
    miscounts = is_digit * (answers[:, -1] - counts)
    return float(weights @ losses), np.column_stack([errors, miscounts]) * weights[:, None]
