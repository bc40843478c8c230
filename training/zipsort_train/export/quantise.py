"""Turns a fitted PCA and perceptron into fixed-point layers."""

from collections.abc import Sequence

import numpy as np

from zipsort.arrays import Array
from zipsort.model.layers import FixedDense, Linear
from zipsort_train.export.rounding import rounded

MAX_WEIGHT = 127
MAX_LEVEL = 255
# Room above the largest activation seen, for input unlike the calibration rows.
HEADROOM = 1.15
# The last layer's weights share one unit, so it may pay to cut the few largest short.
SHARES_OF_THE_LARGEST = 1, 0.7, 0.5


def quantise(layers: Sequence[Linear], calibration: Array) -> tuple[tuple[FixedDense, ...], float]:
    """Fixed-point layers for uint8 rows like ``calibration``, and the unit of their scores."""
    values = calibration.astype(np.float64)
    # A level q of an activation stands for the value floor + q * step.
    floor, step = np.zeros(values.shape[1]), np.ones(values.shape[1])
    fixed = []
    for layer in layers[:-1]:
        weights, bias = layer.weights * step[:, None], layer.bias + floor @ layer.weights
        levels = (values - floor) / step
        values = layer.apply(values)
        floor = np.zeros(values.shape[1]) if layer.rectified else HEADROOM * values.min(axis=0)
        floor = np.minimum(floor, values.min(axis=0))
        spread = HEADROOM * (values.max(axis=0) - floor)
        finest_unit = np.maximum(np.abs(weights).max(axis=0), 1e-6 * np.abs(weights).max())
        finest_unit = finest_unit / MAX_WEIGHT
        divisors = np.clip(np.ceil(spread / MAX_LEVEL / finest_unit), 1, 1 << 20)
        step = divisors * finest_unit
        # Half a step in the bias makes the division round to nearest.
        whole = _round(weights / finest_unit, (bias - floor + step / 2) / finest_unit, levels)
        fixed.append(FixedDense(*whole, divisors.astype(np.int32)))
    last = layers[-1]
    weights, bias = last.weights * step[:, None], last.bias + floor @ last.weights
    levels = (values - floor) / step
    unit = _shared_unit(weights, levels)
    return (*fixed, FixedDense(*_round(weights / unit, bias / unit, levels))), unit


def _shared_unit(weights: Array, levels: Array) -> float:
    """The one that moves the answers least."""
    spreads = (levels @ weights).var(axis=0) + 1e-12

    def miss(unit: float) -> float:
        """Each answer's is a share of its spread, or a length would drown beside the log odds."""
        whole, _ = _round(weights / unit, np.zeros(len(spreads)), levels)
        return float(((levels @ (weights - unit * whole)).var(axis=0) / spreads).sum())

    largest = float(np.abs(weights).max())
    return min((share * largest / MAX_WEIGHT for share in SHARES_OF_THE_LARGEST), key=miss)


def _round(weights: Array, bias: Array, levels: Array) -> tuple[Array, Array]:
    whole, bias = rounded(weights, bias, levels, MAX_WEIGHT)
    return whole, bias.clip(-(1 << 30), 1 << 30).astype(np.int32)
