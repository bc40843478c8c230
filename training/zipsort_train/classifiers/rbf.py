"""A network of Gaussian units with linear outputs."""

import warnings
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

import numpy as np
from scipy.optimize import minimize
from sklearn.cluster import KMeans
from sklearn.exceptions import ConvergenceWarning
from sklearn.metrics import euclidean_distances

from zipsort.arrays import Array
from zipsort.model.layers import Distances, Kernel, Linear
from zipsort_train.classifiers.base import Fitted, Learner, Task

_MIN_ROWS_A_UNIT = 3
MAX_ROWS = 20_000
# Wide Gaussians are nearly dependent. Undamped, their weights would outgrow float32.
_RIDGE = 1e-3
_MAX_LOG_SHARPNESS = 10


@dataclass(frozen=True, eq=False)
class RbfNetwork:
    """Fitted units, and the weights of their outputs."""

    centres: Array
    sharpness: Array
    weights: Array
    bias: Array

    def outputs(self, rows: Array) -> Array:
        squares = euclidean_distances(rows.astype(np.float64), self.centres, squared=True)
        values: Array = np.exp(-self.sharpness * squares) @ self.weights + self.bias
        return values


@dataclass(frozen=True, kw_only=True)
class RbfLearner(Learner):
    """Centres start at each class's clusters; the weights come from a damped pseudo-inverse.

    Attributes:
        centres: ``trained`` is hybrid learning: centres and widths follow the gradient of the
            squared error, and the weights are solved anew at each of the ``steps``.
        reach: The units' first width, in root-mean-square distances between rows and centres.
    """

    name: ClassVar[str] = "rbf"
    units: Annotated[int, 2, 2000] = 160
    centres: Literal["fixed", "trained"] = "trained"
    reach: Annotated[float, 0.05, 10] = 1.0
    steps: Annotated[int, 1, 1000] = 20

    def fit(self, task: Task) -> Fitted:
        task = task.take(task.spread_sample(MAX_ROWS))
        network = self.network(task.rows, task.labels, task.labels, task.seed)
        layers = (
            Distances(network.centres.astype(np.float32)),
            Kernel(network.sharpness.astype(np.float32)),
            Linear(network.weights.astype(np.float32), network.bias.astype(np.float32)),
        )
        return Fitted(layers, network.outputs)

    def network(self, rows: Array, labels: Array, answers: Array, seed: int) -> RbfNetwork:
        """Units that cover each label's rows, with one output for each answer, counted from 0."""
        rows, targets = rows.astype(np.float64), np.eye(answers.max() + 1)[answers]
        centres = self._clusters(rows, labels, seed)
        spread = max(float(euclidean_distances(rows, centres, squared=True).mean()), 1e-3)
        log_sharpness = np.full(len(centres), -np.log(self.reach**2 * spread))
        units = np.column_stack([centres, log_sharpness]).ravel()
        if self.centres == "trained":
            units = minimize(
                lambda trial: _solved(trial, rows, targets)[1:],
                units,
                jac=True,
                method="L-BFGS-B",
                options={"maxiter": self.steps},
            ).x
        return _solved(units, rows, targets)[0]

    def _clusters(self, rows: Array, labels: Array, seed: int) -> Array:
        classes, found = np.unique(labels), []
        for label in classes:
            own = rows[labels == label]
            count = max(min(self.units // len(classes), len(own) // _MIN_ROWS_A_UNIT), 1)
            with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
                found.append(KMeans(count, n_init=1, random_state=seed).fit(own).cluster_centers_)
        return np.vstack(found)


def _solved(units: Array, rows: Array, targets: Array) -> tuple[RbfNetwork, float, Array]:
    """The best network with these centres and log sharpnesses, its error, and their gradient."""
    table = units.reshape(-1, rows.shape[1] + 1)
    centres, sharpness = table[:, :-1], np.exp(np.minimum(table[:, -1], _MAX_LOG_SHARPNESS))
    squares = euclidean_distances(rows, centres, squared=True)
    levels = np.exp(-sharpness * squares)
    centred, wanted = levels - levels.mean(axis=0), targets - targets.mean(axis=0)
    damped = centred.T @ centred + _RIDGE * np.eye(len(centres))
    weights = np.linalg.solve(damped, centred.T @ wanted)
    misses = centred @ weights - wanted
    error = 0.5 * (np.square(misses).sum() + _RIDGE * np.square(weights).sum())
    pulls = (misses @ weights.T) * levels * sharpness
    by_centre = 2 * (pulls.T @ rows - pulls.sum(axis=0)[:, None] * centres)
    gradient = np.column_stack([by_centre, -(pulls * squares).sum(axis=0)]).ravel()
    bias = targets.mean(axis=0) - levels.mean(axis=0) @ weights
    return RbfNetwork(centres, sharpness, weights, bias), float(error), gradient
