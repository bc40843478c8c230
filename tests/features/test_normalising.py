"""Log-polar sampling, density equalising and templates."""

import cv2
import numpy as np
import pytest

from zipsort.features.crossing import Crossing, crossings, even_places, line_density
from zipsort.features.logpolar import LogPolar
from zipsort.features.template import Template, silhouettes


def ring(radius, side=64):
    distance = np.hypot(*(np.indices((side, side)) - (side - 1) / 2))
    return (distance > 0.6 * radius) & (distance < radius)


def test_a_quarter_turn_shifts_the_rays_by_a_quarter():
    square = np.random.default_rng(0).random((32, 32)) < 0.3
    plain, turned = (LogPolar().sampled(s).astype(int) for s in (square, np.rot90(square, -1)))
    assert np.abs(np.roll(plain, 8, axis=0) - turned).max() <= 8


def test_doubling_the_size_shifts_along_the_rays():
    polar = LogPolar(size=64, samples=31)  # Six rings to each doubling.
    small, large = (polar.sampled(ring(radius)).mean(axis=0) for radius in (12, 24))
    np.testing.assert_allclose(small[:-6], large[6:], atol=35)
    assert small.max() == 255


def test_crossings_count_both_edges_of_a_stroke():
    rows = np.array([[0, 0, 0, 0], [1, 1, 1, 1], [1, 0, 1, 0]], bool)
    assert crossings(rows).tolist() == [0, 2, 4]


def test_lines_are_repeated_in_proportion_to_their_density():
    assert even_places(np.array([0, 6, 0, 2])).tolist() == [1, 1, 1, 3]
    assert even_places(np.full(5, 3)).tolist() == [0, 1, 2, 3, 4]


@pytest.mark.parametrize("density", ["crossings", "yamada"])
def test_crowded_strokes_are_given_more_room(density):
    comb = np.zeros((32, 32), bool)
    comb[:, :2] = comb[0:2] = comb[4:6] = comb[8:10] = comb[30:] = True
    comb[:10, 10:12] = comb[:10, 20:22] = True
    full_rows = np.flatnonzero(Crossing(density=density).equalised(comb).all(axis=1))
    assert full_rows[full_rows < 26].max() > 11


def test_line_density_is_the_inverse_of_the_strokes_spacing():
    close, wide = (np.tile(np.arange(32) % gap == 1, (32, 1)) for gap in (4, 8))
    assert line_density(close)[16, 15] == 2 * line_density(wide)[16, 15] > 0


def test_a_template_is_the_bounding_box_stretched_or_in_proportion():
    bar = np.pad(np.full((80, 20), 200, np.uint8), 9)
    assert Template().extract([bar]).tolist() == [[255] * 74 * 50]
    assert Template(stretch=False).extract([bar]).mean() == pytest.approx(255 * 20 / 76, rel=0.1)


def test_a_silhouette_closes_a_hairline_gap_and_fills_the_loop():
    broken = ring(24).astype(np.uint8) * 255
    broken[31] = 0
    assert cv2.connectedComponents(broken)[0] == 3
    assert cv2.connectedComponents(silhouettes(broken))[0] == 2
    assert silhouettes(broken)[32, 32] == 255
