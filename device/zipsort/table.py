"""Tables as spreadsheets export them: any separator, titles above the header, empty rows."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from zipsort.errors import ConfigError
from zipsort.textfile import TextFile

SEPARATORS = ("\t", ";", ",", "|")
MAX_TITLE_ROWS = 50
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060]")
# ="007" and '007 are how spreadsheet users keep a number as text.
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'(\d[\d -]*)'?""")


class Row(NamedTuple):
    """The trimmed cells of one row, and the line of the file on which it starts."""

    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def names(self) -> list[str]:
        """The cells as column names: lower case, letters and digits only."""
        return [re.sub(r"[\W_]", "", cell.casefold()) for cell in self.cells]


def read_table(file: TextFile, is_first: Callable[[Row], bool]) -> list[Row]:
    """The rows from the first that ``is_first`` accepts, or none if there is no such row.

    The separator is the one under which that row comes earliest and has most cells.
    Empty rows and ``#`` comments are left out.
    """
    starts = []
    for separator in SEPARATORS:
        top = islice(_rows(file, separator, strict=False), MAX_TITLE_ROWS)
        if first := next(filter(is_first, top), None):
            starts.append((first.line, -len(first.cells), -file.text.count(separator), separator))
    if not starts:
        return []
    first_line, _, _, separator = min(starts)
    return list(_rows(file, separator, strict=True, first_line=first_line))


def _rows(file: TextFile, separator: str, *, strict: bool, first_line: int = 1) -> Iterator[Row]:
    text = file.text.split("\n", first_line - 1)[-1]
    text = re.sub(f'" +(?=[{separator}\n]|$)', '"', text)
    text = re.sub(r"(?m)^ *#(?![#\t;,|]*[\t;,|]).*", "", text)
    reader = csv.reader(
        io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict
    )
    line = first_line
    try:
        for raw in reader:
            cells = [_tidy(cell) for cell in raw]
            if any(cells):
                yield Row(line, cells)
            line = first_line + reader.line_num
    except csv.Error as error:
        if strict:
            raise ConfigError(
                f"{file.path}, line {line}: a quotation mark is not closed, or text follows it; "
                "put the whole cell in quotes"
            ) from error


def _tidy(cell: str) -> str:
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell))
    if cell.isalnum():
        return cell
    cell = " ".join(cell.split())
    kept = _KEPT_AS_TEXT.fullmatch(cell)
    return (kept[1] or kept[2] or "") if kept else cell


def plain_number(cell: str) -> str:
    """Undo a spreadsheet's number format: ``1067.0``, ``10,115`` and ``10.115,00``."""
    if cell.isdecimal():
        return cell
    number = re.fullmatch(r"(\d+|[1-9]\d{0,2}(?:[,.'’ ]\d{2,3})*[,.'’ ]\d{3})(?:[.,]00?)?", cell)
    return re.sub(r"\D", "", number[1]) if number else cell
