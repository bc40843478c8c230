"""Rounding a layer's weights keeps its sums."""

import numpy as np
import pytest

from zipsort.model.layers import Linear
from zipsort_train.export.quantise import quantise
from zipsort_train.export.rounding import rounded


def levels_that_move_together(random):
    return (128 + 12 * random.normal(size=(2000, 6)) @ random.normal(size=(6, 80))).clip(0, 255)


@pytest.mark.parametrize("seed", range(5))
def test_sums_stay_nearer_than_if_each_weight_were_rounded_alone(seed):
    random = np.random.default_rng(seed)
    seen, unseen = np.split(levels_that_move_together(random), 2)
    weights, bias = random.normal(0, 20, (80, 4)).clip(-63, 63), random.normal(0, 100, 4)
    whole, whole_bias = rounded(weights, bias, seen, 63)
    misses = unseen @ (whole - weights) + whole_bias - bias
    assert np.abs(whole).max() <= 63
    assert np.sqrt(np.mean(misses**2)) < 0.5 * (unseen @ (np.rint(weights) - weights)).std(0).mean()


@pytest.mark.parametrize("seed", range(5))
def test_a_small_answer_survives_beside_large_ones(seed):
    random = np.random.default_rng(seed)
    levels = levels_that_move_together(random).astype(np.uint8)
    head = Linear(random.normal(size=(80, 3)) * (1, 1, 0.01), np.zeros(3))
    [fixed], unit = quantise([head], levels)
    wanted, given = head.apply(levels)[:, -1], unit * fixed.apply(levels)[:, -1]
    assert (given - wanted).std() < 0.25 * wanted.std()


def test_inputs_that_never_vary_are_rounded_plainly():
    whole, bias = rounded(np.array([[1.4], [-2.6]]), np.array([5.0]), np.full((9, 2), 10), 63)
    assert (whole.ravel().tolist(), bias.tolist()) == ([1, -3], [13])
