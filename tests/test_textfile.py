import codecs

import pytest

from zipsort import ConfigError
from zipsort.textfile import open_text, read_text


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends_give_the_same_text(tmp_path, encoding, line_end):
    text = 'bin = "Île-de-France – Süd"\nfrom = 75\n'
    (tmp_path / "a").write_bytes(text.replace("\n", line_end).encode(encoding))
    assert read_text(tmp_path / "a") == text


@pytest.mark.parametrize(
    ("text", "code_page", "country"),
    [
        ("Győr", "cp1250", "HU"),
        ("Łódź, Wrocław", "cp1250", ""),
        ("Москва", "cp1251", ""),
        ("東京都", "cp932", "JP"),
        ("北京市", "gbk", "CN"),
        ("تهران", "cp1256", "IR"),
        ("São Paulo", "cp1252", "BR"),
    ],
)
def test_a_code_page_is_told_by_spelling_and_country(tmp_path, text, code_page, country):
    (tmp_path / "a").write_bytes(text.encode(code_page))
    file = open_text(tmp_path / "a", country)
    assert (file.text, file.guessed_code_page) == (text, code_page)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"PK\x03\x04\x14\0", "workbook"),
        (b"\xff\xd8\xff\xe0\0\x10JFIF\0\x01", "not a text file"),
        (codecs.BOM_UTF8 + b"one\ntwo \xff", "line 2: not valid UTF-8"),
    ],
)
def test_what_is_not_text_is_refused(tmp_path, content, cause):
    (tmp_path / "plan.csv").write_bytes(content)
    with pytest.raises(ConfigError, match=f"plan.csv.*{cause}"):
        read_text(tmp_path / "plan.csv")
