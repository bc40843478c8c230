"""The words around a number say whether it is the destination's code."""

from functools import cache

import cv2
import pytest

import zipsort
from mail_kit import any_script, blank, envelope, on_tray, with_bars, write
from zipsort.model.reading_model import ReadingModel
from zipsort.postal.country import load_country
from zipsort.stages.by_line.alphabet import GLYPHS
from zipsort.stages.by_line.finds import find_codes
from zipsort.stages.by_line.looks import Aim, Eye
from zipsort.stages.by_line.sweep import Sweep
from zipsort.stages.viewpoints import survey
from zipsort.stages.zones import find_zones, lines_beyond
from zipsort.vision.sheet import Band, Sheet

reader = cache(zipsort.Reader)
RENO = ["Public Library", "410 Garden Street", "Reno NV 89501"]
DAYTON = ["Harbour Books", "12 Mill Lane", "Dayton OH 45402"]


def label(upper, lower):
    """Two addresses in one size of type, and a bar code."""
    image = write(blank(700, 1000), upper, 40, 40, 30)
    image = write(image, lower, 40, 300, 30)
    for y in (260, 520):
        cv2.line(image, (15, y), (685, y), (20, 20, 20), 3)
    return write(with_bars(image, 70, 600), ["9405 5036 9930 0124 8836 71"], 130, 780, 30)


@pytest.mark.parametrize("degrees", [0, 180])
@pytest.mark.parametrize(
    ("to", "sender"),
    [
        ("SHIP TO:", "SHIP FROM:"),
        ("To:", "Return Address:"),
        ("Deliver to", "Sold by"),
        ("SHIPPING ADDRESS", "SHIPPED BY"),
        ("CONSIGNEE", "CONSIGNOR"),
        ("SHIPPED TO:", "SHIPPED FROM:"),
        ("Mail to:", "If not delivered, return to:"),
    ],
)
def test_headings_choose_between_like_addresses_in_either_order(to, sender, degrees):
    blocks = [to, *RENO], [sender, *DAYTON]
    for upper, lower in (blocks, blocks[::-1]):
        assert reader().read(on_tray(label(upper, lower), degrees)).code == "89501"


@pytest.mark.parametrize("degrees", [0, 160])
def test_headings_in_white_on_black_count_too(degrees):
    blocks = ["DELIVER TO", *RENO], ["SENDER", *DAYTON]
    for upper, lower in (blocks, blocks[::-1]):
        image = label(upper, lower)
        for top in (40, 300):
            image[top : top + 38, 30:230] = 255 - image[top : top + 38, 30:230]
        assert reader().read(on_tray(image, degrees)).code == "89501"


def test_a_code_under_from_does_not_stand_in_for_a_missing_one():
    image = label(["To:", *RENO[:2], "Reno Nevada"], ["From:", *DAYTON])
    assert reader().read(image).status == "rejected"


def test_a_heading_counts_behind_a_stray_mark():
    image = label(["To:", *RENO[:2], "Reno Nevada"], ["8 Shipper", *DAYTON])
    assert reader().read(image).confidence < 0.5


def test_a_form_that_names_both_parties_has_one_address():
    lines = ["TO: ASHA RAO", "FROM: RAVI NAIR", "CITY: BHOPAL", "PINCODE: 462003"]
    assert reader("IN").read(write(blank(620, 330), lines, 30, 30, 46)).code == "462003"


@pytest.mark.parametrize(
    ("country", "street"), [("HU", "2996 Elm Street"), ("DE", "41520 Park Road")]
)
def test_a_house_number_does_not_stand_in_for_a_missing_code(country, street):
    image = write(blank(), ["Public Library", street, "Springfield"], 430, 300)
    assert reader(country).read(image).status == "rejected"


@pytest.mark.parametrize("size", [32, 36, 38])
def test_a_title_counts_although_a_closer_look_cuts_it_short(size):
    image = write(
        write(blank(), ["Portland Oregon"], 430, 470), ["BOX"], 600, 440, size, anchor="rs"
    )
    model = ReadingModel("latin")
    text = survey(write(image, ["50446"], 608, 440, 24, anchor="ls"), model.finder)
    sweep = Sweep.at_a_glance(text, Eye(text.sheet, load_country("US"), model.transcriber))
    assert sweep.describe(sweep.finds[0])["other_title"] == 1


def test_a_heading_counts_although_the_codes_line_began_in_the_column_to_the_left():
    image = write(blank(), ["Ship to", "Public Library", "12 Garden Street"], 560, 200, 30)
    image = write(image, ["Please keep this slip with the parcel"], 535, 326, 30, anchor="ra")
    model = ReadingModel("latin")
    text = survey(write(image, ["33000 Bordeaux"], 560, 326, 30), model.finder)
    sweep = Sweep.at_a_glance(text, Eye(text.sheet, load_country("FR"), model.transcriber))
    assert sweep.finds[0].place.zone.scouted.line.band.length > 600
    assert sweep.headings_of(sweep.finds[0])["destination_own"] > 0.5


class Counting:
    """A transcriber that counts the columns which it is given."""

    def __init__(self):
        self.columns, self._transcriber = 0, ReadingModel("latin").transcriber

    def logits(self, tape):
        self.columns += len(tape)
        return self._transcriber.logits(tape)


