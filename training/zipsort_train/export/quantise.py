"""Turns a fitted PCA and perceptron into fixed-point layers."""

from collections.abc import Sequence

import numpy as np

from zipsort.arrays import Array
from zipsort.model.layers import FixedDense, Linear

MAX_WEIGHT = 127
MAX_LEVEL = 255
# Room above the largest activation seen, for input unlike the calibration rows.
HEADROOM = 1.15


def quantise(layers: Sequence[Linear], calibration: Array) -> tuple[tuple[FixedDense, ...], float]:
    """Fixed-point layers for uint8 rows like ``calibration``, and the unit of their scores."""
    values = calibration.astype(np.float64)
    # A level q of an activation stands for the value floor + q * step.
    floor, step = np.zeros(values.shape[1]), np.ones(values.shape[1])
    fixed = []
    for layer in layers[:-1]:
        weights, bias = layer.weights * step[:, None], layer.bias + floor @ layer.weights
        mean_level = (values.mean(axis=0) - floor) / step
        values = layer.apply(values)
        floor = np.zeros(values.shape[1]) if layer.rectified else HEADROOM * values.min(axis=0)
        floor = np.minimum(floor, values.min(axis=0))
        spread = HEADROOM * (values.max(axis=0) - floor)
        finest_unit = np.maximum(np.abs(weights).max(axis=0), 1e-6 * np.abs(weights).max())
        finest_unit = finest_unit / MAX_WEIGHT
        divisors = np.clip(np.ceil(spread / MAX_LEVEL / finest_unit), 1, 1 << 20)
        step = divisors * finest_unit
        # Half a step in the bias makes the division round to nearest.
        whole = _round(weights / finest_unit, (bias - floor + step / 2) / finest_unit, mean_level)
        fixed.append(FixedDense(*whole, divisors.astype(np.int32)))
    last = layers[-1]
    weights, bias = last.weights * step[:, None], last.bias + floor @ last.weights
    unit = float(np.abs(weights).max()) / MAX_WEIGHT
    mean_level = (values.mean(axis=0) - floor) / step
    return (*fixed, FixedDense(*_round(weights / unit, bias / unit, mean_level))), unit


def _round(weights: Array, bias: Array, mean_level: Array) -> tuple[Array, Array]:
    """Round both, and let the bias take up the weights' mean rounding error."""
    whole = np.rint(weights)
    bias = np.clip(np.rint(bias + mean_level @ (weights - whole)), -(1 << 30), 1 << 30)
    return whole.astype(np.int8), bias.astype(np.int32)
