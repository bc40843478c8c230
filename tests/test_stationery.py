"""The envelopes and waybills that a country's post prescribes."""

from functools import cache

import cv2
import numpy as np
import pytest

import zipsort
from mail_kit import any_script, blank, on_tray, with_bars, with_boxes, write

reader = cache(zipsort.Reader)
RED, INK = (60, 60, 220), (30, 30, 30)
FARSI_DIGITS = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")


def with_characters(image, count, x, y, size, downwards=False):
    """Squares of strokes that pass for Chinese, as no font here has any."""
    random, image = np.random.default_rng(x + y), image.copy()
    for place in 1.15 * size * np.arange(count):
        corner = (x, y + place) if downwards else (x + place, y)
        for stroke in range(7):
            level, start, end = random.uniform((0, 0, 0.6), (1, 0.4, 1))
            ends = np.array([(start, level), (end, level if stroke else 1 - level)])
            ends = (corner + size * (ends[:, ::-1] if stroke % 2 else ends)).astype(int)
            cv2.line(image, *ends.tolist(), INK, max(size // 16, 1), cv2.LINE_AA)
    return image


def japanese_postcard(code, sender="1500042"):
    image = with_boxes(blank(720, 1060), code, 350, 70, RED, 7, size=48, gap=7, digit_size=40)
    for count, x, y, size in ((15, 610, 170, 40), (8, 530, 300, 34), (6, 330, 240, 64)):
        image = with_characters(image, count, x, y, size, downwards=True)
    if sender:
        image = with_characters(image, 11, 140, 520, 26, downwards=True)
        image = with_boxes(image, sender, 40, 930, RED, size=36, gap=4, digit_size=28)
    return image


@pytest.mark.parametrize("degrees", [0, 90, 176])
@pytest.mark.parametrize("sender", ["1500042", None])
def test_a_japanese_code_runs_across_above_columns_of_writing(sender, degrees):
    image = on_tray(japanese_postcard("6048571", sender), degrees)
    assert reader("JP").read(image).code == "6048571"


@pytest.mark.parametrize("degrees", [0, 90, 176])
def test_the_small_boxes_of_a_postcards_sender_do_not_stand_in_for_empty_ones(degrees):
    assert reader("JP").read(on_tray(japanese_postcard(""), degrees)).status == "rejected"


def waybill(code):
    image = with_bars(blank(1200, 820), 700, 25, 420, 70)
    for y, own in ((150, code), (480, "1500042")):
        cv2.rectangle(image, (25, y), (800, y + 315), RED, 2)
        image = with_characters(image, 4, 40, y + 10, 22)
        image = with_boxes(image, own, 130, y + 45, RED, 7, size=48, digit_size=38)
        image = write(image, ["Tel 0756123498"], 460, y + 55, 28)
        image = with_characters(with_characters(image, 14, 70, y + 125, 32), 5, 70, y + 190, 32)
    return image


@pytest.mark.parametrize("degrees", [0, 184])
def test_the_upper_address_of_a_japanese_waybill_is_the_destination(degrees):
    assert reader("JP").read(on_tray(waybill("6048571"), degrees)).code == "6048571"
    assert reader("JP").read(on_tray(waybill(""), degrees)).status == "rejected"


def with_titled_code(image, code, x, y, size):
    return write(with_characters(image, 4, x, y, size), [f": {code}"], x + 4.6 * size, y, size)


@pytest.mark.parametrize("degrees", [0, 183])
@pytest.mark.parametrize("row", [0, 2])
def test_a_chinese_code_may_follow_its_title_in_the_first_line_or_the_last(row, degrees):
    image = with_boxes(blank(1320, 660), "", 70, 50, RED, 6, size=50, gap=12)
    for other, count in zip(sorted({0, 1, 2} - {row}), (15, 5), strict=True):
        image = with_characters(image, count, 200, 200 + 50 * other, 28)
    image = with_titled_code(with_characters(image, 14, 620, 480, 22), "210008", 850, 580, 22)
    assert reader("CN").read(on_tray(image, degrees)).status == "rejected"
    image = with_titled_code(image, "310012", 200, 200 + 50 * row, 28)
    best = reader("CN").read(on_tray(image, degrees)).candidates[0]
    # The last line is against custom. Resampled, its code falls to either side of the threshold.
    least_confidence = 0.8 if row and degrees else 0.9
    assert (best.code, best.confidence > least_confidence) == ("310012", True)


def russian_envelope(code):
    """The sender's form is as large as the other, and its frame stands near the middle."""
    image, lines = blank(1320, 660), ["Орлову Петру", "ул. Садовая, д. 14", "г. Тула"]
    for x, y, indent, own in ((60, 30, 280, "644043"), (680, 350, 0, code)):
        image = write(image, lines, x + 80, y, 34, font=any_script)
        for level in y + 42 + 48 * np.arange(3):
            cv2.line(image, (x, level), (x + 540, level), (140, 70, 40))
        cv2.rectangle(image, (x + indent, y + 185), (x + indent + 230, y + 240), (140, 70, 40), 2)
        image = write(image, [own], x + indent + 30, y + 192, 34, font=any_script)
    return image


@pytest.mark.parametrize("degrees", [0, 3, 180])
def test_of_two_like_forms_on_a_russian_envelope_the_lower_is_the_destination(degrees):
    assert reader("RU").read(on_tray(russian_envelope("300041"), degrees)).code == "300041"
    assert reader("RU").read(on_tray(russian_envelope(""), degrees)).status == "rejected"


def iranian_envelope(code):
    image = blank(1320, 700)
    for x, y, own in ((1270, 50, "7134817596"), (900, 370, code)):
        lines = ["خیابان بهار کوچه سوم", "شیراز بلوار ارم", "کد پستی"]
        image = write(image, lines, x, y, 36, anchor="ra", font=any_script)
        digits = [own.translate(FARSI_DIGITS)]
        image = write(image, digits, x - 170, y + 101, 36, anchor="ra", font=any_script)
    return image


@pytest.mark.parametrize("degrees", [0, 4, 180])
def test_an_iranian_sender_stands_top_right(degrees):
    assert reader("IR").read(on_tray(iranian_envelope("1968743815"), degrees)).code == "1968743815"
    assert reader("IR").read(on_tray(iranian_envelope(""), degrees)).status == "rejected"
