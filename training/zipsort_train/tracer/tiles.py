"""A stock of labelled tiles, from which each step of training draws a lane."""

from dataclasses import dataclass
from functools import partial

import cv2
import numpy as np
from scipy.special import expit

from zipsort.arrays import Array, Image
from zipsort.vision.lanes import CELL_PX, CELLS_A_STEP, COLUMNS, LANE_PX, STEP_PX, STEPS_ACROSS
from zipsort.vision.traces import ANSWERS
from zipsort_train.convnet.fitting import Marking
from zipsort_train.convnet.inks import reinked
from zipsort_train.generator.chance import Chance
from zipsort_train.tracer.targets import TILE_PX

CUT_CELLS = 2  # At a tile's ends, where its neighbour on the lane is a stranger.
_YES_OR_NO, _MEASURES = [0, -2, -1], np.s_[1:-2]  # among ANSWERS
WEIGHT_OF_BARS, WEIGHT_OF_FINER = 0.15, 0.5
# By measure: how much an error counts, and from where on it counts no more.
_WEIGHTS, _MOST_ERRORS = np.array([[0.5, 0.5, 2, 2, 6], [1, 1, 0.3, 0.3, 0.15]], np.float32)
# By ANSWERS: their signs in a tile that is flipped, and their order and signs after a quarter turn.
_FLIPPED, _TURNED = np.array([[1, 1, -1, 1, -1, 1, 1, 1], [1, 1, -1, -1, -1, 1, 1, 1]], np.float32)
_TURNED_ORDER = [0, 2, 1, 3, 4, 5, 6, 7]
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
        # A small picture fills little of its tile, and the rest would teach nothing.
        _, first, _, steps = cv2.boundingRect(ink.reshape(-1, STEP_PX * TILE_PX))
        first, last = max(first - 1, 0), first + steps + 1
        ink = ink[STEP_PX * first : STEP_PX * last, _SPARE_PX:-_SPARE_PX]
        targets = targets[CELLS_A_STEP * first : CELLS_A_STEP * last, _SPARE_CELLS:-_SPARE_CELLS]
        return reinked(np.ascontiguousarray(ink), chance), targets


def _marked(targets: Array, answers: Array) -> tuple[float, Array]:
    by_step = targets.reshape(-1, CELLS_A_STEP, STEPS_ACROSS, CELLS_A_STEP * len(ANSWERS))
    wanted = by_step.swapaxes(1, 2).reshape(-1, len(ANSWERS))
    given, is_so = answers.reshape(wanted.shape), np.sign(wanted[:, _YES_OR_NO])
    log_odds, weights = given[:, _YES_OR_NO].clip(-20, 20), np.fmax(wanted[:, 0], 1)
    writing, bars, finer = (expit(log_odds) - is_so).T
    misses = _WEIGHTS * (given - wanted)[:, _MEASURES].clip(-_MOST_ERRORS, _MOST_ERRORS)
    errors = np.column_stack([writing, misses, WEIGHT_OF_BARS * bars, WEIGHT_OF_FINER * finer])
    errors *= weights[:, None]
    loss = np.nansum((np.logaddexp(0, log_odds) - is_so * log_odds)[:, 0])
    return float(loss), np.nan_to_num(errors, copy=False)
