"""The digits in a stock of clips, from which training draws freshly distorted portraits."""

from collections.abc import Iterator
from functools import partial
from itertools import islice

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.stages.by_line.alphabet import SHIFT_UNIT_PX
from zipsort.vision.portraits import GRID, Sitters, cut_portraits
from zipsort.vision.shear import slant_of_strokes
from zipsort.vision.tape import DIGIT_PX, FRAME_PX, ROWS
from zipsort_train.convnet.difficulty import Difficulties
from zipsort_train.convnet.fitting import Marking
from zipsort_train.convnet.inks import misprinted, reinked
from zipsort_train.generator.chance import Chance
from zipsort_train.proofreader.loss import against_digits
from zipsort_train.transcriber.clips import Clips
from zipsort_train.transcriber.targets import NOTHING

# A digit that was aimed at worse than this gets a second look before it is proofread.
LOG2_OF_SIZES, MAX_SHIFT_PX = (-0.55, 0.35), 5
EXCERPT_PX, MOST_IN_ONE_INK, MOST_OF_A_LINE = 72, 64, 8
UNREST_OF_PRINT = 0.25  # as a share of handwriting's


class Gallery:
    """Draws a line's digits together, as often as earlier steps found the line difficult."""

    def __init__(self, clips: Clips) -> None:
        names = clips.targets["character"]
        firsts, lasts = (
            np.flatnonzero((names >= 0) & (names < 10) & (np.diff(names, **{end: NOTHING}) != 0))
            for end in ("prepend", "append")
        )
        targets = clips.targets[firsts]
        is_aimed = (LOG2_OF_SIZES[0] < targets["size"]) & (targets["size"] < LOG2_OF_SIZES[1])
        is_aimed &= np.abs(targets["shift"]) < MAX_SHIFT_PX / SHIFT_UNIT_PX
        self._tape, self._targets = clips.tape, targets[is_aimed]
        self._columns = (firsts + lasts + 1)[is_aimed] * FRAME_PX // 2
        clip = np.cumsum(clips.frames).searchsorted(firsts[is_aimed], "right")
        _, self._starts, self._counts = np.unique(clip, return_index=True, return_counts=True)
        ends = self._columns[self._starts], self._columns[self._starts + self._counts - 1]
        self._slants = np.array([*map(self._slant_between, *ends, strict=True)])
        self.difficulties = Difficulties(len(self._starts))

    def __len__(self) -> int:
        return len(self._targets)

    def exercise(self, chance: Chance, count: int) -> tuple[Image, Marking]:
        drawn = np.array([*islice(self._digits(chance), count)])
        lots = np.split(drawn, range(MOST_IN_ONE_INK, count, MOST_IN_ONE_INK))
        portraits = np.vstack([self._portraits(lot, chance) for lot in lots])
        return portraits, partial(self._marked, drawn)

    def draw(self, chance: Chance, count: int) -> Image:
        return self.exercise(chance, count)[0]

    def _digits(self, chance: Chance) -> Iterator[int]:
        """Without end, some neighbours from one line after another."""
        while True:
            line = self.difficulties.draw(chance)
            in_line = int(self._counts[line])
            count = min(in_line, MOST_OF_A_LINE)
            start = self._starts[line] + chance.randint(0, in_line - count)
            yield from range(start, start + count)

    def _slant_between(self, first: int, last: int) -> float:
        """Of the digits from one column to another, as the device measures a number's."""
        ink = self._tape[max(first - DIGIT_PX // 2, 0) : last + DIGIT_PX // 2]
        return slant_of_strokes(cv2.transpose(ink))

    def _lines_of(self, drawn: Array) -> Array:
        return self._starts.searchsorted(drawn, "right") - 1

    def _marked(self, drawn: Array, answers: Array) -> tuple[float, Array]:
        lines = self._lines_of(drawn)
        mates = ((lines[:, None] == lines) & (drawn[:, None] != drawn)).astype(np.float32)
        losses, errors = against_digits(self._targets["character"][drawn], mates, answers)
        self.difficulties.note(lines, errors[:, :10].clip(0).sum(axis=1))
        weights = 1 / self.difficulties.frequency(lines)
        return float(weights @ losses), errors * weights[:, None]

    def _portraits(self, drawn: Array, chance: Chance) -> Image:
        targets, spokes = self._targets[drawn], np.arange(EXCERPT_PX) - EXCERPT_PX // 2
        excerpts = self._tape.take(self._columns[drawn, None] + spokes, axis=0, mode="clip")
        by_hand = targets["by_hand"] != 0
        for index in np.flatnonzero(~by_hand):
            excerpts[index] = misprinted(excerpts[index], chance)
        shift, size, width = (targets[name].astype(float) for name in ("shift", "size", "width"))
        sitters = Sitters(
            (np.arange(len(drawn)) + 0.5) * EXCERPT_PX - 0.5,
            (ROWS - 1) / 2 + SHIFT_UNIT_PX * shift,
            DIGIT_PX * 2 ** (size + width),
            DIGIT_PX * 2**size,
        )
        ink = cv2.transpose(reinked(excerpts.reshape(-1, ROWS), chance))
        lines = self._lines_of(drawn)
        return cut_portraits(ink, sitters, self._slants[lines], _bent_grids(by_hand, lines, chance))


def _bent_grids(by_hand: Array, lines: Array, chance: Chance) -> Array:
    """Each zoomed, shifted, turned, stretched, slanted and warped, in part as its line is."""
    spreads = np.array([0.09, 0.9, 0.8, 0.06, 0.16, 0.14])[:, None, None, None]
    own, shared = spreads * chance.arrays.standard_normal((2, len(spreads), len(by_hand), 1, 1))
    draws = (own + shared[:, np.unique(lines, return_inverse=True)[1]]) / 2**0.5
    unrest = np.where(by_hand, 1, UNREST_OF_PRINT)[:, None, None]
    draws[3:] *= unrest
    zoom, right, down, turn, stretch, slant = draws.astype(np.float32)
    along, across = GRID
    grids = np.array(
        [along * 2**stretch + across * (slant + turn) + right, across - along * turn + down]
    )
    warp = chance.clouds((grids.size // along.shape[1], along.shape[1]), 9).reshape(grids.shape)
    grids += warp * (unrest * chance.arrays.uniform(0.2, 1.6, unrest.shape)).astype(np.float32)
    bent: Array = grids * 2**zoom
    return bent
