"""Nearest neighbours, within Miciak's groups of peak counts if the features give one."""

from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
from scipy.spatial.distance import cdist

from zipsort.arrays import Array
from zipsort.features.radon import MAX_PEAKS
from zipsort.model.layers import Distances, Nearest
from zipsort.model.layers.distances import LEAST_SQUARED_DISTANCE
from zipsort.model.network import NOT_A_DIGIT
from zipsort_train.classifiers.base import Fitted, Learner, Task

# More peaks than this share of the training characters have are too many.
_USUAL_SHARE_OF_PEAK_COUNTS = 0.999


@dataclass(frozen=True, kw_only=True)
class NearestLearner(Learner):
    """Keeps the training rows, and scores a class by the nearest of its own.

    Attributes:
        neighbours: How many of each class's nearest rows to average.
        groups: How many groups to form by peak count.
        detour: The squared distance added to rows of another group. The rows' variance is 1, so
            the default shuts them out, and a small value merely prefers the own group.
        examples: The most rows to keep.
    """

    name: ClassVar[str] = "nearest"
    neighbours: Annotated[int, 1, 50] = 1
    groups: Annotated[int, 1, 20] = 6
    detour: Annotated[float, 0, 100] = 100.0
    examples: Annotated[int, 10, 100_000] = 20_000

    def takes_cues(self, count: int) -> bool:
        """A lone cue is a count of peaks."""
        return count == 1

    def fit(self, task: Task) -> Fitted:
        task = task.take(task.spread_sample(self.examples))  # which sorts the rows by class
        centres, labels = task.described, task.labels
        if task.cues:
            group_of_count = self._group_of_count(task)
            groups = group_of_count[task.rows[:, -1].astype(int)]
            # No character is in the last group. A non-digit at the mean makes it a reject.
            if NOT_A_DIGIT in task.classes:
                centres = np.vstack([centres, np.zeros_like(centres[:1])])
                labels = np.append(labels, task.classes.index(NOT_A_DIGIT))
                groups = np.append(groups, group_of_count[-1])
            order = np.argsort(labels, kind="stable")
            centres, labels = centres[order], labels[order]
            distances = Distances(centres, None, groups[order], group_of_count, self.detour)
        else:
            distances = Distances(centres)

        def logits(rows: Array) -> Array:
            squares = cdist(rows[:, : centres.shape[1]], centres, "sqeuclidean")
            if task.cues:
                own = group_of_count[rows[:, -1:].astype(int)]
                squares += self.detour * (own != distances.groups)
            means = [
                np.sort(squares[:, labels == label])[:, : self.neighbours].mean(axis=1)
                for label in range(len(task.classes))
            ]
            scores: Array = -np.log(np.transpose(means) + LEAST_SQUARED_DISTANCE)
            return scores

        return Fitted((distances, Nearest(np.bincount(labels), self.neighbours)), logits)

    def _group_of_count(self, task: Task) -> Array:
        """Runs of neighbouring counts, as evenly filled as may be, then one for too many."""
        is_character = np.array(task.classes)[task.labels] != NOT_A_DIGIT
        counts = task.rows[is_character, -1].astype(int)
        most = int(np.quantile(counts, _USUAL_SHARE_OF_PEAK_COUNTS, method="higher"))
        sizes = np.bincount(counts)[: most + 1].tolist()
        starts = list(range(len(sizes)))
        while len(sizes) > self.groups:
            first = int(np.argmin(np.add(sizes[:-1], sizes[1:])))
            sizes[first : first + 2] = [sizes[first] + sizes[first + 1]]
            del starts[first + 1]
        if NOT_A_DIGIT in task.classes:
            starts.append(most + 1)
        return (np.searchsorted(starts, np.arange(MAX_PEAKS + 1), "right") - 1).astype(np.uint8)