@pytest.mark.parametrize(
    ("band", "letters", "is_read_anew"),
    [
        (Band(218, 100, 0, 160, 26), "GARDEN", False),
        (Band(388, 100, 0, 140, 26), "STREET", False),
        (Band(218, 100, 0, 160, 36), "GARDEN", True),
        (Band(218, 150, 0, 160, 26), "PUBLIC", True),
        (Band(470, 100, 0, 310, 26), "STREETEAST", True),
    ],
)
def test_words_are_read_anew_only_where_no_earlier_clip_shows_them_well(
    band, letters, is_read_anew
):
    image = write(blank(), ["GARDEN"], 218, 100, anchor="mm")
    for word, x, y in (("STREET", 388, 100), ("EAST", 550, 100), ("PUBLIC", 218, 150)):
        image = write(image, [word], x, y, anchor="mm")
    eye = Eye(Sheet(image), load_country("US"), transcriber := Counting())
    eye.words_along([Band(300, 100, 0, 380, 26)])
    transcriber.columns = 0
    [transcript] = eye.words_along([band])
    assert (
        "".join(GLYPHS[each.argmax()] for each in transcript.glyphs if each.sum() > 0.5) == letters
    )
    assert (transcriber.columns > 0) == is_read_anew


def test_pin_no_names_a_code_and_order_no_does_not():
    for title, code in (("PIN No.", "462003"), ("Order No.", None)):
        image = write(blank(), ["Asha Rao", "14 Lake Road", "Bhopal", f"{title} 462003"], 450, 280)
        assert reader("IN").read(image).code == code


@pytest.mark.parametrize(
    "line", ["Account 972051234", "Tracking 972051234", "972051234", "Portland OR 97205123"]
)
def test_the_start_of_a_long_number_is_no_zip_code(line):
    assert reader().read(envelope(line)).confidence < 0.5


@pytest.mark.parametrize("line", ["Portland OR 972051234", "RENO, NV 895010001"])
def test_a_zip_plus_four_needs_no_dash_behind_its_state(line):
    assert reader().read(envelope(line)).code == line[-9:-4]


@pytest.mark.parametrize(("to", "sender"), [("Кому:", "От кого:"), ("ПОЛУЧАТЕЛЬ", "ОТПРАВИТЕЛЬ")])
def test_russian_headings_choose_between_like_addresses_in_either_order(to, sender):
    blocks = (
        [to, "Библиотека", "ул. Садовая, 12", "Тверь, 170100"],
        [sender, "Книжный дом", "ул. Лесная, 41", "Омск, 644043"],
    )
    for upper, lower in (blocks, blocks[::-1]):
        image = write(with_bars(blank(700, 1000), 70, 600), upper, 40, 40, 30, font=any_script)
        assert reader("RU").read(write(image, lower, 40, 300, 30, font=any_script)).code == "170100"


def test_a_saint_is_no_street():
    assert reader().read(envelope("St. Louis MO 63101")).code == "63101"


def test_the_lines_beyond_a_number_are_those_beneath_it_in_its_block():
    image = write(blank(), ["Public Library", "4235 Garden Street", "Sopron West"], 430, 200)
    text = survey(write(image, ["Printed matter"], 40, 540), ReadingModel("latin").finder)
    zone = next(find_zones(text, load_country("HU")))
    [beyond] = lines_beyond(zone, zone.ways[0], text, load_country("HU"))
    assert beyond.band.y == pytest.approx(zone.band.y + 50, abs=8)


def test_idaho_is_no_title():
    assert reader().read(envelope("Boise, ID 83702")).code == "83702"


@pytest.mark.parametrize("title", ["Account", "Customer", "Order ID", "Suite", "Dept", "Reference"])
def test_a_number_with_a_title_does_not_stand_in_for_a_missing_code(title):
    assert reader().read(envelope("Portland Oregon", f"{title} 48213")).status == "rejected"


@pytest.mark.parametrize("size", [24, 27, 39])
def test_maria_da_silva_is_no_sender(size):
    lines = ["Maria da Silva", "Av. Brasil 1086", "88533-852 Curitiba - PR"]
    assert reader("BR").read(write(blank(700, 300), lines, 60, 60, size)).code == "88533852"


def test_surat_is_a_town_and_not_the_end_of_a_malay_post_box():
    lines = ["Priya Sharma", "Plot 191, MG Road", "Surat 397560", "Gujarat, India"]
    assert reader("IN").read(write(blank(700, 360), lines, 60, 60)).code == "397560"


@pytest.mark.parametrize("order", [1, -1])
def test_a_white_heading_may_be_centred_on_a_wide_banner(order):
    image = with_bars(blank(900, 1000), 150, 780)
    parties = [("TO", "Reno NV 89501"), ("FROM", "Dayton OH 45402")][::order]
    for top, (heading, last) in zip((40, 400), parties, strict=True):
        image[top : top + 50, 40:860] = 20
        image = write(image, [heading], 450, top + 25, 32, (240, 240, 240), "mm")
        image = write(image, ["Harbour Books", "12 Mill Lane", last], 60, top + 80, 30)
    assert reader(min_confidence=0.99).read(on_tray(image)).code == "89501"


def test_a_look_that_cut_a_long_number_off_is_overruled_by_a_wider_one():
    image = write(write(blank(), ["5049"], 400, 300, anchor="rm"), ["71980"], 400, 300, anchor="lm")
    model, country = ReadingModel("latin"), load_country("FR")
    text = survey(image, model.finder)
    zone = next(find_zones(text, country))
    cut, whole = Eye(text.sheet, country, model.transcriber).look_at(
        [Aim(zone, False, Band(x, 300, 0, 2 * (560 - x), 26)) for x in (480, 420)]
    )
    assert [find.code for find in find_codes([cut])] == ["71980"]
    assert find_codes([cut, whole]) == []
