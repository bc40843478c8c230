"""Farsi headings stand at the right. Pillow orders the words here, in a font that nothing saw."""

import pytest
from PIL import features

import zipsort
from mail_kit import any_script, blank, with_bars, write

pytestmark = pytest.mark.skipif(not features.check("raqm"), reason="needs Debian's libfribidi0")

CODE = "1968743815"
DESTINATION = ["کتابخانه مرکزی", "تهران خیابان بهار کوچه سوم پلاک ۱۲", "کد پستی: ۱۹۶۸۷۴۳۸۱۵"]
ORIGIN = ["نشر دریا", "شیراز بلوار ارم کوچه هفتم پلاک ۴۰", "کد پستی: ۷۱۸۴۶۵۳۹۲۷"]
HEADINGS = [("گیرنده:", "فرستنده:"), ("آدرس گیرنده", "آدرس فرستنده"), ("مقصد:", "مبدا:")]


@pytest.fixture(scope="module")
def reader():
    return zipsort.Reader("IR")


def label(*blocks):
    image = with_bars(blank(760, 1000), 100, 640)
    for lines, top in zip(blocks, (50, 340), strict=True):
        image = write(image, lines, 710, top, 36, anchor="ra", font=any_script)
    return image


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("to", "sender"), HEADINGS)
def test_headings_choose_between_like_addresses_in_either_order(reader, to, sender, order):
    blocks = [to, *DESTINATION], [sender, *ORIGIN]
    assert reader.read(label(*blocks[::order])).code == CODE


@pytest.mark.parametrize("turn", [1, -1])
@pytest.mark.parametrize("order", [1, -1])
def test_a_heading_may_lead_a_long_line_in_either_way_up(reader, order, turn):
    blocks = [
        [f"{heading} {name} دانشگاه صنعتی", *rest]
        for heading, (name, *rest) in zip(HEADINGS[0], (DESTINATION, ORIGIN), strict=True)
    ]
    assert reader.read(label(*blocks[::order])[::turn, ::turn]).code == CODE


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("to", "sender"), HEADINGS)
def test_the_senders_code_does_not_stand_in_for_a_missing_one(reader, to, sender, order):
    blocks = [to, *DESTINATION[:-1]], [sender, *ORIGIN]
    assert reader.read(label(*blocks[::order])).code is None


@pytest.mark.parametrize("turn", [1, -1])
@pytest.mark.parametrize(("heading", "code"), [("To", CODE), ("From", None)])
def test_a_piece_in_latin_letters_is_still_read_from_the_left(reader, heading, code, turn):
    lines = [f"{heading}: Harbour Books and Maps", "12 Mill Lane, Shiraz", "۱۹۶۸۷۴۳۸۱۵"]
    image = write(blank(), lines, 380, 300, font=any_script)
    assert reader.read(image[::turn, ::turn]).code == code
