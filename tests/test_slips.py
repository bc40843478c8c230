"""A code alone, on a slip that is hardly larger: no other writing tells its shade or its way up."""

import csv
from functools import cache

import cv2
import numpy as np
import pytest

import zipsort
from mail_kit import blank, write

reader = cache(zipsort.Reader)
CODES = ["48352", "10869", "90210", "73145"]


def slip(code):
    return write(blank(150, 50), [code], 75, 25, 46, anchor="mm")


def turned(image, degrees, ground, margin=0):
    height, width = image.shape[:2]
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), degrees, 1)
    size = np.int32(np.abs(turn[:, :2]) @ (width, height)) + 2 * margin
    turn[:, 2] += (size - (width, height)) / 2
    return cv2.warpAffine(image, turn, size, borderValue=(ground,) * 3)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("degrees", [0, 25])
def test_a_pale_slip_is_no_light_mark_on_a_dark_tray_nor_the_other_way_round(code, degrees):
    image = turned(slip(code), degrees, 40, margin=250)
    assert [reader().read(each).code for each in (image, 255 - image)] == [code, code]


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("degrees", [15, -20, 35])
def test_the_dark_corners_of_a_crop_that_was_turned_are_no_ink(code, degrees):
    assert reader().read(turned(slip(code), degrees, 0)).code == code


def test_real_numbers_upside_down_are_read_nearly_as_often_as_upright(shared):
    with (shared / "strings" / "labels.csv").open() as labels:
        rows = [row for row in csv.DictReader(labels) if len(row["text"]) == 4]
    pictures = [(cv2.imread(shared / "strings" / row["file"]), row["text"]) for row in rows]
    upright, upside_down = (
        sum(reader("HU").read(image[::way, ::way]).code == code for image, code in pictures)
        for way in (1, -1)
    )
    assert upside_down > 0.92 * upright > len(pictures) / 2


def on_mottled_ground(code, seed):
    specks = np.random.default_rng(seed).integers(90, 220, (8, 22, 1), np.uint8).repeat(3, axis=2)
    image = cv2.resize(specks, (440, 160), interpolation=cv2.INTER_CUBIC)
    image[80:130, 60:210] = slip(code)
    return image


def test_a_mottled_ground_seldom_passes_for_the_one_line_of_a_close_crop():
    reads = [reader().read(on_mottled_ground("48352", seed)).code for seed in range(20)]
    assert set(reads) <= {"48352", None}
    assert reads.count("48352") >= 19
