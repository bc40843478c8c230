"""The measures of the ribbon, on which the scout sees lines of text laid end to end.

Also the features of a window along it, for stored models whose scout is a perceptron.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from zipsort.arrays import Array, Image
from zipsort.features.directions import direction_planes, pooling_weights, square_roots

ROWS, DIGIT_PX = 26, 14
STRIDE_PX = 8
_CELL_PX, _CELLS_DOWN, _CELLS_ACROSS = 4, 6, 11
_RISING = np.array([4, 12, 20, 27], np.float32)
_TENT = np.column_stack([_RISING, _RISING[::-1]])
_CACHE_SIZED_PX = 1024


def window_features(ribbon: Image) -> Array:
    """One uint8 row for each STRIDE_PX columns of ink, from a window three digits wide."""
    padded = np.pad(ribbon, ((0, 0), (_CELL_PX * (_CELLS_ACROSS - 1) // 2,) * 2))
    weights = pooling_weights(ROWS, _CELLS_DOWN, margin=2.0)
    bands = np.concatenate(
        [
            (weights @ direction_planes(padded[:, max(at - 1, 0) : at + _CACHE_SIZED_PX + 1]))[
                :, :, min(at, 1) : min(at, 1) + _CACHE_SIZED_PX
            ]
            for at in range(0, padded.shape[1], _CACHE_SIZED_PX)
        ],
        axis=2,
    )
    halves = (bands.reshape(-1, _CELL_PX) @ _TENT).reshape(-1, padded.shape[1] // _CELL_PX, 2)
    cells = np.ascontiguousarray(square_roots(halves[:, :-1, 0] + halves[:, 1:, 1]).T)
    width = _CELLS_ACROSS * cells.shape[1]
    windows = sliding_window_view(cells.ravel(), width)[:: STRIDE_PX // _CELL_PX * cells.shape[1]]
    return np.ascontiguousarray(windows)
