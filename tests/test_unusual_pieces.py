"""Addresses on forms, in one line, and with further lines after the code."""

from functools import cache

import pytest

import zipsort
from mail_kit import blank, on_tray, with_bars, with_boxes, write

reader = cache(zipsort.Reader)


@pytest.mark.parametrize("left", ["From", "To"])
def test_a_senders_code_in_boxes_does_not_win_on_a_form(left):
    parties = {"From": ("Kedai Buku", "31400"), "To": ("Perpustakaan Awam", "50572")}
    image = with_bars(blank(1400, 800), 420, 600, height=120)
    for x, title in zip((70, 760), sorted(parties, key=left.__ne__), strict=True):
        name, code = parties[title]
        image = write(image, [f"{title}:", name, "12 Jalan Besar", "Taman Indah"], x, 110, 34)
        image = with_boxes(image, code, x + 20, 330, (60, 60, 220))
    assert reader("MY").read(on_tray(image)).code == "50572"


def test_further_lines_may_follow_the_code():
    lines = ["Ali Hassan", "12 Jalan Besar", "31400 Ipoh", "Perak", "Malaysia"]
    assert reader("MY").read(on_tray(write(blank(), lines, 430, 270))).code == "31400"


def test_an_address_may_stand_in_one_line():
    image = write(blank(1100, 130), ["Schillerweg 50, 83724 Zossen"], 40, 40)
    assert reader("DE").read(on_tray(image)).code == "83724"
