"""Between the float network that is trained and the fixed-point one in a model folder."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from zipsort.arrays import Array, Image
from zipsort.model.layers import FixedConvolution, FixedDense, Linear
from zipsort.model.network import Network
from zipsort_train.convnet.network import FULL_INK, ConvNet, Convolution, Design
from zipsort_train.export import export
from zipsort_train.export.quantise import MAX_LEVEL, quantise
from zipsort_train.export.rounding import rounded

# Two products of such a weight and a level fit in 16 bits, so AVX2 does not saturate.
MAX_WEIGHT = 63
MAX_SHIFT = 16
MAX_BIAS = 1 << 22


def export_convnet(fitted: ConvNet, design: Design, ink: Image, folder: Path) -> None:
    """Quantise it for the levels that it reaches on the ink, check it and write the folder."""
    rows, step = ink * np.float32(1 / FULL_INK), np.full(1, 1 / FULL_INK)
    fixed = []
    for layer in fitted.convolutions:
        levels = layer.patches(rows)
        levels = levels / np.resize(step, levels.shape[1]).astype(np.float32)
        weights, rows = layer.weights * step[:, None], layer.apply(rows)
        highest = rows.reshape(-1, len(layer.bias)).max(axis=0)
        unit = np.maximum(np.abs(weights).max(axis=(0, 1, 2)), 1e-12) / MAX_WEIGHT
        shifts = np.ceil(np.log2(np.clip(highest / MAX_LEVEL / unit, 1, 2**MAX_SHIFT)))
        matrix = (weights / unit).reshape(-1, len(unit))
        whole, bias = rounded(matrix, layer.bias / unit, levels, MAX_WEIGHT)
        whole, bias = whole.reshape(weights.shape), bias.clip(-MAX_BIAS, MAX_BIAS).astype(np.int32)
        shape = layer.height, layer.strides, layer.spacing
        fixed.append(
            FixedConvolution(whole, bias, *shape, shifts.astype(np.uint8), length=layer.length)
        )
        step = unit * 2**shifts
    rows = rows.reshape(-1, len(step))
    head = replace(fitted.head, weights=fitted.head.weights * step[:, None])
    last, score_unit = quantise([head], rows / step)
    network = Network(
        recipe=design.recipe,
        classes=design.outputs,
        layers=(*fixed, *last),
        inputs=ink.shape[1],
        score_unit=score_unit,
        script=design.script,
    )
    export(network, ink, fitted.head.apply(rows), folder)


def in_floats(network: Network, ink: Image) -> ConvNet:
    """A stored network without its rounding, with levels of about unit size on the ink."""
    *layers, last = network.layers
    rows, size = ink, np.full(1, float(FULL_INK))
    convolutions = []
    for layer in layers:
        assert isinstance(layer, FixedConvolution)
        weights, rows = layer.weights * size[:, None], layer.apply(rows)
        size = _typical_levels(rows.reshape(-1, len(layer.bias)))
        gain = 0.5 ** layer.shifts.astype(float) / size
        weights, bias = (np.asarray(each * gain, np.float32) for each in (weights, layer.bias))
        shape = layer.height, layer.strides, layer.spacing
        convolutions.append(Convolution(weights, bias, *shape, length=layer.length))
    assert isinstance(last, FixedDense)
    head = last.weights * size[:, None], last.bias
    weights, bias = (np.asarray(each * network.score_unit, np.float32) for each in head)
    return ConvNet(convolutions, Linear(weights, bias))


def _typical_levels(levels: Array) -> Array:
    sizes: Array = np.maximum(2 * np.sqrt(np.mean(np.square(levels, dtype=float), axis=0)), 8)
    return sizes
