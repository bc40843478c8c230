"""Couriers and firms put the destination in many places, and the sender's code in more."""

from functools import cache

import cv2
import numpy as np
import pytest

import zipsort
from mail_kit import blank, on_tray, with_bars, write
from zipsort.model.reading_model import ReadingModel
from zipsort.stages.by_line.transcripts import transcribe
from zipsort.vision.sheet import Band, Sheet
from zipsort.vision.tape import cut_clip

reader = cache(zipsort.Reader)
BHOPAL = ["Asha Rao", "14 Lake Road", "Bhopal - 462003"]


def shop_label(destination):
    """The destination at the top, then many numbers, then the seller's code twice."""
    image = write(blank(760, 1100), ["Shipping Address:", *destination], 30, 30, 28)
    image = write(with_bars(image, 90, 230, height=110), ["3417 0592 8816 4420"], 220, 350, 26)
    numbers = ["Invoice No: 8841207", "Date: 2025-03-14", "Weight 1250 g", "Total 14990.00"]
    image = write(image, numbers, 30, 440, 24)
    image = write(image, ["Order 55012973", "Item 77120458", "Batch 20250311"], 430, 440, 24)
    image = write(image, ["Seller: Nair Traders", "Plot 9, Mill Lane", "Surat 395010"], 30, 680, 24)
    image = write(image, ["SKU 90417752", "HSN 61091000", "Route 4471 882"], 430, 820, 24)
    return write(image, ["Return Address: Plot 9, Mill Lane, Surat 395010"], 30, 1020, 24)


@pytest.mark.parametrize("degrees", [0, 180])
def test_a_destination_at_the_top_beats_a_sender_that_is_named_twice(degrees):
    assert reader("IN").read(on_tray(shop_label(BHOPAL), degrees)).code == "462003"


def test_a_sender_that_is_named_twice_does_not_stand_in_for_a_missing_code():
    assert reader("IN").read(on_tray(shop_label([*BHOPAL[:2], "Bhopal"]))).status == "rejected"


def test_a_high_window_beats_a_return_line_at_the_foot():
    image = write(blank(1400, 700), ["TAN WEI MING", "12 JALAN BESAR", "50450 IPOH"], 150, 200, 30)
    cv2.rectangle(image, (110, 160), (700, 370), (170, 170, 170), 2)
    foot = "If undelivered, please return to: Lot 7, Taman Melati, 47301 Petaling Jaya"
    assert reader("MY").read(write(image, [foot], 60, 630, 24)).code == "50450"


@pytest.mark.parametrize("seed", range(4))
def test_a_matrix_code_beside_the_line_does_not_hide_it(seed):
    image = write(
        blank(760, 1100), ["Harbour Books", "12 Mill Lane", "Dayton OH 45402"], 30, 40, 22
    )
    lines = ["PUBLIC LIBRARY", "410 GARDEN STREET", "LOS ANGELES CA 90012"]
    image = write(with_bars(image, 90, 760), lines, 130, 440, 28)
    modules = np.random.default_rng(seed).integers(0, 2, (22, 22)).repeat(3, 0).repeat(3, 1)
    image[505:571, 35:101][modules > 0] = 20
    assert reader().read(image).code == "90012"


def with_postal_mark(image, code, x, y, size):
    """Japan's mark stands tight before the code, and looks like a 7 or a T."""
    top, foot, right = y + size // 4, y + size, x + 3 * size // 4
    bar, middle = top + size // 4, (x + right) // 2
    strokes = [[(x, top), (right, top)], [(x, bar), (right, bar)], [(middle, bar), (middle, foot)]]
    cv2.polylines(image, np.array(strokes), False, (30, 30, 30), size // 14, cv2.LINE_AA)
    return write(image, [code], right + size // 8, y, size)


def in_western_style(code, size):
    """A Japanese envelope with the sender top left."""
    image = write(blank(), ["Kita 3-2-1, Sapporo", "Hokkai Books"], 40, 70, 26)
    image = write(image, ["Minami 4-7-2, Kyoto", "Public Library"], 430, 300 + 1.4 * size, size)
    image = with_postal_mark(image, "060-0003", 40, 34, 26)
    return with_postal_mark(image, code, 430, 300, size) if code else image


@pytest.mark.parametrize("size", [32, 36, 44])
def test_the_postal_mark_is_no_glyph(size):
    sheet = Sheet(with_postal_mark(blank(), "604-8571", 430, 300, size))
    line = Band(430 + 2.6 * size, 300 + 0.62 * size, 0, 7 * size, 0.7 * size)
    [transcript] = transcribe([cut_clip(sheet, line)], ReadingModel("latin").transcriber)
    glyphs = transcript.glyphs[[mark.is_plain for mark in transcript.marks]]
    assert glyphs.argmax(axis=1).tolist() == [6, 0, 4, 8, 5, 7, 1]


@pytest.mark.parametrize("degrees", [0, 170])
def test_a_japanese_envelope_in_western_style(degrees):
    assert reader("JP").read(on_tray(in_western_style("604-8571", 36), degrees)).code == "6048571"


@pytest.mark.parametrize("degrees", [0, 5])
@pytest.mark.parametrize("size", [32, 36, 44])
def test_a_japanese_sender_top_left_does_not_stand_in_for_a_missing_code(size, degrees):
    assert reader("JP").read(on_tray(in_western_style(None, size), degrees)).status == "rejected"
