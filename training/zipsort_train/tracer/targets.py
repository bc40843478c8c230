"""What the tracer should answer for each cell of a tile."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from zipsort.arrays import Array, as_pairs
from zipsort.vision.lanes import CELL_PX, USUAL_HEIGHT_PX
from zipsort.vision.traces import ANSWERS

TILE_PX = 200
CELLS = TILE_PX // CELL_PX
# In octaves from the usual height. Between the two, either answer is right.
TRACED_SIZES, TOLERATED_SIZES = 0.72, 1.05
# In heights from a line's middle, but far enough that some cell is always on it.
ON_THE_LINE, OFF_THE_LINE, BEYOND_THE_END = 0.3, 0.5, 0.3
MIN_ON_THE_LINE_PX, MIN_OFF_THE_LINE_PX = 2.0, 2.8
_PROBES = np.linspace(0.05, 0.95, 6)
_CENTRES = (CELL_PX * (np.indices((CELLS, CELLS)) + 0.5).T @ (1j, 1)).T.ravel()


class Middles(NamedTuple):
    """Stretches of the middles of lines, one a character. Places are x + iy.

    Attributes:
        worths: How much it counts to miss each.
    """

    starts: Array
    ends: Array
    heights: Array
    worths: Array

    @property
    def sizes(self) -> Array:
        sizes: Array = np.log2(self.heights / USUAL_HEIGHT_PX)
        return sizes

    def seen(self, corner: complex, zoom: float) -> "Middles":
        """From another corner, with so many pixels making one."""
        starts, ends = ((each - corner) / zoom for each in (self.starts, self.ends))
        return Middles(starts, ends, self.heights / zoom, self.worths)

    def only(self, kept: Array) -> "Middles":
        return Middles(*(each[kept] for each in self))


def tile_targets(middles: Middles, barred: Array) -> Array:
    """[row, column, answer], with NaN where no answer is wrong. Writing is given its worth.

    ``barred`` is 1 where a pixel of the tile shows a bar code.
    """
    targets = np.full((CELLS * CELLS, len(ANSWERS)), np.nan, np.float16)
    cover = barred.reshape(CELLS, CELL_PX, CELLS, CELL_PX).mean(axis=(1, 3)).ravel()
    targets[:, 0], targets[:, -1] = 0, np.where(cover % 1, np.nan, cover)
    starts, ends, *_ = middles = middles.only(np.abs(middles.sizes) < TOLERATED_SIZES)
    if len(starts):
        probes = (starts[:, None] + (ends - starts)[:, None] * _PROBES).ravel()
        nearest = KDTree(as_pairs(probes)).query(as_pairs(_CENTRES))[1] // len(_PROBES)
        _describe(targets, middles.only(nearest))
    return targets.reshape(CELLS, CELLS, -1)


def _describe(targets: Array, nearest: Middles) -> None:
    starts, ends, heights, worths = nearest
    lengths = np.abs(ends - starts)
    ways = (ends - starts) / lengths
    spokes = (_CENTRES - starts) / ways
    aside, beyond = np.abs(spokes.imag), np.abs(spokes.real - lengths / 2) - lengths / 2
    is_near = aside < np.maximum(OFF_THE_LINE * heights, MIN_OFF_THE_LINE_PX)
    is_near &= beyond < BEYOND_THE_END * heights
    is_on = (aside < np.maximum(ON_THE_LINE * heights, MIN_ON_THE_LINE_PX)) & (beyond < 1)
    writing = np.where(is_on & (np.abs(nearest.sizes) < TRACED_SIZES), worths, np.nan)
    back, turns = -1j * spokes.imag * ways, ways**2
    answers = writing, back.real, back.imag, turns.real, turns.imag, nearest.sizes
    targets[is_near, : len(answers)] = np.column_stack(answers)[is_near]
