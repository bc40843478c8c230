"""The device's mathematics against independent implementations."""

import cv2
import numpy as np
from skimage import measure, transform

from zipsort.features.logpolar import LogPolar
from zipsort.features.moments import PAPERS_ZERNIKE_TERMS, hu_invariants, zernike_moments
from zipsort.features.radon import accumulator

CORNERS = np.array([(18, 14), (46, 16), (44, 26), (30, 27), (36, 50), (20, 46)])
SHAPE = cv2.fillPoly(np.zeros((65, 65), np.uint8), [CORNERS], 255)


def test_the_radon_transform_matches_scikit_image():
    smooth = cv2.GaussianBlur(SHAPE, (0, 0), 1)
    # Its angles run the other way round, as its y axis points up.
    expected = transform.radon(smooth, -np.arange(0, 180, 3), preserve_range=True).T
    assert np.abs(accumulator(smooth, 60) - expected).max() < 0.03 * expected.max()


def test_hu_invariants_match_scikit_image():
    normalised = measure.moments_normalized(measure.moments_central(SHAPE / 255))
    found = hu_invariants(cv2.moments(SHAPE, binaryImage=True))
    np.testing.assert_allclose(found, measure.moments_hu(normalised)[:4])


def test_zernike_moments_match_their_closed_forms_in_central_moments():
    points = np.argwhere(SHAPE)
    radius = np.linalg.norm(points - points.mean(axis=0), axis=1).max() + 0.5
    m = measure.moments_central(SHAPE.T / 255, order=4) / radius ** (np.indices((5, 5)).sum(0) + 2)
    expected = [
        m[0, 0],
        3 * (2 * m[2, 0] + 2 * m[0, 2] - m[0, 0]),
        3 * (m[2, 0] - m[0, 2] - 2j * m[1, 1]),
        12 * (m[3, 0] + m[1, 2] - 1j * (m[0, 3] + m[2, 1])),
        4 * (m[3, 0] - 3 * m[1, 2] - 1j * (3 * m[2, 1] - m[0, 3])),
        5 * (m[4, 0] - 6 * m[2, 2] + m[0, 4] - 4j * (m[3, 1] - m[1, 3])),
    ]
    found = zernike_moments(SHAPE, PAPERS_ZERNIKE_TERMS)
    np.testing.assert_allclose(found, np.array(expected) / np.pi, atol=0.015)


def test_log_polar_samples_match_scikit_image():
    square = SHAPE[:64, :64] > 0
    # Its last ring stops one step short of the radius.
    expected = transform.warp_polar(
        255.0 * square,
        measure.centroid(square),
        radius=32 ** (32 / 31),
        output_shape=(32, 32),
        scaling="log",
    )
    np.testing.assert_allclose(LogPolar(size=64).sampled(square), expected, atol=8)
