import random

import pytest

from zipsort import ConfigError
from zipsort.postal.country import built_in_countries, load_country


def test_the_thirteen_countries():
    assert " ".join(built_in_countries()) == "BR CN DE FR HU IN IR JP MY PL RU SG US"


@pytest.mark.parametrize("name", built_in_countries())
def test_what_is_displayed_parses_back(name):
    country, chance = load_country(name.lower()), random.Random(name)
    for _ in range(50):
        code = "".join(chance.choice(digits) for digits in country.choices)
        assert country.parse(country.display(code)) == code
        assert country.parse(code[:-1]) is None
        assert country.parse(code + "1") is None


@pytest.mark.parametrize(
    ("name", "typed", "code"),
    [
        ("US", " 02115-3407 ", "02115"),
        ("DE", "de-10719", "10719"),
        ("IR", "۱۳۴۵۶-۷۸۹۰۲", "1345678902"),
        ("IR", "1245678902", None),
        ("IR", "1345078902", None),
        ("FR", "7740O", None),
    ],
)
def test_typed_codes(name, typed, code):
    assert load_country(name).parse(typed) == code


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('name = "X"', "form is missing"),
        ('form = "AA##"', "a # for each"),
        ('form = "####"\nplaec = "end"', "unknown key 'plaec'"),
        ('form = "####"\nsender = [0, 0, 2, 1]', "from 0 to 1"),
        ('form = "###"\nallowed = ["1", "1", "1", "1"]', "more entries"),
        ("form = ####", "line 1"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, text, cause):
    (tmp_path / "xx.toml").write_text(text + "\n")
    with pytest.raises(ConfigError, match=cause) as refusal:
        load_country(tmp_path / "xx.toml")
    assert "xx.toml" in str(refusal.value)


def test_an_unknown_country_lists_the_known():
    with pytest.raises(ConfigError, match="BR, CN"):
        load_country("ZZ")
