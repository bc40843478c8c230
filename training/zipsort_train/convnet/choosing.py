"""How wrong a network is that chooses one class a row, and the derivative by each answer."""

import numpy as np

from zipsort.arrays import Array
from zipsort.model.classifier import softmax

_LEAST_LOG_SHARE = -30  # Beyond this, a derivative is a denormal float and slows every product.


def against_classes(classes: Array, answers: Array) -> tuple[Array, Array]:
    """The loss is given for each row."""
    right, errors = (np.arange(len(classes)), classes), _shares(answers)
    losses = -np.log(errors[right])
    errors[right] -= 1
    return losses, errors


def against_teacher(taught: Array, answers: Array) -> tuple[float, Array]:
    """Where the answers are to stay those of another network."""
    errors = _shares(answers) - _shares(taught)
    return float(np.abs(errors).sum()), errors


def _shares(answers: Array) -> Array:
    return softmax((answers - answers.max(axis=1, keepdims=True)).clip(_LEAST_LOG_SHARE))
