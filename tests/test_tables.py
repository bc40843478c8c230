"""Bills and labels have tables, whose numbers are often as long as a code."""

from functools import cache

import pytest

import zipsort
from mail_kit import blank, on_tray, with_bars, write

reader = cache(zipsort.Reader)


def bill(last_line):
    image = write(blank(1000, 1350), ["Stadtwerke Kiel"], 80, 50, 44)
    image = write(image, ["Lindenweg 39", "24039 Kiel"], 80, 110, 18)
    image = write(image, ["Max Berg", "Gartenstr. 58", last_line], 80, 280, 24)
    for row in range(5):
        cells = f"A-{48213 + 1171 * row}", "Wartung", f"{137 + 121 * row}.{18 + 11 * row}"
        for cell, x in zip(cells, (80, 400, 800), strict=True):
            image = write(image, [cell], x, 600 + 60 * row, 22)
    return image


def test_a_bills_many_amounts_do_not_crowd_its_code_out():
    assert reader().read(bill("Boise ID 83775-2237")).candidates[0].code == "83775"


@pytest.mark.parametrize("code", ["61348", ""])
def test_a_bill_goes_to_its_addressee_or_nowhere(code):
    image = bill(f"{code} Bad Homburg".strip())
    assert reader("DE").read(on_tray(image, side=1500)).code == (code or None)


@pytest.mark.parametrize("code", ["226004", ""])
@pytest.mark.parametrize("title", ["Customer Code", "Order ID"])
def test_a_number_beneath_a_columns_title_is_no_code(title, code):
    image = write(
        blank(1100, 760), ["SHIPPER", "Oza Retail", "Pune", "Pincode: 411067"], 40, 60, 26
    )
    image = write(image, ["CONSIGNEE", "Naveen Kumar", "Lucknow", f"Pincode: {code}"], 600, 60, 28)
    for x, cell in ((40, [title, "688995"]), (400, ["Pieces", "1"]), (750, ["Weight", "5.73 kg"])):
        image = write(image, cell, x, 340, 28)
    assert reader("IN").read(on_tray(with_bars(image, 100, 520))).code == (code or None)
