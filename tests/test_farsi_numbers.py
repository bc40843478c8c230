"""An Iranian address may hold other numbers of ten digits, and its code may be in Western ones."""

import pytest
from PIL import features

import zipsort
from mail_kit import any_script, blank, on_tray, write

pytestmark = pytest.mark.skipif(not features.check("raqm"), reason="needs Debian's libfribidi0")

ADDRESS = ["گیرنده: کتابخانه مرکزی", "تهران خیابان بهار کوچه سوم پلاک ۱۲"]


def read(*lines):
    image = write(blank(), [*ADDRESS, *lines], 900, 250, anchor="ra", font=any_script)
    return zipsort.Reader("IR").read(on_tray(image))


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("title", ["کد پستی", "کد پستی ده رقمی"])
def test_its_title_tells_the_code_from_a_national_number(title, order):
    lines = [f"{title}: ۱۹۶۸۷۴۳۸۱۵", "کد ملی: ۴۷۸۶۸۳۱۸۶۳"]
    assert read(*lines[::order]).code == "1968743815"


@pytest.mark.parametrize("code", ["7167975652", "9854747082", "1568747020"])
def test_a_code_may_be_printed_in_western_digits(code):
    assert read(f"کد پستی: {code}").code == code
