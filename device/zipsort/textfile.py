"""Text files as editors and spreadsheets save them, in any common encoding."""

import codecs
import os
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from zipsort.errors import ConfigError

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or zip archive, not text; save it as CSV, or unzip it",
    b"\xd0\xcf\x11\xe0": "an Excel or Word file, not text; save it as CSV or plain text",
    b"{\\rtf": "rich text; save it as plain text",
    b"%PDF-": "a PDF, not text; save it as CSV or plain text",
}
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp932", "gbk", "cp1256", "mac_roman", "cp850")
_HOME_CODE_PAGES = {
    "PL": "cp1250",
    "HU": "cp1250",
    "RU": "cp1251",
    "JP": "cp932",
    "CN": "gbk",
    "IR": "cp1256",
}
_SAMPLE_BYTES = 20_000
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_COMMON_SIGNS = "\xa0–—‘’“”„«»°№€…·、。，（）"


@dataclass(frozen=True)
class TextFile:
    """A file's text, with ``\\n`` line ends, and the code page if that had to be guessed."""

    path: Path
    text: str
    guessed_code_page: str | None = None


def read_text(path: str | os.PathLike[str]) -> str:
    return open_text(path).text


def open_text(path: str | os.PathLike[str], country: str = "") -> TextFile:
    """Read and decode a file. The country's own code page is preferred among equally good ones."""
    path = Path(path)
    content = _read_bytes(path)
    encoding, code_page = _unicode_encoding(content), None
    if encoding is None:
        encoding = code_page = _likeliest_code_page(content, country)
    try:
        text = content.decode(encoding, "replace" if code_page else "strict")
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding, "replace").count("\n") + 1
        raise ConfigError(
            f"{path}, line {line}: not valid {encoding.upper()}; save the file again as UTF-8"
        ) from error
    if _CONTROL.search(text):
        raise ConfigError(f"{path}: this is not a text file; save it as UTF-8 text")
    # Joined files keep a mark in mid-text, and DOS tools end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a")
    return TextFile(path, text.replace("\r\n", "\n").replace("\r", "\n"), code_page)


def _read_bytes(path: Path) -> bytes:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise ConfigError(f"{path}: {error.strerror}; check the path and permissions") from error
    for signature, problem in _NOT_TEXT.items():
        if content.startswith(signature):
            raise ConfigError(f"{path}: this is {problem}")
    return content


def _unicode_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero half of every digit, separator and Latin letter.
    sample = content[:_SAMPLE_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if abs(even - odd) > len(sample) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        content.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _likeliest_code_page(content: bytes, country: str) -> str:
    sample = b" ".join(word for word in content.split() if not word.isascii())[:_SAMPLE_BYTES]
    pages = (_HOME_CODE_PAGES.get(country, _CODE_PAGES[0]), *_CODE_PAGES)
    return min(pages, key=lambda page: _oddities(sample.decode(page, "replace")))


def _oddities(text: str) -> int:
    """How much looks garbled: stray signs, and words that no language would spell."""
    signs = sum(not (c.isascii() or c.isalpha() or c in _COMMON_SIGNS) for c in text)
    return signs + sum(map(_is_garbled, re.findall(r"[^\W\d_]+", text)))


def _is_garbled(word: str) -> bool:
    if word.isascii():
        return False
    latin = [unicodedata.name(letter, "").startswith("LATIN") for letter in word]
    only_accents = all(latin) and len(word) > 1 and not any(map(str.isascii, word))
    mixed_scripts = any(latin) and not all(latin)
    mixed_case = word[1:] not in (word[1:].lower(), word[1:].upper())
    return only_accents or mixed_scripts or mixed_case
