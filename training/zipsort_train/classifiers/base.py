"""What every kind of classifier provides."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import log_softmax

from zipsort.arrays import Array
from zipsort.model.layers import Layer

_SCORE_UNITS = (0.05, 60.0)
# One hopeless glyph must not flatten the probabilities of all the others.
_LEAST_LOG_CHANCE = -12


@dataclass(frozen=True, eq=False)
class Task:
    """Rows to learn from.

    Attributes:
        labels: Indices into ``classes``, every one of which occurs.
        cues: How many of the last columns are for pre-classification.
    """

    rows: Array
    labels: Array
    classes: tuple[str, ...]
    cues: int = 0
    seed: int = 0

    @property
    def random(self) -> np.random.Generator:
        return np.random.default_rng(self.seed)

    @property
    def described(self) -> Array:
        """The rows without their cues."""
        return self.rows[:, : self.rows.shape[1] - self.cues]

    def take(self, chosen: Array) -> Task:
        return replace(self, rows=self.rows[chosen], labels=self.labels[chosen])

    def spread_sample(self, count: int) -> Array:
        """Indices of about ``count`` rows, with each class in its share and none left out."""
        order = self.random.permutation(len(self.labels))
        members = [order[self.labels[order] == label] for label in range(len(self.classes))]
        return np.concatenate([own[: -(-len(own) * count // len(order))] for own in members])


@dataclass(frozen=True, eq=False)
class Fitted:
    """A fitted classifier, in the device's form and in the form it was fitted in.

    Attributes:
        logits: The fitted form, against which the layers are checked.
        score_unit: The layers' scores times this are those logits.
    """

    layers: tuple[Layer, ...]
    logits: Callable[[Array], Array]
    score_unit: float = 1.0


@dataclass(frozen=True, kw_only=True)
class Learner(ABC):
    """How to fit one kind of classifier. The dataclass fields are its options."""

    name: ClassVar[str]
    projects_itself: ClassVar[bool] = False
    gives_probabilities: ClassVar[bool] = False

    def takes_cues(self, count: int) -> bool:
        """Whether to get so many cues as they are. Otherwise they are features like the rest."""
        return False

    @abstractmethod
    def fit(self, task: Task) -> Fitted:
        """Learn the task's labels from its rows."""


def best_score_unit(scores: Array, labels: Array) -> float:
    """The factor on the scores that makes their softmax likeliest to give the labels."""

    def surprise(log_unit: float) -> float:
        logs = log_softmax(np.exp(log_unit) * scores, axis=1)
        return -float(np.maximum(logs[np.arange(len(labels)), labels], _LEAST_LOG_CHANCE).mean())

    best = minimize_scalar(surprise, bounds=np.log(_SCORE_UNITS), method="bounded")
    return float(np.exp(best.x))
