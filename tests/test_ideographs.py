"""Chinese and Japanese headings tell the parties apart, in a font that nothing learnt from."""

from functools import cache, partial
from pathlib import Path

import pytest
from PIL import ImageFont

import zipsort
from mail_kit import blank, with_bars, write

FONT = Path("/usr/share/fonts/truetype/wqy/wqy-microhei.ttc")
pytestmark = pytest.mark.skipif(not FONT.exists(), reason="needs Debian's fonts-wqy-microhei")

reader = cache(zipsort.Reader)
# The destination's code, its address and the sender's.
ADDRESSES = {
    "CN": (
        "310012",
        ["市立图书馆", "杭州市西湖区文三路41号", "邮编: 310012"],
        ["海港书店", "青岛市市南区香港中路12号", "邮编: 266071"],
    ),
    "JP": (
        "6068343",
        ["〒606-8343", "京都市左京区岡崎成勝寺町9", "市立図書館"],
        ["〒231-0023", "横浜市中区山下町12", "みなと書店"],
    ),
}
HEADINGS = [
    ("CN", "收件人:", "寄件人:"),
    ("CN", "收货人", "发货人"),
    ("JP", "お届け先", "ご依頼主"),
    ("JP", "宛先:", "差出人:"),
]


def label(upper, lower):
    image, font = with_bars(blank(700, 1000), 70, 600), partial(ImageFont.truetype, FONT)
    return write(write(image, upper, 40, 40, 32, font=font), lower, 40, 320, 32, font=font)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("country", "to", "sender"), HEADINGS)
def test_headings_choose_between_like_addresses_in_either_order(country, to, sender, order):
    code, destination, origin = ADDRESSES[country]
    blocks = [to, *destination], [sender, *origin]
    assert reader(country).read(label(*blocks[::order])).code == code


@pytest.mark.parametrize(("country", "to", "sender"), HEADINGS)
def test_the_senders_code_does_not_stand_in_for_a_missing_one(country, to, sender):
    code, destination, origin = ADDRESSES[country]
    without_code = [line for line in destination if code[-4:] not in line]
    assert reader(country).read(label([sender, *origin], [to, *without_code])).code is None


@pytest.mark.parametrize("order", [1, -1])
def test_one_character_heads_an_address_where_it_leads_the_name_in(order):
    code, (name, *destination), (firm, *origin) = ADDRESSES["CN"]
    blocks = [f"收: {name}", *destination], [f"寄: {firm}", *origin]
    assert reader("CN").read(label(*blocks[::order])).code == code
