"""The text of generated addresses."""

import re

import pytest

from zipsort.postal.country import built_in_countries, load_country
from zipsort_train.generator import addresses, numerals
from zipsort_train.generator.addresses import CODE, address
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.numerals import numbered, phone, reference, slashed_number


@pytest.mark.parametrize("seed", range(5))
def test_a_form_keeps_its_words(seed):
    assert re.fullmatch(r"Account [A-Z]{2}\d\d", numbered(Chance(seed), "Account AA##"))


@pytest.mark.parametrize("name", built_in_countries())
def test_a_decoy_leaves_one_place_for_the_code_and_is_never_bare_beyond_it(name, monkeypatch):
    monkeypatch.setattr(addresses, "SHARE_WITH_A_DECOY", 1)
    monkeypatch.setattr(addresses, "SHARE_WITH_A_REFERENCE", 0)
    monkeypatch.setattr(numerals, "SHARE_OF_BARE_PHONES", 0)
    country = load_country(name)
    for seed in range(60):
        text = "\n".join(address(Chance(seed), country))
        _, beyond = text.split(CODE)
        assert re.search(rf"\d{{{country.digits}}}", text)
        assert not any(map(str.isdigit, beyond.split("\n")[1:]))


@pytest.mark.parametrize("name", ["HU", "PL", "IN"])
def test_a_slashed_house_number_is_as_long_as_a_code(name):
    country = load_country(name)
    for seed in range(30):
        number = slashed_number(Chance(seed), country).replace(" ", "")
        assert re.fullmatch(r"\d+/\d+", number)
        assert len(number) == country.digits


def test_an_iranian_title_stands_to_the_right_of_its_number(monkeypatch):
    monkeypatch.setattr(numerals, "SHARE_OF_IRANIAN_FORMS", 1)
    iran = load_country("IR")
    lines = [kind(Chance(seed), iran) for seed in range(60) for kind in (phone, reference)]
    assert all(re.fullmatch(r"[\d /-]+[^\d]*", line) for line in lines)
    national = [line.split()[0] for line in lines if line.endswith("ملی کد")]
    assert any(map(iran.admits, national))
