import cv2
import numpy as np
import pytest

from zipsort.features.radon import Radon, accumulator, find_peaks, stroke_width


def strokes(*lines, width=3):
    square = np.zeros((65, 65), np.uint8)
    for start, end in lines:
        cv2.line(square, start, end, 255, width)
    return square


def test_a_disc_projects_to_its_chords_at_every_angle():
    y, x = np.indices((65, 65)) - 32
    sums = accumulator((255 * np.clip(20.5 - np.hypot(x, y), 0, 1)).astype(np.uint8), 36) / 255
    chords = 2 * np.sqrt(20**2 - np.arange(-17, 18) ** 2)
    np.testing.assert_allclose(sums[:, 15:50], np.tile(chords, (36, 1)), rtol=0.03)


def test_a_point_draws_a_sinusoid():
    square = np.zeros((65, 65), np.uint8)
    square[32 - 9, 32 + 14] = 240
    sums, theta = accumulator(square, 18), np.radians(np.arange(0, 180, 10))
    np.testing.assert_allclose(sums.sum(axis=1), 240, atol=2)
    places = sums @ np.arange(-32, 33) / sums.sum(axis=1)
    np.testing.assert_allclose(places, 14 * np.cos(theta) - 9 * np.sin(theta), atol=0.07)


def test_each_straight_stroke_makes_one_peak_even_where_the_angles_wrap():
    upright, level = ((20, 8), (20, 56)), ((8, 40), (56, 40))
    for lines, expected in (([upright], {0}), ([upright, level], {0, 30})):
        square = strokes(*lines)
        peaks = find_peaks(accumulator(square, 60), stroke_width(square))
        assert len(peaks) == len(lines)
        assert all(min(abs((a - e + 30) % 60 - 30) for e in expected) <= 2 for a, _ in peaks)


def test_peaks_nearer_than_two_stroke_widths_count_once():
    sums = np.zeros((60, 64), int)
    sums[20, 30], sums[20, 37] = 100, 90
    assert find_peaks(sums, stroke=3).tolist() == [[20, 30], [20, 37]]
    assert find_peaks(sums, stroke=4).tolist() == [[20, 30]]


def test_stroke_width_is_that_of_a_bar():
    assert stroke_width(np.pad(np.full((6, 100), 255, np.uint8), 4)) == pytest.approx(6, abs=0.5)


@pytest.mark.parametrize(("degrees", "zoom"), [(25, 1), (-40, 1), (10, 0.7)])
def test_turning_and_scaling_leave_the_accumulator_alone(degrees, zoom):
    glyph = cv2.resize(strokes(((24, 12), (42, 12)), ((42, 12), (28, 52))), None, fx=2, fy=2)
    moved = cv2.warpAffine(glyph, cv2.getRotationMatrix2D((65, 65), degrees, zoom), (130, 130))
    plain, other = Radon(peaks=False).extract([glyph, moved]).astype(int)
    assert np.abs(plain - other).max() <= 2


def test_the_accumulator_has_the_set_size_and_levels():
    row = Radon(n=5, levels=4, peaks=False).extract([strokes(((20, 8), (40, 56)))])[0]
    assert (len(row), row.min(), row.max()) == (25, 0, 3)


def test_the_median_filter_removes_specks():
    clean = strokes(((20, 8), (40, 56)))
    specked = clean.copy()
    specked[[3, 60, 30], [60, 4, 55]] = 255
    np.testing.assert_array_equal(*Radon().extract([clean, specked]))
