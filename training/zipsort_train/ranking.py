"""Fits a perceptron whose scores rank the entries of a contest, of which none may be right.

Each entry's odds are against "none of them", just as the reader shares them out. So what speaks
against one entry speaks for the others, which fitting the entries one by one would not teach.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.optimize import minimize
from tqdm import trange

from zipsort.arrays import Array
from zipsort.model.layers import Linear
from zipsort_train.descent import Adam
from zipsort_train.perceptron import logits, standardising

_MAX_LOG_ODDS = 30
_MIN_STEPS = 600


@dataclass(frozen=True)
class Contests:
    """Rows of evidence, whether each is right, and how many neighbouring rows each contest has."""

    rows: Array
    labels: Array
    sizes: Array

    def __len__(self) -> int:
        return len(self.sizes)

    def __getitem__(self, chosen: Array) -> Contests:
        sizes = self.sizes[chosen]
        shifts = np.repeat(self._firsts[chosen] - (np.cumsum(sizes) - sizes), sizes)
        entries = shifts + np.arange(len(shifts))
        return Contests(self.rows[entries], self.labels[entries], sizes)

    def loss(self, log_odds: Array) -> tuple[float, Array]:
        """The mean -log P(a right entry wins, or none if none is), and its derivative by each."""
        odds = np.exp(log_odds.clip(-_MAX_LOG_ODDS, _MAX_LOG_ODDS))
        total = 1 + np.add.reduceat(odds, self._firsts)
        right = np.add.reduceat(odds * self.labels, self._firsts)
        right[right == 0] = 1
        errors = 1 / np.repeat(total, self.sizes) - self.labels / np.repeat(right, self.sizes)
        return float(np.log(total / right).mean()), odds * errors / len(self)

    @cached_property
    def _firsts(self) -> Array:
        firsts: Array = np.cumsum(self.sizes) - self.sizes
        return firsts


@dataclass(frozen=True, kw_only=True)
class Ranking:
    """How to fit.

    Attributes:
        decay: Of the weights, as a share of the rate.
        noise: Added to the evidence, in its spreads, so that no fine detail of a layout counts.
    """

    hidden: tuple[int, ...]
    epochs: int
    rate: float = 3e-3
    decay: float = 0.1
    noise: float = 0.35
    batch: int = 256
    seed: int = 0

    def fit(self, contests: Contests) -> list[Linear]:
        """Float layers from uint8 rows to the logits of "no" and "yes"."""
        random, projection = np.random.default_rng(self.seed), standardising(contests.rows)
        widths = contests.rows.shape[1], *self.hidden, 1
        layers = [
            Linear(
                random.standard_normal((inputs, outputs), np.float32) * inputs**-0.5,
                np.zeros(outputs, np.float32),
                rectified=outputs > 1,
            )
            for inputs, outputs in pairwise(widths)
        ]
        optimisers = [(Adam(layer.weights), Adam(layer.bias)) for layer in layers]
        steps = max(self.epochs * len(contests) // self.batch, _MIN_STEPS)
        for step in trange(steps, desc="ranker", disable=None, leave=False):
            batch = contests[random.integers(len(contests), size=self.batch)]
            levels = [projection.apply(batch.rows.astype(np.float32))]
            levels[0] += self.noise * random.standard_normal(levels[0].shape, np.float32)
            for layer in layers:
                levels.append(layer.apply(levels[-1]))
            errors, rate = (
                batch.loss(levels.pop()[:, 0])[1][:, None],
                self.rate * (1 - step / steps),
            )
            for layer, (of_weights, of_bias) in zip(layers[::-1], optimisers[::-1], strict=True):
                inputs = levels.pop()
                earlier = errors @ layer.weights.T * (inputs > 0)
                layer.weights[:] *= 1 - rate * self.decay
                of_weights.step(inputs.T @ errors, rate)
                of_bias.step(errors.sum(axis=0), rate)
                errors = earlier
        *hidden, last = layers
        return [projection, *hidden, Linear(last.weights * [0, 1], last.bias * [0, 1])]


def calibrated(layers: list[Linear], unseen: Contests, prior_odds: float = 1) -> list[Linear]:
    """A two-class network whose odds are true on the unseen contests, times ``prior_odds``."""
    if unseen.labels.all() or not unseen.labels.any():
        return layers
    leads = np.diff(logits(layers, unseen.rows))[:, 0].astype(float)
    gain, shift = minimize(lambda line: unseen.loss(line[0] * leads + line[1])[0], (1, 0)).x
    *others, last = layers
    return [
        *others,
        Linear(gain * last.weights, gain * last.bias + (0, shift + np.log(prior_odds))),
    ]
