"""Stationery and gift wrap, whose patterns are as large as the writing."""

import cv2
import numpy as np
import pytest

from mail_kit import blank, envelope, write
from zipsort import Reader


def rings(cell):
    cv2.circle(cell, (len(cell) // 2,) * 2, len(cell) // 4, 1, 2)


def stripes(cell):
    cell[np.add(*np.indices(cell.shape)) % len(cell) < len(cell) / 3] = 1


def checks(cell):
    half = len(cell) // 2
    cell[:half, :half] = cell[half:, half:] = 1


def patterned(image, motif, pitch, darkness=0.4):
    cell = np.zeros((pitch, pitch), np.float32)
    motif(cell)
    height, width = image.shape[:2]
    ink = np.tile(cell, (height // pitch + 1, width // pitch + 1))[:height, :width, None]
    return (image * (1 - darkness * ink)).astype(np.uint8)


@pytest.fixture(scope="module")
def reader():
    return Reader("US")


@pytest.mark.parametrize("motif", [rings, stripes, checks])
@pytest.mark.parametrize("pitch", [20, 30, 44])
def test_a_pattern_does_not_crowd_the_address_out(reader, motif, pitch):
    assert reader.read(patterned(envelope("Reno NV 89501"), motif, pitch)).code == "89501"


@pytest.mark.parametrize("motif", [rings, stripes])
def test_a_lone_code_is_read_through_a_pattern(reader, motif):
    slip = write(blank(330, 130), ["89501"], 30, 15, 90)
    assert reader.read(patterned(slip, motif, 36)).code == "89501"


@pytest.mark.parametrize("motif", [rings, stripes, checks])
@pytest.mark.parametrize("pitch", [30, 44, 60])
def test_neither_pattern_nor_sender_stands_in_for_a_missing_code(reader, motif, pitch):
    assert reader.read(patterned(envelope("Reno NV"), motif, pitch)).status == "rejected"


@pytest.mark.parametrize("motif", [rings, stripes, checks])
def test_the_sender_does_not_win_where_bleaching_takes_a_pale_address(reader, motif):
    image = envelope("Reno NV 89501")
    image[250:] = np.maximum(image[250:], 175)
    assert reader.read(patterned(image, motif, 44)).code in (None, "89501")


def test_bleaching_makes_no_code_of_six_digits_with_thin_ones(reader, shared):
    assert reader.read(shared / "strings" / "a_car_001054.jpg").status == "rejected"
