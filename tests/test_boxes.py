"""A code in boxes is read wherever its row belongs to the destination, in any country."""

from functools import cache

import cv2
import pytest

import zipsort
from mail_kit import SENDER, blank, on_tray, with_boxes, write

reader = cache(zipsort.Reader)
RED = 60, 60, 220
LIBRARY = ["Public Library", "41 Garden Road", "Springfield"]
CODES = [("US", "89501"), ("IN", "462003"), ("DE", "83724"), ("BR", "26354809"), ("SG", "650405")]


def boxed_beneath(image, code, x, y, count=None):
    return with_boxes(write(image, LIBRARY, x, y), code, x, y + 170, RED, count)


@pytest.mark.parametrize(("country", "code"), CODES)
def test_boxes_beneath_an_address_alone(country, code):
    image = boxed_beneath(blank(620, 310), code, 40, 30)
    assert reader(country).read(on_tray(image, side=800)).code == code


@pytest.mark.parametrize(("country", "code"), CODES)
def test_boxes_beneath_the_address_on_an_envelope(country, code):
    assert reader(country).read(on_tray(boxed_beneath(blank(), code, 380, 230))).code == code


@pytest.mark.parametrize(("country", "code"), CODES)
def test_boxes_above_the_address(country, code):
    image = with_boxes(write(blank(), LIBRARY, 430, 340), code, 430, 260, RED)
    assert reader(country).read(on_tray(image)).code == code


@pytest.mark.parametrize("is_boxed", [False, True])
def test_the_sender_does_not_stand_in_for_empty_boxes(is_boxed):
    image = write(boxed_beneath(blank(), "", 430, 280, count=5), SENDER[: 3 - is_boxed], 40, 30, 26)
    if is_boxed:
        image = with_boxes(image, "45402", 40, 110, RED, size=40, digit_size=30)
    assert reader().read(on_tray(image)).status == "rejected"


# A squat 0, at two thirds of its neighbours' height, may be left in some doubt.
@pytest.mark.parametrize(("half_height", "least_confidence"), [(16, 0.9), (13, 0.75)])
@pytest.mark.parametrize("shift", [10, 13])
def test_the_side_of_a_red_box_does_not_make_a_6_of_a_low_0(shift, half_height, least_confidence):
    image = write(blank(), LIBRARY[:2], 380, 230)
    for cell, digit in enumerate("7435 "):
        cv2.rectangle(image, (380 + 60 * cell, 380), (428 + 60 * cell, 450), (30, 30, 170), 3)
        image = write(image, [digit], 404 + 60 * cell, 417, 56, anchor="mm")
    cv2.ellipse(image, (620 + shift, 428), (16, half_height), 0, 0, 360, (70,) * 3, 3, cv2.LINE_AA)
    best = reader("FR").read(on_tray(image)).candidates[0]
    assert (best.code, best.confidence > least_confidence) == ("74350", True)


def with_ovals(image, count, x, y):
    for cell in range(count):
        cv2.ellipse(image, (x + 46 * cell, y), (17, 25), 0, 0, 360, (60, 60, 60), 3, cv2.LINE_AA)
    return image


@pytest.mark.parametrize("written", ["", "83724"])
def test_empty_boxes_with_round_corners_are_no_zeros(written):
    image = write(blank(), [*LIBRARY[:2], f"{written} Springfield".strip()], 380, 230)
    assert reader("DE").read(on_tray(with_ovals(image, 5, 400, 430))).code == (written or None)


def test_a_code_of_zeros_stands_unless_its_country_has_none(tmp_path):
    image, path = write(blank(), [*LIBRARY[:2], "Springfield 0000"], 380, 230), tmp_path / "xx.toml"
    for line, code in [("", "0000"), ("all_zeros = false", None)]:
        path.write_text(f'form = "####"\n{line}')
        assert zipsort.Reader(path).read(image).code == code


@pytest.mark.parametrize("code", ["462003", "138597"])
def test_digits_in_round_boxes(code):
    image = write(blank(), LIBRARY, 380, 230)
    for cell, digit in enumerate(code):
        cv2.circle(image, (410 + 64 * cell, 440), 28, (30, 30, 30), 2, cv2.LINE_AA)
        image = write(image, [digit], 410 + 64 * cell, 440, 44, anchor="mm")
    assert reader("IN").read(on_tray(image)).code == code


def test_all_zeros_takes_only_true_or_false(tmp_path):
    (path := tmp_path / "xx.toml").write_text('form = "####"\nall_zeros = "false"')
    with pytest.raises(zipsort.ConfigError, match=r"xx\.toml: all_zeros .* true or false"):
        zipsort.Reader(path)
