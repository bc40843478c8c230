"""One support vector machine for each class against the rest."""

from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

import numpy as np
from sklearn.metrics import euclidean_distances
from sklearn.svm import SVC
from tqdm import tqdm

from zipsort.arrays import Array
from zipsort.model.layers import Distances, Kernel, Linear
from zipsort_train.classifiers.base import Fitted, Learner, Task


@dataclass(frozen=True, kw_only=True)
class SvmLearner(Learner):
    """The kernel is ``exp(-d / 2σ²)``, where d is the distance or, if Gaussian, its square.

    Attributes:
        examples: The most rows to learn from; the kernel matrix grows with their square.
    """

    name: ClassVar[str] = "svm"
    kernel: Literal["exponential", "gaussian"] = "exponential"
    sigma: Annotated[float, 0.05, 10] = 3.0
    c: Annotated[float, 0.001, 100_000] = 1000.0
    examples: Annotated[int, 10, 40_000] = 12_000

    def fit(self, task: Task) -> Fitted:
        task = task.take(task.spread_sample(self.examples))
        sharpness, is_exponential = 1 / (2 * self.sigma**2), self.kernel == "exponential"
        examples = task.rows.astype(np.float64)

        def likeness(rows: Array) -> Array:
            values: Array = euclidean_distances(rows, examples, squared=not is_exponential)
            values *= -sharpness
            return np.exp(values, out=values)

        gram = likeness(examples)
        machines = [
            SVC(C=self.c, kernel="precomputed").fit(gram, task.labels == label)
            for label in tqdm(range(len(task.classes)), "fitting", disable=None, leave=False)
        ]

        def logits(rows: Array) -> Array:
            values = likeness(rows.astype(np.float64))
            return np.transpose([machine.decision_function(values) for machine in machines])

        # The machines share most of their vectors, so one matrix product serves them all.
        weights = np.zeros((len(examples), len(machines)), np.float32)
        for column, machine in zip(weights.T, machines, strict=True):
            column[machine.support_] = machine.dual_coef_[0]
        used = weights.any(axis=1)
        layers = (
            Distances(task.rows[used]),
            Kernel(np.array([sharpness], np.float32), is_exponential),
            Linear(weights[used], np.array([m.intercept_[0] for m in machines], np.float32)),
        )
        return Fitted(layers, logits)
