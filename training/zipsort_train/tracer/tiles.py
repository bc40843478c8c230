"""A stock of labelled tiles, from which each step of training draws a lane."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.special import expit

from zipsort.arrays import Array, Image
from zipsort.vision.lanes import CELL_PX, COLUMNS, LANE_PX, STEPS_ACROSS
from zipsort.vision.traces import ANSWERS, CELLS_A_STEP
from zipsort_train.convnet.fitting import Marking
from zipsort_train.convnet.inks import reinked
from zipsort_train.generator.chance import Chance
from zipsort_train.tracer.targets import TILE_PX

CUT_CELLS = 2  # At a tile's ends, where its neighbour on the lane is a stranger.
# By ANSWERS after the first: how much an error counts, and from where on it counts no more.
_WEIGHTS, _MOST_ERRORS = np.array([[0.5, 0.5, 2, 2, 6], [1, 1, 0.3, 0.3, 0.15]], np.float32)
# By ANSWERS: their signs in a tile that is flipped, and their order and signs after a quarter turn.
_FLIPPED, _TURNED = np.array([[1, 1, -1, 1, -1, 1], [1, 1, -1, -1, -1, 1]], np.float32)
_TURNED_ORDER = [0, 2, 1, 3, 4, 5]
_SPARE_PX, _SPARE_CELLS = (TILE_PX - COLUMNS) // 2, (TILE_PX - LANE_PX) // 2 // CELL_PX


@dataclass(frozen=True)
class Tiles:
    """Squares of ink, and the targets of their cells."""

    inks: Image
    targets: Array

    def exercise(self, chance: Chance, count: int) -> tuple[Image, Marking]:
        inks, targets = zip(*(self._tile(chance) for _ in range(count)), strict=True)
        return np.vstack(inks), partial(_marked, np.vstack(targets))

    def _tile(self, chance: Chance) -> tuple[Image, Array]:
        """Turned or mirrored, which moves its lines but does not change them."""
        index = chance.randrange(len(self.inks))
        ink, targets = self.inks[index], self.targets[index].astype(np.float32)
        if chance.maybe(0.5):
            ink, targets = ink[::-1], targets[::-1] * _FLIPPED
        for _ in range(chance.randrange(4)):
            ink, targets = np.rot90(ink), np.rot90(targets)[..., _TURNED_ORDER] * _TURNED
        targets[:CUT_CELLS] = targets[-CUT_CELLS:] = np.nan
        ink = reinked(np.ascontiguousarray(ink[:, _SPARE_PX:-_SPARE_PX]), chance)
        return ink, targets[:, _SPARE_CELLS:-_SPARE_CELLS]


def _marked(targets: Array, answers: Array) -> tuple[float, Array]:
    by_step = targets.reshape(-1, CELLS_A_STEP, STEPS_ACROSS, CELLS_A_STEP * len(ANSWERS))
    wanted = by_step.swapaxes(1, 2).reshape(-1, len(ANSWERS))
    given, is_writing = answers.reshape(wanted.shape), np.sign(wanted[:, 0])
    log_odds, weights = given[:, 0].clip(-20, 20), np.fmax(wanted[:, 0], 1)
    misses = _WEIGHTS * (given - wanted)[:, 1:].clip(-_MOST_ERRORS, _MOST_ERRORS)
    errors = np.column_stack([expit(log_odds) - is_writing, misses]) * weights[:, None]
    loss = np.nansum(np.logaddexp(0, log_odds) - is_writing * log_odds)
    return float(loss), np.nan_to_num(errors, copy=False)
