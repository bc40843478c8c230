"""Names for the arrays that pass between stages."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

Image: TypeAlias = NDArray[Any]
"""uint8: grey (height, width), or colour (height, width, 3) in OpenCV's B, G, R order."""

Glyph: TypeAlias = NDArray[Any]
"""uint8 (height, width) of any size: one upright character as bright ink on 0, with margins."""

Pair: TypeAlias = tuple[float, float]
"""Across and down."""


def as_pairs(points: Array) -> Array:
    """From x + iy to rows of (x, y)."""
    return np.column_stack([points.real, points.imag])


def renumbered(groups: Array) -> Array:
    """Small whole numbers with the gaps closed, so that they count from 0 in the same order."""
    numbers: Array = (np.cumsum(np.bincount(groups) > 0) - 1)[groups]
    return numbers


def roots(parent: Array) -> Array:
    """Where each index's chain of parents ends, at one that is its own parent."""
    while not np.array_equal(grandparent := parent[parent], parent):
        parent = grandparent
    return parent
