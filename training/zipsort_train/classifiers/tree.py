"""Lacrămă and Șnep's tree of RBF networks: category, then group, then a gated branch."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Literal

import numpy as np
from scipy.linalg import block_diag
from scipy.special import log_softmax

from zipsort.arrays import Array
from zipsort.model.layers import Distances, Gates, Kernel, Linear, Scale
from zipsort.model.network import NOT_A_DIGIT
from zipsort_train.classifiers.base import Fitted, Task, best_score_unit
from zipsort_train.classifiers.rbf import MAX_ROWS, RbfLearner, RbfNetwork

CATEGORIES = {
    "central": ("ao", "cers", "mnuvw", "xz"),
    "ascender": ("bd", "hk", "ilt"),
    "descender": ("gpq", "y"),
    "both": ("fj",),
    "digit": ("0689", "147", "235"),
}
_PLACES = {
    character: (category, group)
    for category, groups in CATEGORIES.items()
    for group in groups
    for character in group
}
_BRANCH_DEPTH = 2
# A fork that makes no training errors would otherwise claim certainty.
_MAX_SOFT_GAIN, _HARD_GAIN = 10.0, 1000.0
_UNUSED_WAY_LOGIT = -1e4
_LEAST_CUE_SPREAD = 0.05


def path_to(label: str) -> tuple[str, str, str]:
    """A class's category, group and name. Classes that the paper lacks share one group."""
    if label == NOT_A_DIGIT:
        return label, label, label
    return (*_PLACES.get(label, ("unlisted", "unlisted")), label)


@dataclass(frozen=True, eq=False)
class _Fork:
    """One decision. ``members`` is (ways, classes), and ``columns`` masks the inputs it heeds."""

    network: RbfNetwork
    gain: float
    columns: Array
    members: Array

    def logs(self, rows: Array) -> Array:
        outputs = self.gain * self.network.outputs(rows[:, self.columns])
        by_class: Array = log_softmax(outputs, axis=1) @ self.members
        return by_class


@dataclass(frozen=True, kw_only=True)
class TreeLearner(RbfLearner):
    """Every fork is an RBF network. The root reads the cues, and the branches the rest.

    Attributes:
        units: The most units in a branch.
        root_units: The most units in a fork of the root.
        gates: ``hard`` shuts all branches but one; ``soft`` weighs them by their chances.
        inputs: ``shared`` shows every fork all the features, as happens where none are cues.
    """

    name: ClassVar[str] = "tree"
    units: Annotated[int, 2, 2000] = 37
    root_units: Annotated[int, 2, 2000] = 130
    gates: Literal["soft", "hard"] = "soft"
    inputs: Literal["apart", "shared"] = "apart"

    def takes_cues(self, count: int) -> bool:
        """A lone cue is too little to find the way by."""
        return count > 1

    def fit(self, task: Task) -> Fitted:
        scale = _cue_scale(task)
        task = task.take(task.spread_sample(MAX_ROWS))
        forks = list(self._forks(replace(task, rows=scale.apply(task.rows))))
        ways = max(len(fork.members) for fork in forks)
        centres, masks, weights, biases, paths = [], [], [], [], []
        for fork in forks:
            network, unused = fork.network, (0, ways - len(fork.members))
            masks.append(np.tile(fork.columns, (len(network.centres), 1)))
            centres.append(network.centres @ np.eye(len(fork.columns))[fork.columns])
            weights.append(np.pad(fork.gain * network.weights, ((0, 0), unused)))
            biases.append(
                np.pad(fork.gain * network.bias, unused, constant_values=_UNUSED_WAY_LOGIT)
            )
            paths.append(np.pad(fork.members, (unused, (0, 0))))
        layers = (
            scale,
            Distances(_stacked(centres), _stacked(masks)),
            Kernel(_stacked([fork.network.sharpness for fork in forks])),
            Linear(block_diag(*weights).astype(np.float32), _stacked(biases)),
            Gates(_stacked(paths), ways),
        )
        return Fitted(layers, lambda rows: np.sum([f.logs(scale.apply(rows)) for f in forks], 0))

    def _forks(self, task: Task) -> Iterator[_Fork]:
        paths = [path_to(label) for label in task.classes]
        for stem in sorted({path[:depth] for path in paths for depth in range(_BRANCH_DEPTH + 1)}):
            depth = len(stem)
            ways = sorted({path[: depth + 1] for path in paths if path[:depth] == stem})
            if len(ways) > 1:
                members = np.array([[path[: depth + 1] == way for path in paths] for way in ways])
                yield self._fork(task, members, is_branch=depth == _BRANCH_DEPTH)

    def _fork(self, task: Task, members: Array, is_branch: bool) -> _Fork:
        columns = np.ones(task.rows.shape[1], bool)
        if task.cues and self.inputs == "apart":
            columns[: -task.cues], columns[-task.cues :] = is_branch, not is_branch
        own = task.take(np.flatnonzero(members[:, task.labels].any(axis=0)))
        rows, answers = own.rows[:, columns], members.argmax(axis=0)[own.labels]
        learner = self if is_branch else replace(self, units=self.root_units)
        network = learner.network(rows, own.labels, answers, task.seed)
        gain = _HARD_GAIN
        if is_branch or self.gates == "soft":
            gain = min(best_score_unit(network.outputs(rows), answers), _MAX_SOFT_GAIN)
        return _Fork(network, gain, columns, members)


def _cue_scale(task: Task) -> Scale:
    """Give the cues equal spreads, and together as much variance as the other features have."""
    means, gains = np.zeros(task.rows.shape[1]), np.ones(task.rows.shape[1])
    if task.cues:
        cues = task.rows[:, -task.cues :]
        means[-task.cues :] = cues.mean(axis=0)
        gains[-task.cues :] = 1 / np.maximum(cues.std(axis=0), _LEAST_CUE_SPREAD) / task.cues**0.5
    return Scale(means.astype(np.float32), gains.astype(np.float32))


def _stacked(arrays: list[Array]) -> Array:
    return np.concatenate(arrays).astype(np.float32)
