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
# In octaves. Writing between these is left to the next larger size of the picture.
FINEST_SIZE, COARSEST_FINE_SIZE = -1 - TOLERATED_SIZES, -0.45
FINEST_COARSE_SIZE = -0.15  # From here on, that size is needless.
AT_FINE_WRITING_PX, AWAY_FROM_FINE_WRITING_PX = 3, 7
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

    def seen(self, corner: complex, zoom: float) -> Middles:
        """From another corner, with so many pixels making one."""
        starts, ends = ((each - corner) / zoom for each in (self.starts, self.ends))
        return Middles(starts, ends, self.heights / zoom, self.worths)

    def only(self, kept: Array) -> Middles:
        return Middles(*(each[kept] for each in self))


def tile_targets(middles: Middles, barred: Array) -> Array:
    """[row, column, answer], with NaN where no answer is wrong. Writing is given its worth.

    ``barred`` is 1 where a pixel of the tile shows a bar code.
    """
    targets = np.full((CELLS * CELLS, len(ANSWERS)), np.nan, np.float16)
    cover = barred.reshape(CELLS, CELL_PX, CELLS, CELL_PX).mean(axis=(1, 3)).ravel()
    bars = np.where(cover % 1, np.nan, cover)
    targets[:, 0], targets[:, -2], targets[:, -1] = 0, bars, _finer(middles, bars)
    middles = middles.only(np.abs(middles.sizes) < TOLERATED_SIZES)
    if len(middles.starts):
        _describe(targets, middles.only(_nearest(middles)[1]))
    return targets.reshape(CELLS, CELLS, -1)


def _nearest(middles: Middles) -> tuple[Array, Array]:
    """How far each cell is from any of them, and which that is."""
    starts, ends, *_ = middles
    probes = (starts[:, None] + (ends - starts)[:, None] * _PROBES).ravel()
    distances, indexes = KDTree(as_pairs(probes)).query(as_pairs(_CENTRES))
    return distances, indexes // len(_PROBES)


def _finer(middles: Middles, bars: Array) -> Array:
    """Where the next larger size of the picture is needed."""
    sizes = middles.sizes
    to_doubtful, _ = _nearest(middles.only(sizes < FINEST_COARSE_SIZE))
    to_fine, _ = _nearest(middles.only((sizes > FINEST_SIZE) & (sizes < COARSEST_FINE_SIZE)))
    elsewhere = np.where(to_doubtful < AWAY_FROM_FINE_WRITING_PX, np.nan, 0)
    return np.where((to_fine < AT_FINE_WRITING_PX) | (bars == 1), 1, elsewhere + bars)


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
