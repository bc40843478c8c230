"""What all kinds of features promise."""

import cv2
import numpy as np
import pytest

from zipsort.features import KINDS

pytestmark = pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)


def drawn(*corners):
    return cv2.polylines(np.zeros((56, 40), np.uint8), [np.array(corners)], False, 255, 3)


SEVEN, FOUR = drawn((10, 15), (28, 15), (16, 41)), drawn((22, 41), (22, 15), (9, 33), (30, 33))


def test_odd_glyphs_give_finite_rows_of_one_length(kind):
    random = np.random.default_rng(0)
    shapes = [(1, 1), (1, 70), (70, 1), (2, 3), (56, 400), (300, 200)]
    glyphs = [np.full(shape, grey, np.uint8) for shape in shapes for grey in (0, 1, 255)]
    glyphs += [random.integers(0, 256, shape, np.uint8) for shape in shapes]
    glyphs += [(random.random(shape) < 0.01).astype(np.uint8) for shape in shapes]
    rows = kind().extract(glyphs)
    assert rows.shape == (len(glyphs), kind().extract([SEVEN]).shape[1])
    assert rows.dtype in (np.uint8, np.float32)
    assert np.isfinite(rows).all()


def test_no_glyphs_give_no_rows(kind):
    assert kind().extract([]).shape == (0, kind().extract([SEVEN]).shape[1])


def test_a_row_does_not_depend_on_its_batch(kind):
    np.testing.assert_array_equal(kind().extract([FOUR, SEVEN])[1], kind().extract([SEVEN])[0])


def test_a_shifted_glyph_stays_far_nearer_than_another_digit(kind):
    shifted = np.roll(SEVEN, (5, -4), axis=(0, 1))
    seven, moved, four = kind().extract([SEVEN, shifted, FOUR]).astype(float)
    assert np.linalg.norm(seven - moved) < 0.1 * np.linalg.norm(seven - four)
