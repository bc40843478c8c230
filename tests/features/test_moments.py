import cv2
import numpy as np
import pytest

from zipsort.features.moments import (
    PAPERS_ZERNIKE_TERMS,
    Moments,
    affine_invariants,
    hu_invariants,
    zernike_moments,
)
from zipsort.features.structure import structure

OUTLINE = np.array([(0, 0), (90, 5), (80, 30), (30, 35), (45, 120), (5, 100)], np.float32)


def turn(radians, zoom=1.0):
    cos, sin = zoom * np.cos(radians), zoom * np.sin(radians)
    return np.array([[cos, -sin], [sin, cos]], np.float32)


def filled(outline):
    corners = np.rint(outline - outline.min(axis=0)).astype(np.int32)
    return cv2.fillPoly(np.zeros(corners.max(axis=0)[::-1] + 1, np.uint8), [corners], 255)


@pytest.mark.parametrize("seed", range(5))
def test_affine_invariants_survive_any_affine_map(seed):
    mapped = OUTLINE @ np.random.default_rng(seed).normal(size=(2, 2)).astype(np.float32) + 50
    expected = affine_invariants(cv2.moments(OUTLINE))
    assert expected.all()
    np.testing.assert_allclose(affine_invariants(cv2.moments(mapped)), expected, rtol=1e-3)


def test_hu_invariants_survive_a_turn_but_not_a_stretch():
    plain, turned, stretched = (
        hu_invariants(cv2.moments(OUTLINE @ matrix))
        for matrix in (turn(0), turn(1, 2.5), np.diag(np.float32([2, 1])))
    )
    np.testing.assert_allclose(turned, plain, rtol=1e-4)
    assert not np.allclose(stretched, plain, rtol=0.1)


def test_a_disc_has_only_the_first_zernike_moment():
    disc = cv2.circle(np.zeros((201, 201), np.uint8), (100, 100), 100, 255, cv2.FILLED)
    np.testing.assert_allclose(zernike_moments(disc, PAPERS_ZERNIKE_TERMS), np.eye(6)[0], atol=0.1)


def test_a_turn_changes_only_the_phase_of_zernike_moments():
    plain, turned = (
        zernike_moments(filled(OUTLINE @ matrix.T), PAPERS_ZERNIKE_TERMS)
        for matrix in (turn(0), turn(0.7, 1.5))
    )
    repetitions = np.array([m for _, m in PAPERS_ZERNIKE_TERMS])
    np.testing.assert_allclose(turned, plain * np.exp(-0.7j * repetitions), atol=0.02)


def test_only_the_phase_tells_a_shape_from_its_half_turn():
    pair = [filled(OUTLINE), filled(OUTLINE)[::-1, ::-1].copy()]
    assert np.allclose(*Moments(structure=False).extract(pair), atol=0.01)
    assert not np.allclose(*Moments(structure=False, phase=True).extract(pair), atol=0.05)


@pytest.mark.parametrize(
    ("name", "count"), [("hu", 4), ("affine", 4), ("zernike", 6), ("mix", 5), ("all", 14)]
)
def test_each_set_has_the_papers_count_and_then_the_cues(name, count):
    features = Moments(name)
    assert features.extract([filled(OUTLINE)]).shape == (1, count + features.cues)


def test_a_loop_is_found_in_its_zone():
    nine = np.zeros((60, 30), np.uint8)
    nine[:20] = nine[:, -5:] = 255
    nine[5:15, 5:-5] = 0
    assert (structure(nine)[1:4] > 0).tolist() == [True, False, False]
    assert (structure(nine[::-1].copy())[1:4] > 0).tolist() == [False, False, True]
