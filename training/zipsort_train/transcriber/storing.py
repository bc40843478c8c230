"""Between the float transcriber that is trained and the fixed-point one in a model folder."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from zipsort.arrays import Array, Image
from zipsort.model.layers import FixedConvolution, FixedDense, Linear
from zipsort.model.network import Network
from zipsort.vision.tape import ROWS
from zipsort_train.export import export
from zipsort_train.export.quantise import MAX_LEVEL, quantise
from zipsort_train.transcriber.network import FULL_INK, OUTPUTS, Convolution, Transcriber

# Two products of such a weight and a level fit in 16 bits, so AVX2 does not saturate.
MAX_WEIGHT = 63
MAX_SHIFT = 16
MAX_BIAS = 1 << 22


def export_transcriber(transcriber: Transcriber, tape: Image, folder: Path) -> None:
    """Quantise it for the levels that it reaches on the tape, check it and write the folder."""
    rows, step = tape * np.float32(1 / FULL_INK), np.full(1, 1 / FULL_INK)
    fixed = []
    for layer in transcriber.convolutions:
        mean_level = rows.reshape(-1, len(step)).mean(axis=0) / step
        weights, rows = layer.weights * step[:, None], layer.apply(rows)
        highest = rows.reshape(-1, len(layer.bias)).max(axis=0)
        unit = np.maximum(np.abs(weights).max(axis=(0, 1, 2)), 1e-12) / MAX_WEIGHT
        shifts = np.ceil(np.log2(np.clip(highest / MAX_LEVEL / unit, 1, 2**MAX_SHIFT)))
        whole = np.rint(weights / unit)
        # The bias takes up the weights' mean rounding error.
        bias = layer.bias / unit + mean_level @ (weights / unit - whole).sum(axis=(0, 1))
        bias = np.rint(bias).clip(-MAX_BIAS, MAX_BIAS).astype(np.int32)
        shape = layer.height, layer.strides, layer.spacing
        fixed.append(FixedConvolution(whole.astype(np.int8), bias, *shape, shifts.astype(np.uint8)))
        step = unit * 2**shifts
    head = replace(transcriber.head, weights=transcriber.head.weights * step[:, None])
    last, score_unit = quantise([head], rows / step)
    network = Network(
        recipe="tape", classes=OUTPUTS, layers=(*fixed, *last), inputs=ROWS, score_unit=score_unit
    )
    export(network, tape, transcriber.head.apply(rows), folder)


def in_floats(network: Network, tape: Image) -> Transcriber:
    """A stored transcriber without its rounding, with levels of about unit size on the tape."""
    *layers, last = network.layers
    rows, size = tape, np.full(1, float(FULL_INK))
    convolutions = []
    for layer in layers:
        assert isinstance(layer, FixedConvolution)
        weights, rows = layer.weights * size[:, None], layer.apply(rows)
        size = _typical_levels(rows.reshape(-1, len(layer.bias)))
        gain = 0.5 ** layer.shifts.astype(float) / size
        weights, bias = (np.asarray(each * gain, np.float32) for each in (weights, layer.bias))
        convolutions.append(Convolution(weights, bias, layer.height, layer.strides, layer.spacing))
    assert isinstance(last, FixedDense)
    head = last.weights * size[:, None], last.bias
    weights, bias = (np.asarray(each * network.score_unit, np.float32) for each in head)
    return Transcriber(convolutions, Linear(weights, bias))


def _typical_levels(levels: Array) -> Array:
    sizes: Array = np.maximum(2 * np.sqrt(np.mean(np.square(levels, dtype=float), axis=0)), 8)
    return sizes
