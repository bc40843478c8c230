"""Other numbers within an address look like its code, and only their place tells them from it."""

from functools import cache

import pytest

import zipsort
from mail_kit import any_script, blank, on_tray, write

reader = cache(zipsort.Reader)
ADDRESSES = [
    ("US", "89501", "Mary Jones|Claim 48213|410 Garden Street|Reno NV {}"),
    ("US", "89501", "#48213|Mary Jones|410 Garden Street|Reno NV {}"),
    ("DE", "10719", "48213|Max Berger|Lindenweg 12|{} Berlin"),
    ("DE", "10719", "Max Berger|Filiale 48213|Lindenweg 12|{} Berlin"),
    ("DE", "10719", "Amtsgericht|Markt 1|Aktenzeichen 48213|{} Berlin"),
    ("FR", "33000", "Mme Petit|Compte 48213|12 rue des Lilas|{} BORDEAUX"),
    ("FR", "33000", "R 14105/2019 30/06/2020|Mme Petit|12 rue des Lilas|{} BORDEAUX"),
    ("IN", "411001", "Folio 248213|Rahul Mehta|14 Station Road|Pune {}"),
    ("RU", "443001", "Заказ 248213|Иванову И.И.|ул. Ленина, д. 5|г. Самара {}"),
    ("RU", "443001", "Иванову И.И.|ул. Ленина, д. 5|г. Самара {}|тел. 248213"),
]


def letter(address, code):
    lines = [line.strip() for line in address.format(code).split("|")]
    return write(blank(1300, 760), lines, 480, 360, 34, font=any_script)


@pytest.mark.parametrize(("country", "code", "address"), ADDRESSES)
def test_the_code_beats_a_decoy(country, code, address):
    assert reader(country).read(letter(address, code)).code == code


@pytest.mark.parametrize("lines", ["Pune {}|Vendor Code: 248213", "Emp Code 248213|Pune {}"])
def test_a_code_of_another_kind_does_not_beat_the_postal_one(lines):
    image = letter(f"Rahul Mehta|14 Station Road|{lines}", "411001")
    assert reader("IN").read(image).code == "411001"


@pytest.mark.parametrize(("country", "address"), [(each[0], each[2]) for each in ADDRESSES])
def test_a_decoy_does_not_stand_in_for_a_missing_code(country, address):
    assert reader(country).read(letter(address, "")).status == "rejected"


@pytest.mark.parametrize(
    ("country", "code", "address"),
    [
        ("DE", "10719", "Max Berger|Lindenweg 12|Berlin {}|Germany"),
        ("FR", "06000", "Mme Petit|4 avenue Foch|Nice {}|FRANCE"),
        ("FR", "06000", "Mme Petit|4 avenue Foch {} Nice"),
        ("CN", "200001", "Wang Li|12 Nanjing Road|Shanghai {}|China"),
        ("IN", "208001", "The Manager|12 Mall Road|Kanpur {}|Uttar Pradesh"),
        ("IN", "411038", "Sunil Das|Kothrud|Pune {}|Maharashtra"),
        ("FR", "75007", "Mme Petit|4 avenue Foch|Paris {}"),
    ],
)
def test_a_code_out_of_its_usual_place_is_no_decoy(country, code, address):
    assert reader(country).read(letter(address, code)).code == code


def test_a_date_whose_slash_passes_for_a_one_has_next_to_no_chance():
    address = "LA POSTE 5512730 R 14105/2019 30/06/2020 1/1|Mme Petit|12 rue des Lilas|{} BORDEAUX"
    assert reader("FR").read(letter(address, "")).confidence < 0.1


@pytest.mark.parametrize("code", ["570001", ""])
@pytest.mark.parametrize("street", ["196124, Sama Nagar", "154128, Lake Road"])
def test_a_comma_does_not_make_a_code_of_a_house_number(street, code):
    image = write(blank(), ["To:", "Public Library", street, f"Mysuru {code}"], 430, 260)
    assert reader("IN").read(on_tray(image)).code == (code or None)
