import math

import cv2
import numpy as np
import pytest

from mail_kit import blank, on_tray, with_boxes, write
from zipsort.model.reading_model import ReadingModel
from zipsort.stages.survey import trace_lines
from zipsort.stages.viewpoints import survey
from zipsort.vision.lanes import LANE_PX, MARGIN_PX, STEP_PX, STEPS_A_PART, make_lanes
from zipsort.vision.sheet import Sheet

TRACER = ReadingModel("latin").tracer
ADDRESS = ["Public Library", "410 Garden Street", "97205 Portland"]


def bands(image):
    return [line.band for line in trace_lines(Sheet(image), TRACER)]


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


@pytest.mark.parametrize(("height", "is_close"), [(70, True), (400, False)])
def test_only_a_close_crop_has_no_further_line_to_trace(height, is_close):
    image = write(blank(height + 150, height), ["483521"], 24, 8, 46)
    assert survey(image, ReadingModel("latin").scout).is_close_crop == is_close


@pytest.mark.parametrize("shape", [(1, 1), (1, 700), (700, 1), (9, 9), (11, 300), (400, 600)])
def test_blank_paper_of_any_shape_has_no_lines(shape):
    assert bands(np.full(shape, 230, np.uint8)) == []


def test_asking_in_parts_changes_no_answer():
    lanes = make_lanes(np.random.default_rng(0).integers(0, 256, (500, 700), np.uint8))
    assert len(lanes.zooms) > 2 * STEPS_A_PART
    assert np.array_equal(lanes.answers(TRACER.scores), TRACER.scores(lanes.ink))


@pytest.mark.parametrize("seed", range(12))
def test_lanes_know_where_their_ink_lies(seed):
    random = np.random.default_rng(seed)
    shape = random.integers(1, 500, 2)
    paper, (y, x) = np.full(shape, 200, np.uint8), random.integers(shape)
    paper[y, x] = 0
    lanes = make_lanes(paper)
    steps = lanes.ink.reshape(-1, STEP_PX, lanes.ink.shape[1])[lanes.zooms == 1]
    ((step, row, column),) = np.argwhere(steps[..., MARGIN_PX : MARGIN_PX + LANE_PX])
    assert lanes.corners[step] + complex(column, row) == complex(x, y)
