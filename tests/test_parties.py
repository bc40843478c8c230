"""Senders stand in odd places, and old codes stay on a piece."""

from functools import cache

import cv2
import numpy as np
import pytest

import zipsort
from mail_kit import blank, envelope, on_tray, with_bars, write
from zipsort.stages.by_line.captions import _rows, _tops

reader = cache(zipsort.Reader)
TO = ["To:", "Public Library", "410 Garden Street", "Reno NV 89501"]
FROM = ["From:", "Harbour Books", "12 Mill Lane", "Dayton OH 45402"]


@pytest.mark.parametrize("degrees", [0, 175])
@pytest.mark.parametrize("second", [(90, 400), (330, 420), (600, 90)])
def test_headings_choose_between_the_addresses_of_a_parcel(second, degrees):
    for one, other in ((TO, FROM), (FROM, TO)):
        image = write(write(blank(1100, 760), one, 90, 90), other, *second)
        assert reader().read(on_tray(image, degrees)).code == "89501"


@pytest.mark.parametrize("place", [(380, 40), (400, 330)])
@pytest.mark.parametrize("lines", [FROM, ["From: Harbour Books", *FROM[2:]]])
def test_an_envelope_that_lies_face_down_is_not_sorted_to_its_sender(lines, place):
    reading = reader().read(on_tray(write(blank(), lines, *place)))
    assert (reading.status, reading.reason) == ("rejected", "not_destination")


@pytest.mark.parametrize("street", ["12840 4410 Mill Lane", "1200/3456 Mill Lane"])
def test_a_line_that_begins_with_digits_does_not_cut_an_address_off_from_its_heading(street):
    image = blank()
    for row, line in enumerate([*FROM[:2], street, "Dock Quarter", FROM[3]]):
        image = write(image, [line], 400, 200 + 54 * row, 32)
    assert reader().read(on_tray(image)).status == "rejected"


def test_the_nearer_heading_counts_where_no_break_parts_two_addresses():
    image = write(blank(1100, 760), [*TO[:3], "Reno Nevada", *FROM], 300, 120)
    assert reader().read(on_tray(image)).status == "rejected"


@pytest.mark.parametrize("first", ["RETURN SERVICE REQUESTED", "Keller Homes", "Returns Office"])
def test_a_first_line_that_looks_like_a_heading_does_not_make_a_sender(first):
    assert reader().read(on_tray(write(blank(), [first, *TO[1:]], 400, 280))).code == "89501"


@pytest.mark.parametrize(
    ("starts", "tops"),
    [
        ([], []),
        ([-2j, -4j, -6j, 2j], [-6j]),
        ([-2j, -4j, -12j], [-4j]),
        ([-2j, -4j, -7.5j, -9.5j], [-4j, -9.5j]),
        ([-2j, -4j, -5 - 4.1j], [-5 - 4.1j]),
    ],
)
def test_a_heading_is_sought_at_the_top_of_each_paragraph_and_in_its_margin(starts, tops):
    assert _tops(_rows(starts)) == tops


@pytest.mark.parametrize("code", ["604-8571", ""])
def test_a_japanese_window_beats_the_firm_at_the_foot(code):
    image = write(blank(1300, 660), [code, "Minami 4-7-2, Kyoto", "Public Library"], 170, 130, 32)
    cv2.rectangle(image, (130, 100), (720, 330), (170, 170, 170), 2)
    image = write(image, ["Hokkai Books", "060-0003", "Kita 3-2-1, Sapporo"], 760, 480, 28)
    assert reader("JP").read(on_tray(image)).code == (code.replace("-", "") or None)


def courier_label(last_line, tracking_number="889769135274"):
    image = write(blank(800, 1000), ["Harbour Books", "Lindenweg 39", "24039 Kiel"], 40, 35, 22)
    image = write(image, ["Public Library", "Gartenstr. 58", last_line], 90, 270, 30)
    return write(with_bars(image, 100, 700), [tracking_number], 190, 875, 30)


@pytest.mark.parametrize("code", ["61348", ""])
@pytest.mark.parametrize("degrees", [0, 93])
def test_a_tracking_number_that_begins_with_the_senders_code_does_not_speak_for_it(code, degrees):
    image = courier_label(f"{code} Bad Homburg".strip(), "24039 38 94697 4")
    assert reader("DE").read(on_tray(image, degrees)).code == (code or None)


@pytest.mark.parametrize("size", [44, 64])
def test_a_large_tour_number_does_not_outrank_the_address(size):
    image = write(courier_label("61348 Bad Homburg"), ["Tour"], 480, 520, 20)
    reading = reader("DE").read(on_tray(write(image, ["16837"], 480, 548, size)))
    assert reading.candidates[0].code == "61348"


def struck_out(image):
    for start, end in ((420, 428), (430, 417)):
        cv2.line(image, (415, start), (750, end), (120, 40, 30), 3, cv2.LINE_AA)
    return image


def test_a_code_that_is_struck_out_is_not_sorted():
    assert reader().read(on_tray(struck_out(envelope("Portland OR 97205")))).status == "rejected"


def test_the_code_beneath_one_that_is_struck_out_is_sorted():
    image = write(struck_out(envelope("Portland OR 97205")), ["Reno NV 89501"], 450, 480, 40)
    assert reader().read(on_tray(image)).code == "89501"


@pytest.mark.parametrize("name", ["label-de-1.jpg", "label-de-2.jpg"])
def test_a_real_label_that_has_lost_its_code_is_not_sorted_to_the_shipper(shared, name):
    image = cv2.imread(str(shared / "mail" / name))
    for _ in range(3):
        for candidate in reader("DE").read(image).candidates:
            if candidate.code == "10719":
                box = np.array(candidate.box, np.int32)
                paper = np.median(image[box[:, 1], box[:, 0]], axis=0).tolist()
                cv2.polylines(cv2.fillPoly(image, [box], paper), [box], True, paper, 16)
    assert reader("DE").read(image).confidence < 0.8


@pytest.mark.parametrize("degrees", [0, 175])
def test_local_mail_is_sorted_although_its_sender_has_the_same_code(degrees):
    image = write(write(blank(), [*FROM[:3], TO[3]], 40, 30, 26), TO[1:], 430, 320)
    assert reader().read(on_tray(with_bars(image, 520, 40, 300, 90), degrees)).code == "89501"
