"""Addresses amid other print, on forms, and in other orders than the usual."""

from functools import cache

import cv2
import pytest

import zipsort
from mail_kit import blank, envelope, on_tray, with_bars, with_boxes, write

reader = cache(zipsort.Reader)
RENO = ["Public Library", "410 Garden Street", "Reno NV 89501"]
PROSE = [
    "Thank you for your kind letter and for the list of books that came with it.",
    "We have found nearly all of them, and will send the rest as soon as we can.",
    "Please tell us if any has suffered on the way, and we will gladly replace it.",
]


@pytest.mark.parametrize(("x", "y"), [(450, 260), (800, 330), (700, 200)])
def test_a_sticker_on_a_printed_carton_is_the_destination(x, y):
    image = write(blank(1400, 900, (100, 150, 190)), ["FRAGILE"], 50, 50, 90)
    image = write(image, ["Handle with care", "Keep dry and upright", "Made to last"], 50, 700, 40)
    cv2.rectangle(image, (x - 30, y - 30), (x + 380, y + 150), (248, 248, 248), cv2.FILLED)
    assert reader().read(on_tray(write(image, RENO, x, y, 28))).code == "89501"


def test_an_open_letter_goes_to_its_addressee_and_not_to_its_letterhead():
    image = write(
        blank(1400, 900), ["Harbour Books", "12 Mill Lane", "Dayton OH 45402"], 950, 50, 26
    )
    image = write(write(image, RENO, 130, 270, 30), 2 * PROSE, 130, 520, 30)
    assert reader().read(on_tray(image)).code == "89501"


def form(left, destination="50572", indent=0):
    parties = {"From": ("Kedai Buku", "31400"), "To": ("Perpustakaan Awam", destination)}
    image = with_bars(blank(1400, 800), 420, 600, height=120)
    for x, title in zip((70, 760), sorted(parties, key=left.__ne__), strict=True):
        name, code = parties[title]
        image = write(image, [f"{title}:"], x + indent, 110, 34)
        image = write(image, ["", name, "12 Jalan Besar", "Taman Indah"], x, 110, 34)
        image = with_boxes(image, code, x + 20, 330, (60, 60, 220), count=5)
    return on_tray(image)


@pytest.mark.parametrize("left", ["From", "To"])
def test_a_senders_code_in_boxes_does_not_win_on_a_form(left):
    assert reader("MY").read(form(left)).code == "50572"


@pytest.mark.parametrize("left", ["From", "To"])
def test_a_centred_heading_belongs_to_the_code_beneath_it(left):
    assert reader("MY").read(form(left, indent=230)).candidates[0].code == "50572"
    assert reader("MY").read(form(left, "", indent=230)).confidence < 0.5


@pytest.mark.parametrize(
    ("country", "lines", "code"),
    [
        ("HU", ["Kiss Anna", "1051 Budapest", "Hold utca 12."], "1051"),
        ("MY", ["Ali Hassan", "12 Jalan Besar", "31400 Ipoh", "Perak", "Malaysia"], "31400"),
    ],
)
def test_further_lines_may_follow_the_code(country, lines, code):
    assert reader(country).read(on_tray(write(blank(), lines, 430, 270))).code == code


@pytest.mark.parametrize("line", ["4025 Debrecen, Piac utca 12.", "6720 SZEGED, KIS UTCA 3."])
def test_a_street_behind_the_town_does_not_make_the_code_a_house_number(line):
    image = write(blank(), ["Kiss Anna", line, "Hungary"], 380, 270)
    assert reader("HU").read(on_tray(image)).code == line[:4]


def test_an_address_may_stand_in_one_line():
    image = write(blank(1100, 130), ["Schillerweg 50, 83724 Zossen"], 40, 40)
    assert reader("DE").read(on_tray(image)).code == "83724"


@pytest.mark.parametrize("price", ["$793.50", "Postage 148.25"])
def test_a_price_does_not_stand_in_for_a_missing_code(price):
    assert reader().read(envelope("Portland Oregon", price)).status == "rejected"
