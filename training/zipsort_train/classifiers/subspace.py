"""A PCA for each class, and the orthogonal distance to its subspace."""

from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
from scipy.linalg import eigh

from zipsort.arrays import Array
from zipsort.model.layers import Subspaces
from zipsort.model.layers.distances import LEAST_SQUARED_DISTANCE
from zipsort_train.classifiers.base import Fitted, Learner, Task

_LEAST_VARIANCE = 1e-6


@dataclass(frozen=True, kw_only=True)
class SubspaceLearner(Learner):
    """Each class keeps up to ``dimensions`` axes, and at most half as many as there are inputs."""

    name: ClassVar[str] = "subspace"
    dimensions: Annotated[int, 1, 200] = 16

    def fit(self, task: Task) -> Fitted:
        inputs = task.rows.shape[1]
        kept = max(min(self.dimensions, inputs // 2), 1)
        means, axes = [], []
        for label in range(len(task.classes)):
            own = task.rows[task.labels == label].astype(np.float64)
            means.append(own.mean(axis=0))
            covariance = (own - means[-1]).T @ (own - means[-1]) / len(own)
            variances, vectors = eigh(covariance, subset_by_index=(inputs - kept, inputs - 1))
            axes.append(vectors * (variances > _LEAST_VARIANCE))

        def logits(rows: Array) -> Array:
            residuals = [
                np.square((rows - mean) - (rows - mean) @ own @ own.T).sum(axis=1)
                for mean, own in zip(means, axes, strict=True)
            ]
            scores: Array = -np.log(np.transpose(residuals) + LEAST_SQUARED_DISTANCE)
            return scores

        return Fitted((Subspaces(np.array(means, np.float32), np.array(axes, np.float32)),), logits)
