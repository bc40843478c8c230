"""Trains a fixed-point network further, on new labels and on its own old answers.

scikit-learn can neither start from given weights nor learn from probabilities, hence the
back-propagation here.
"""

import numpy as np
from tqdm import trange

from zipsort.arrays import Array
from zipsort.model.classifier import Classifier, softmax
from zipsort.model.layers import FixedDense, Linear
from zipsort_train.descent import Adam

STEPS = 1200
NEW_ROWS_A_STEP, OLD_ROWS_A_STEP = 32, 224
RATE = 3e-4
# Above 1, the old model's second thoughts are kept as well as its first.
TEMPERATURE = 3.0
KEEPING_WEIGHT = 2.5  # of an old answer against a new label
MIN_SPREAD_IN_LEVELS = 4.0


def float_layers(model: Classifier) -> list[Linear]:
    """The network without its rounding. Activations are in levels, 0 to 255."""
    network = model.network
    fixed = [layer for layer in network.layers if isinstance(layer, FixedDense)]
    return [
        Linear(layer.weights * network.score_unit, layer.bias * network.score_unit)
        if layer.divisors is None
        else Linear(layer.weights / layer.divisors, layer.bias / layer.divisors - 0.5, True)
        for layer in fixed
    ]


def tuned(
    model: Classifier, rows: Array, targets: Array, ordinary: Array, seed: int
) -> list[Linear]:
    """Layers that answer ``targets`` for ``rows``, and as the model does for ``ordinary`` rows."""
    random = np.random.default_rng(seed)
    projection, *layers = _balanced(float_layers(model), ordinary)
    original = [Linear(each.weights.copy(), each.bias.copy(), each.rectified) for each in layers]
    new, old = (projection.apply(each.astype(np.float32)) for each in (rows, ordinary))
    optimisers = [Adam(values) for layer in layers for values in (layer.weights, layer.bias)]
    for step in trange(STEPS, desc="adapting", disable=None, leave=False):
        chosen = random.integers(len(new), size=NEW_ROWS_A_STEP)
        rehearsed = _blends(old, random)
        activations = _forward(layers, np.vstack([new[chosen], rehearsed]))
        learning, keeping = np.split(activations[-1], [NEW_ROWS_A_STEP])
        kept = softmax(_forward(original, rehearsed)[-1] / TEMPERATURE)
        errors = np.vstack(
            [
                softmax(learning) - targets[chosen],
                KEEPING_WEIGHT * TEMPERATURE * (softmax(keeping / TEMPERATURE) - kept),
            ]
        )
        gradients = _gradients(layers, activations, errors)
        for optimiser, gradient in zip(optimisers, gradients, strict=True):
            optimiser.step(gradient, RATE * (1 - step / STEPS))
    return [projection, *layers]


def _balanced(layers: list[Linear], rows: Array) -> list[Linear]:
    """The same function with activations of about unit size, so one rate suits all weights."""
    values = rows.astype(np.float32)
    centre: Array = np.zeros(rows.shape[1])
    spread: Array = np.ones(rows.shape[1])
    balanced = []
    for layer in layers:
        weights, bias = layer.weights * spread[:, None], layer.bias + centre @ layer.weights
        values = layer.apply(values)
        # The projection's rectifier only keeps its levels in range, so it can be centred.
        is_projection = layer is layers[0]
        centre = values.mean(axis=0) * is_projection
        size = np.sqrt(np.mean((values - centre) ** 2, axis=0)).clip(MIN_SPREAD_IN_LEVELS)
        spread = size if layer.rectified else np.ones_like(size)
        weights, bias = weights / spread, (bias - centre) / spread
        rectified = layer.rectified and not is_projection
        balanced.append(Linear(weights.astype(np.float32), bias.astype(np.float32), rectified))
    return balanced


def _blends(rows: Array, random: np.random.Generator) -> Array:
    """Rows drawn part of the way to others, to cover shapes that no stand-in has."""
    first, second = rows[random.integers(len(rows), size=(2, OLD_ROWS_A_STEP))]
    share = random.beta(0.4, 1.5, (OLD_ROWS_A_STEP, 1)).astype(np.float32)
    blends: Array = first + share * (second - first)
    return blends


def _forward(layers: list[Linear], rows: Array) -> list[Array]:
    activations = [rows]
    for layer in layers:
        activations.append(layer.apply(activations[-1]))
    return activations


def _gradients(layers: list[Linear], activations: list[Array], errors: Array) -> list[Array]:
    """For each layer's weights and bias in turn."""
    gradients: list[Array] = []
    for layer, inputs in zip(layers[::-1], activations[-2::-1], strict=True):
        gradients[:0] = inputs.T @ errors, errors.sum(axis=0)
        errors = (errors @ layer.weights.T) * (inputs > 0)
    return gradients
