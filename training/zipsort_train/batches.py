"""Runs a long step piece by piece, to bound memory and show progress."""

from collections.abc import Callable
from typing import Any

import numpy as np
from tqdm import tqdm

from zipsort.arrays import Array

_BATCH = 500


def in_batches(step: Callable[[Any], Array], items: Any, title: str | None = None) -> Array:
    """``step(items)`` for a list or an array. A title brings a progress bar on a terminal."""
    results = []
    with tqdm(total=len(items), desc=title, disable=None if title else True, leave=False) as bar:
        for start in range(0, len(items), _BATCH):
            results.append(step(items[start : start + _BATCH]))
            bar.update(len(results[-1]))
    return np.concatenate(results)
