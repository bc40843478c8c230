import math

import cv2
import numpy as np
import pytest

from mail_kit import blank, on_tray, write
from zipsort.vision.blobs import find_blobs
from zipsort.vision.lines import find_lines
from zipsort.vision.sheet import Sheet

ADDRESS = ["Public Library", "410 Garden Street", "97205 Portland"]


def bands(image):
    sheet = Sheet(image)
    return [line.band for line in find_lines(find_blobs(sheet), sheet.scale)]


def band_at(bands, y):
    return min(bands, key=lambda band: abs(band.y - y))


def test_the_corner_of_a_window_does_not_swallow_the_line_beside_it():
    image = write(blank(800, 500), [*ADDRESS[:2], "97205"], 200, 150, 26)
    cv2.polylines(image, [np.array([(188, 214), (188, 254), (228, 254)])], False, (60, 60, 60))
    last = band_at(bands(image), 238)
    assert last.height == pytest.approx(18, abs=4)
    assert last.angle == pytest.approx(0, abs=0.03)


@pytest.mark.parametrize("shape", [(1, 1), (2, 16), (13, 4)])
def test_a_picture_so_small_that_opencv_takes_it_for_a_number(shape):
    assert bands(np.full(shape, 200, np.uint8)) == []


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
