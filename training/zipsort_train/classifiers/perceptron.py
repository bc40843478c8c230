"""The default classifier: PCA and a multilayer perceptron, in fixed point."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated, ClassVar

import numpy as np

from zipsort.model.layers import Linear
from zipsort_train.classifiers.base import Fitted, Learner, Task
from zipsort_train.classifiers.projection import Projection
from zipsort_train.export.quantise import quantise
from zipsort_train.perceptron import Perceptron, logits

_CALIBRATION_ROWS = 20_000


@dataclass(frozen=True, kw_only=True)
class PerceptronLearner(Learner):
    """Features that are not uint8 cannot be quantised, and give a float network."""

    name: ClassVar[str] = "perceptron"
    projects_itself: ClassVar[bool] = True
    gives_probabilities: ClassVar[bool] = True
    components: Annotated[int, 1, 1024] = 128
    hidden: Annotated[int, 1, 4096] = 512
    epochs: Annotated[int, 1, 1000] = 12

    def fit(self, task: Task) -> Fitted:
        perceptron = Perceptron(
            components=self.components, hidden=(self.hidden,), epochs=self.epochs, seed=task.seed
        )
        if task.rows.dtype == np.uint8:
            dense = perceptron.fit(task.rows, task.labels)
            fixed, unit = quantise(dense, task.rows[task.spread_sample(_CALIBRATION_ROWS)])
            return Fitted(fixed, partial(logits, dense), unit)
        (scale,) = Projection(standardise=True).fit(task.rows)
        dense = perceptron.fit(scale.apply(task.rows), task.labels)
        layers = [Linear(d.weights, d.bias, d.rectified) for d in dense]
        return Fitted((scale, *layers), lambda rows: logits(dense, scale.apply(rows)))
