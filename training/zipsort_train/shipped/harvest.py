"""Runs a gathering function on many generated pieces, in several processes."""

from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import Executor, ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path

import cv2
import numpy as np
from threadpoolctl import threadpool_limits
from tqdm import tqdm

from zipsort.arrays import Array
from zipsort_train.generator.mail import Mail, Piece

type Rows = dict[str, Array]
"""Named columns with one entry an example."""

_PIECES_A_TASK = 50


@dataclass(frozen=True)
class _Task:
    gather: Callable[[Piece, Path], Rows]
    mail: Mail
    model: Path

    def __call__(self, seeds: range) -> Rows:
        return joined([self.gather(self.mail.piece(seed), self.model) for seed in seeds])


def workers(jobs: int) -> Executor:
    """They start when first needed, and keep each network as they first met it."""
    # A fork would inherit OpenCV's thread pool without its threads, and wait on them for ever.
    return ProcessPoolExecutor(jobs, get_context("spawn"), one_thread)


def harvest(
    gather: Callable[[Piece, Path], Rows], mail: Mail, seeds: range, model: Path, pool: Executor
) -> Rows:
    """Gather from the pieces of the given seeds, with the networks so far in ``model``."""
    tasks = [seeds[at : at + _PIECES_A_TASK] for at in range(0, len(seeds), _PIECES_A_TASK)]
    parts = pool.map(_Task(gather, mail, model), tasks)
    return joined(list(tqdm(parts, gather.__name__, len(tasks), leave=False, disable=None)))


def joined(parts: list[Rows]) -> Rows:
    """One after another; the columns that describe the inputs are the same in all."""
    columns = defaultdict(list)
    for part in parts:
        for key, column in part.items():
            columns[key].append(column)
    return {
        key: each[0] if key.endswith("names") else np.concatenate(each)
        for key, each in columns.items()
    }


def one_thread() -> None:
    cv2.setNumThreads(1)
    threadpool_limits(1)
