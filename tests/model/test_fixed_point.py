import numpy as np
import pytest

from zipsort.features import Gradient
from zipsort.features.ribbon import ROWS, STRIDE_PX, window_features
from zipsort.model.classifier import SHIPPED, Classifier
from zipsort.model.layers import FixedDense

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
