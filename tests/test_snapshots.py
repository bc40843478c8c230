"""In a casual picture other print is in view, and the address may stand anywhere."""

from functools import cache

import cv2
import pytest

import zipsort
from mail_kit import blank, under_light_print, write

reader = cache(zipsort.Reader)
ADDRESS = ["Public Library", "410 Garden Street", "Reno NV 89501"]
PROSE = ["please keep this for your records", "and return the lower part to us"] * 5


def on_desk(piece, x, y):
    desk = blank(1500, 1100, (60, 60, 60))
    desk[y : y + piece.shape[0], x : x + piece.shape[1]] = piece
    return desk


def test_light_print_on_the_desk_does_not_hide_the_dark_print_of_the_piece():
    assert reader().read(under_light_print()).candidates[0].code == "89501"


def test_a_printed_sheet_beneath_the_envelope_does_not_make_its_address_a_senders():
    desk = on_desk(write(blank(900, 480), ADDRESS, 340, 220, 30), 250, 60)
    desk[600:1080, 100:740] = write(blank(640, 480), PROSE, 30, 20, 30)
    reading = reader().read(desk)
    assert reading.code == "89501"
    assert min(y for _, y in reading.piece) < min(y for _, y in reading.box)


@pytest.mark.parametrize("country", ["US", "FR"])
def test_an_address_atop_a_blank_page_is_sorted_despite_a_scanners_footer(country):
    last = "Reno NV 89501" if country == "US" else "89501 Villeneuve"
    page = write(blank(900, 1270), [*ADDRESS[:2], last], 130, 90, 32)
    assert reader(country).read(write(page, ["Scanned with an app"], 600, 1230, 24)).code == "89501"


@pytest.mark.parametrize("size", [20, 26])
def test_an_envelope_with_a_stamp_and_only_its_sender_is_not_sorted(size):
    image = write(blank(1200, 620), ADDRESS, 40, 35, size)
    cv2.rectangle(image, (1040, 30), (1160, 180), (150, 110, 60), cv2.FILLED)
    assert reader().read(on_desk(image, 150, 240)).status == "rejected"
