"""The text of generated addresses."""

import re

import pytest

from zipsort.postal.country import built_in_countries, load_country
from zipsort_train.generator import addresses
from zipsort_train.generator.addresses import CODE, address, numbered
from zipsort_train.generator.chance import Chance


@pytest.mark.parametrize("seed", range(5))
def test_a_form_keeps_its_words(seed):
    assert re.fullmatch(r"Account [A-Z]{2}\d\d", numbered(Chance(seed), "Account AA##"))


@pytest.mark.parametrize("name", built_in_countries())
def test_a_decoy_leaves_one_place_for_the_code_and_is_never_bare_beyond_it(name, monkeypatch):
    monkeypatch.setattr(addresses, "SHARE_WITH_A_DECOY", 1)
    monkeypatch.setattr(addresses, "SHARE_WITH_A_REFERENCE", 0)
    monkeypatch.setattr(addresses, "SHARE_OF_BARE_PHONES", 0)
    country = load_country(name)
    for seed in range(60):
        text = "\n".join(address(Chance(seed), country))
        _, beyond = text.split(CODE)
        assert re.search(rf"\d{{{country.digits}}}", text)
        assert not any(map(str.isdigit, beyond.split("\n")[1:]))
