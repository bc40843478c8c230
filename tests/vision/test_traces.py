import math

import cv2
import numpy as np
import pytest

from mail_kit import blank, on_tray, with_bars, with_boxes, write
from zipsort.model.reading_model import ReadingModel
from zipsort.stages.survey import survey_of, trace
from zipsort.vision.lanes import (
    CELLS_A_STEP,
    LANE_PX,
    MARGIN_PX,
    STEP_PX,
    STEPS_A_PART,
    STEPS_ACROSS,
    Lanes,
    even_ink,
    make_lanes,
)
from zipsort.vision.sheet import Sheet
from zipsort.vision.traces import ANSWERS, lines_of_scores

FINDER = ReadingModel("latin").finder
TRACER = FINDER.tracer
ADDRESS = ["Public Library", "410 Garden Street", "97205 Portland"]


def bands(image):
    lines, _ = trace(Sheet(image), TRACER)
    return [line.band for line in lines]


def band_at(bands, y):
    return min(bands, key=lambda band: abs(band.y - y))


@pytest.mark.parametrize("size", [16, 23, 33, 47, 66, 94])
def test_a_line_of_any_size_is_traced_once(size):
    (band,) = bands(write(blank(1000, 560), ["97205 48631"], 500, 280, size, anchor="mm"))
    assert (band.x, band.y) == pytest.approx((500, 280), abs=0.3 * size)
    assert band.height == pytest.approx(0.7 * size, rel=0.2)
    assert band.length == pytest.approx(6 * size, rel=0.15)


@pytest.mark.parametrize("degrees", range(0, 180, 23))
def test_lines_at_any_angle_run_the_same_way(degrees):
    found = bands(on_tray(write(blank(900, 500), ADDRESS, 300, 180, 30), degrees))
    assert len(found) == len(ADDRESS)
    assert max(abs(math.sin(band.angle - math.radians(degrees))) for band in found) < 0.04
    assert np.ptp([band.angle for band in found]) < 0.08


def test_lines_that_touch_stay_apart():
    image = blank(1100, 620)
    for row, line in enumerate(["Public Library", "410 Gipsy Quay, Spragg Jetty", "Reno NV 89501"]):
        image = write(image, [line], 430, 300 + 31 * row, 36)
    levels = sorted(band.y for band in bands(cv2.erode(image, np.ones((2, 2)))))
    assert levels == pytest.approx([323, 354, 385], abs=5)


def test_a_row_of_boxes_is_one_line():
    (band,) = bands(with_boxes(blank(900, 500), "97205", 200, 200, (30, 30, 30), gap=14))
    assert band.length > 260


def test_pale_text_beside_a_bar_code():
    image = write(blank(1000, 560), ADDRESS, 200, 150, 22, (165, 165, 165))
    for x in range(190, 420, 9):
        cv2.rectangle(image, (x, 238), (x + 4, 262), (10, 10, 10), cv2.FILLED)
    last = band_at(bands(image), 224)
    assert last.y == pytest.approx(224, abs=4)
    assert last.length > 130


def test_digits_far_apart_make_one_line():
    image = write(blank(), ["8     7     8     2     9     6"], 300, 300)
    (band,) = bands(image)
    assert band.length == pytest.approx(np.ptp(np.nonzero(image < 128)[1]), abs=25)


def test_the_corner_of_a_window_does_not_swallow_the_line_beside_it():
    image = write(blank(800, 500), [*ADDRESS[:2], "97205"], 200, 150, 26)
    cv2.polylines(image, [np.array([(188, 214), (188, 254), (228, 254)])], False, (60, 60, 60))
    last = band_at(bands(image), 238)
    assert last.height == pytest.approx(18, abs=4)
    assert last.angle == pytest.approx(0, abs=0.03)


def test_lines_of_run_together_words_are_level():
    lines = ["Public Library", "Garden Street", "Portland Oregon", "United States"]
    image = cv2.erode(write(blank(330, 220), lines, 20, 20, 32), None, iterations=2)
    assert max(abs(math.sin(band.angle)) for band in bands(image)) < 0.06


@pytest.mark.parametrize("degrees", range(5, 90, 12))
def test_the_angle_of_small_print_whose_letters_merge_into_words(degrees):
    lines = ["Mrs Clare Dubois", "PO Box 88606", "Tulsa, OK 74103"]
    image = cv2.erode(write(blank(900, 500), lines, 380, 220, 22), np.ones((2, 2)))
    found = bands(cv2.GaussianBlur(on_tray(image, degrees), (0, 0), 1.2))
    assert len(found) == len(lines)
    assert max(abs(math.sin(band.angle - math.radians(degrees))) for band in found) < 0.08


