from fractions import Fraction

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view

from zipsort.features import Gradient
from zipsort.features.ribbon import ROWS, STRIDE_PX, window_features
from zipsort.model.classifier import SHIPPED, Classifier
from zipsort.model.layers import FixedConvolution, FixedDense

NETWORKS = [
    path.parent
    for name in ("latin", "farsi")
    for path in sorted((SHIPPED / name).rglob("model.json"))
]


@pytest.mark.parametrize("inputs", [3, 392, 2000])
def test_sums_are_exact_even_at_the_extremes(inputs):
    random = np.random.default_rng(inputs)
    weights = random.integers(-127, 128, (inputs, 8), np.int8)
    rows = random.integers(0, 256, (20, inputs), np.uint8)
    weights[:, 0], weights[:, 1], rows[0], rows[0, 0] = 127, -127, 255, 254
    bias, divisors = (
        random.integers(-9999, 9999, 8, np.int32),
        random.integers(1, 3000, 8, np.int32),
    )
    sums = rows.astype(np.int64) @ weights.astype(np.int64) + bias
    assert np.array_equal(FixedDense(weights, bias).apply(rows), sums)
    assert np.array_equal(
        FixedDense(weights, bias, divisors).apply(rows), np.clip(sums // divisors, 0, 255)
    )


@pytest.mark.parametrize(
    ("taps", "cells", "strides", "spacing"),
    [(6, 6, (2, 2), 1), (3, 3, (1, 2), 1), (3, 1, (1, 1), 4)],
)
def test_a_convolution_is_exact_and_rounds_half_to_even(taps, cells, strides, spacing):
    random, height, length = np.random.default_rng(taps + cells), 9, 12
    weights = random.integers(-63, 64, (taps, cells, 5, 4), np.int8)
    bias, shifts = random.integers(-999, 999, 4, np.int32), np.array([1, 6, 9, 12], np.uint8)
    weights[..., 0] //= 60  # Small sums and a shift of one make ties.
    tape = random.integers(0, 256, (length, height, 5), np.uint8) // np.uint8([1, 1, 9, 9, 9])
    layer = FixedConvolution(weights, bias, height, strides, spacing, shifts)
    found = layer.apply(tape.reshape(length, -1)).reshape(length // strides[0], -1, 4)
    padded = np.pad(tape.astype(int), ((layer.padding,) * 2, (0, 0), (0, 0)))
    for along, across, channel in np.ndindex(found.shape):
        patch = padded[along * strides[0] :: spacing, across * strides[1] :][:taps, :cells]
        total = int((patch * weights[..., channel]).sum() + bias[channel])
        level = round(Fraction(total, 2 ** int(shifts[channel])))
        assert found[along, across, channel] == min(max(level, 0), 255)


@pytest.mark.parametrize(("strides", "spacing"), [((1, 1), 1), ((2, 2), 1), ((1, 2), 2)])
def test_a_convolution_keeps_whole_tapes_apart(strides, spacing):
    random, length, height = np.random.default_rng(spacing), 8, 7
    weights, bias = random.integers(-9, 10, (3, 2, 5, 4), np.int8), np.full(4, 99, np.int32)
    tapes = random.integers(0, 256, (3, length, height, 5), np.uint8)
    shifts = np.full(4, 5, np.uint8)
    layer = FixedConvolution(weights, bias, height, strides, spacing, shifts, length=length)
    windows = sliding_window_view(tapes.astype(int), (2 * spacing + 1, 2), axis=(1, 2))
    windows = windows[:, :: strides[0], :: strides[1], :, ::spacing]
    levels = np.rint((np.einsum("nxyctk,tkco->nxyo", windows, weights) + bias) / 32).clip(0, 255)
    assert np.array_equal(layer.apply(tapes.reshape(3, -1)), levels.reshape(3, -1))


@pytest.mark.parametrize("folder", NETWORKS, ids=lambda path: str(path.relative_to(SHIPPED)))
def test_both_backends_give_the_same_integers(folder):
    pytest.importorskip("onnxruntime")
    onnx, plain = Classifier(folder, "onnx"), Classifier(folder, "numpy")
    rows = np.random.default_rng(0).integers(0, 256, (300, plain.network.inputs), np.uint8)
    rows[:100], rows[100:200] = 255 * (rows[:100] > 30), rows[100:200] // 4
    assert plain.scores(rows).dtype == np.int32
    assert np.array_equal(onnx.scores(rows), plain.scores(rows))


def test_a_glyphs_features_do_not_depend_on_its_batch():
    glyphs = np.random.default_rng(0).integers(0, 256, (70, 30, 20), np.uint8)
    together = Gradient().extract(glyphs)
    assert np.array_equal(together, np.vstack([Gradient().extract([glyph]) for glyph in glyphs]))


def test_a_windows_features_do_not_depend_on_its_place_in_the_ribbon():
    ribbon = np.random.default_rng(0).integers(0, 256, (ROWS, 300 * STRIDE_PX), np.uint8)
    whole, shifted = window_features(ribbon), window_features(ribbon[:, 50 * STRIDE_PX :])
    assert len(whole) == 300
    assert np.array_equal(whole[55:], shifted[5:])
