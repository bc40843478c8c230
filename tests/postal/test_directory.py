import random

import pytest

from zipsort import ConfigError
from zipsort.postal.country import load_country
from zipsort.postal.directory import load_directory

GEONAMES = "".join(
    f'{country}\t{code}\t"Le Bourg; Nord\tRégion\t11\t\t\t\t\t48.8\t2.3\t5\n'
    for country, code in [
        ("AD", "AD100"),
        ("DE", "10719"),
        ("FR", "01000"),
        ("FR", "75008 CEDEX 08"),
        ("FR", "75008"),
    ]
)


@pytest.fixture
def codes_of(tmp_path):
    def load(text, country="FR", encoding="utf-8"):
        path = tmp_path / "codes.txt"
        path.write_bytes(text.encode(encoding))
        return set(load_directory(path, load_country(country)))

    return load


@pytest.mark.parametrize(
    "text",
    [
        "code,region\n01000,Rhône\n75008,Paris\n",
        "01000\n\n75 008",
        "Valid codes, 2024\n01000\nF-75008\n",
        "01000;Bourg, Ain\n75008;Paris",
        "Export;;\n\nid;Région;Code Postal\n12345;Rhône;01000\n12346;Paris;75008\n;;\n",
        "Country Code\tZIP\nfr\t01000\nDE\t10719\nFR\t75008",
        GEONAMES,
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_every_form_gives_the_same_codes(codes_of, text, encoding):
    assert codes_of(text, encoding=encoding) == {"01000", "75008"}


def test_separators_and_extensions_are_dropped(codes_of):
    assert codes_of("code\n40-017\n00 002", "PL") == {"40017", "00002"}
    assert codes_of("zip\n02139-4307", "US") == {"02139"}


@pytest.mark.parametrize(
    "text", ["code\n1000\n75008", "code\n1000.0\n75008.0", "Codes\n1000\n75008"]
)
def test_lost_zeros_are_restored_with_a_warning(codes_of, caplog, text):
    assert codes_of(text) == {"01000", "75008"}
    assert "line 2: read 1000 as 01000" in caplog.text


@pytest.mark.parametrize(
    ("text", "country", "message"),
    [
        ("", "FR", "no codes"),
        ("code,region\n", "FR", "no codes"),
        ("code\n01000\n7500", "FR", "line 3: '7500'.*07500"),
        ("code\n1011\n1012", "FR", "line 2: .*check the country"),
        ("code\n75008\n750O9", "FR", "line 3: '750O9'"),
        ("code\n75008", "IN", "line 2: .*India"),
        (GEONAMES, "US", "no rows for US"),
    ],
)
def test_a_fault_is_named_with_its_line(codes_of, text, country, message):
    with pytest.raises(ConfigError, match=f"codes.txt.*{message}"):
        codes_of(text, country)


def test_random_lists_come_back_whole(codes_of):
    rng = random.Random(3)
    for _ in range(60):
        codes = {f"{rng.randrange(10**5):05}" for _ in range(rng.randint(1, 20))}
        separator, gap, quote = (
            rng.choice(",;\t"),
            rng.choice(["", "-", " "]),
            rng.choice(["", '"']),
        )
        rows = [f"town{separator}{quote}{c[:2]}{gap}{c[2:]}{quote}" for c in sorted(codes)]
        header = rng.choice([[], [f"place{separator}CODE"], ["A title", ""]])
        assert codes_of(rng.choice(["\n", "\r\n", "\n\n"]).join(header + rows), "PL") == codes


def test_a_real_directory_loads(shared):
    directory = load_directory(shared / "directories" / "pl.csv", load_country("PL"))
    assert len(directory) == 20299
    assert "40017" in directory
    assert "99999" not in directory