@pytest.mark.parametrize("degrees", [0, 35, 90])
@pytest.mark.parametrize("is_barred", [False, True])
def test_a_bar_code_is_seen_and_is_no_text(is_barred, degrees):
    image = write(blank(), ADDRESS, 300, 60, 24)
    image = on_tray(with_bars(image, 300, 300) if is_barred else image, degrees)
    seen = survey_of(Sheet(image), FINDER)
    assert (len(seen.text), seen.is_label) == (len(ADDRESS), is_barred)


@pytest.mark.parametrize(
    "shape", [(1, 1), (2, 16), (13, 4), (1, 700), (700, 1), (9, 9), (11, 300), (400, 600)]
)
def test_blank_paper_of_any_shape_has_no_lines(shape):
    assert bands(np.full(shape, 230, np.uint8)) == []


def levels_of_lines(*runs):
    """From votes along level runs, each given by its corner, zoom, steps and log odds."""
    corners, zooms, *_ = map(np.array, zip(*runs, strict=True))
    scores = np.zeros((len(runs), STEPS_ACROSS, CELLS_A_STEP, CELLS_A_STEP, len(ANSWERS)))
    scores[..., 0], scores[..., ANSWERS.index("cos")] = -9, 1
    for lane, (*_, steps, log_odds) in zip(scores, runs, strict=True):
        lane[:steps, 0, :, 0] = log_odds
    lanes = Lanes(np.zeros((0, 0), np.uint8), corners, zooms)
    return sorted(line.band.y for line in lines_of_scores(Sheet(blank(400, 300)), lanes, scores, 1))


def test_a_paragraph_that_looks_like_a_line_from_afar_hides_none_of_its_lines():
    lines = [(100 + 1j * y, 1, 12, 2) for y in (100, 112, 124)]
    assert levels_of_lines(*lines, (96 + 106j, 4, 3, 4)) == pytest.approx([101.5, 113.5, 125.5])


def test_a_small_title_does_not_make_a_paragraph_of_the_large_code_after_it():
    title, code = (100 + 112j, 1, 12, 4), (96 + 106j, 4, 6, 0.3)
    assert len(levels_of_lines(title, code)) == 2


def test_asking_in_parts_changes_no_answer():
    lanes = make_lanes(np.random.default_rng(0).integers(0, 256, (700, 900), np.uint8))
    assert len(lanes.zooms) > 2 * STEPS_A_PART
    assert np.array_equal(lanes.answers(TRACER.scores).ravel(), TRACER.scores(lanes.ink).ravel())


@pytest.mark.parametrize("seed", range(12))
def test_lanes_know_where_their_ink_lies(seed):
    random = np.random.default_rng(seed)
    shape = random.integers(6, 500, 2)
    paper, (y, x) = np.full(shape, 200, np.uint8), random.integers(shape - 5)
    paper[y : y + 6, x : x + 6] = 0
    lanes = make_lanes(paper)
    steps = lanes.ink.reshape(-1, STEP_PX, lanes.ink.shape[1])[lanes.zooms == 1]
    step, row, column = np.nonzero(steps[..., MARGIN_PX : MARGIN_PX + LANE_PX])
    offsets = lanes.corners[step] + column + 1j * row - complex(x, y)
    assert len(offsets) >= 18
    assert set(offsets.real) | set(offsets.imag) == set(range(6))


def test_lanes_hold_the_ink_that_the_tracer_was_trained_on():
    overview = Sheet(write(blank(960, 544), ADDRESS, 250, 200, 14)).overview
    lanes, whole = make_lanes(overview), even_ink(overview)
    steps = lanes.ink.reshape(-1, STEP_PX, lanes.ink.shape[1])[lanes.zooms == 1]
    pieced = np.zeros_like(whole)
    for corner, step in zip(lanes.corners, steps, strict=False):
        x, y = int(corner.real), int(corner.imag)
        pieced[y : y + STEP_PX, x : x + LANE_PX] = step[:, MARGIN_PX:-MARGIN_PX]
    assert whole.any()
    assert cv2.absdiff(pieced, whole).max() <= 2


def test_specks_are_not_shown_to_the_tracer():
    paper = np.full((400, 600), 200, np.uint8)
    paper[::23, ::37] = 0
    assert not (make_lanes(paper).zooms == 1).any()
