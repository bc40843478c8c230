"""A dash holds a code together across more room than a space does."""

import pytest

import zipsort
from mail_kit import any_script, blank, envelope, write


@pytest.mark.parametrize(
    ("country", "line", "code"),
    [("PL", "40     -     017 Katowice", "40017"), ("BR", "CEP 01310     -     200", "01310200")],
)
def test_a_dash_with_much_room_around_it_still_joins_the_code(country, line, code):
    reading = zipsort.Reader(country).read(envelope(line, sender=[]))
    assert reading.candidates[0].code == code


def test_so_it_does_in_farsi():
    image = blank(620, 160)
    for x, part in ((60, "۳۱۵۷۱"), (222, "-"), (275, "۴۶۷۸۴")):
        image = write(image, [part], x, 50, 44, font=any_script)
    assert zipsort.Reader("IR").read(image).code == "3157146784"
