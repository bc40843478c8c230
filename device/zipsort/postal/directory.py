"""The directory: every code that exists in a country."""

import logging
import os
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import dropwhile

from zipsort.errors import ConfigError
from zipsort.postal.country import Country
from zipsort.table import MAX_TITLE_ROWS, Row, plain_number, read_table
from zipsort.textfile import TextFile, open_text

log = logging.getLogger(__name__)

# In order of preference: beside a "zip" column, "code" may be a region's.
CODE_COLUMNS = (
    *("postalcode", "postcode", "zipcode", "zip", "zip5", "pincode", "plz", "postleitzahl"),
    *("codepostal", "kodpocztowy", "pna", "cep", "code", "codes", "pin"),
)
COUNTRY_COLUMNS = ("countrycode", "country")
MAX_LOST_ZEROS = 2
# Country, code and at least seven more cells; a spreadsheet may have changed the tabs.
_GEONAMES_ROW = re.compile(r'(?m)^"?([A-Z]{2})"?([\t;,])"?([^\t;,"\n]*)(?:[^\n]*?\2){8}')
# La Poste's additions, as in "75008 CEDEX 08" and "75700 SP 07".
_SUFFIX = re.compile(r"(?<=\d) +[A-Za-z]{2}.*")


@dataclass(frozen=True)
class Directory:
    """A set of bare codes."""

    codes: frozenset[str]

    def __contains__(self, code: object) -> bool:
        return code in self.codes

    def __iter__(self) -> Iterator[str]:
        return iter(self.codes)

    def __len__(self) -> int:
        return len(self.codes)


def load_directory(path: str | os.PathLike[str], country: Country) -> Directory:
    """Read a table with a column of codes, a bare list, or the GeoNames text export."""
    file = open_text(path, country.code)
    is_geonames = _GEONAMES_ROW.match(file.text.lstrip())
    cells = _geonames_cells(file, country) if is_geonames else _table_cells(file, country)
    # Nearly every cell is a bare code, and parsing those would take most of the start-up time.
    bare = re.compile("".join(f"[{digits}]" for digits in country.choices))
    codes, misfits = set(filter(bare.fullmatch, cells)), {}
    for cell, line in cells.items():
        if cell in codes:
            continue
        text = plain_number(_SUFFIX.sub("", cell))
        if code := country.parse(text):
            codes.add(code)
        else:
            misfits[text] = line
    codes |= _with_zeros_restored(file, misfits, codes, country)
    if not codes:
        raise ConfigError(
            f"{file.path}: no codes of the form {country.form} ({country.name}); "
            "list them in a column named code, or check the country"
        )
    return Directory(frozenset(codes))


def _geonames_cells(file: TextFile, country: Country) -> dict[str, int]:
    """Each code of the country as written, with its first line."""
    cells: dict[str, int] = {}
    for line, text in enumerate(re.finditer("(?m)^.*", file.text), 1):
        if country.code in text[0][:3] and (row := _GEONAMES_ROW.match(text[0])):
            cells.setdefault(row[3].strip(), line)
    if not cells:
        raise ConfigError(
            f"{file.path}: this GeoNames export has no rows for {country.code}; "
            f"use {country.code}.txt, or check the country"
        )
    return cells


def _table_cells(file: TextFile, country: Country) -> dict[str, int]:
    """Each code of the country as written, with its first line."""
    rows, column = _below_header(file, country) or _without_header(file, country)
    cells: dict[str, int] = {}
    for row in rows:
        if cell := row.cell(column):
            cells.setdefault(cell, row.line)
    return cells


def _below_header(file: TextFile, country: Country) -> tuple[list[Row], int] | None:
    rows = read_table(file, lambda row: _column(row, CODE_COLUMNS) is not None)
    if not rows or (column := _column(header := rows[0], CODE_COLUMNS)) is None:
        return None
    if (where := _column(header, COUNTRY_COLUMNS)) is not None:
        rows = [row for row in rows if not _is_abroad(row.cell(where), country)]
    return [row for row in rows if row.cells != header.cells], column


def _without_header(file: TextFile, country: Country) -> tuple[list[Row], int]:
    """The column that most often holds a code, from the first row in which it does."""
    rows = read_table(file, lambda row: any(_may_be_code(cell, country) for cell in row.cells))
    votes = Counter(
        index
        for row in rows[:MAX_TITLE_ROWS]
        for index, cell in enumerate(row.cells)
        if _may_be_code(cell, country)
    )
    column = max(votes, key=votes.__getitem__, default=0)
    return list(dropwhile(lambda row: not _may_be_code(row.cell(column), country), rows)), column


def _column(row: Row, wanted: tuple[str, ...]) -> int | None:
    names = row.names
    return next((names.index(name) for name in wanted if name in names), None)


def _may_be_code(cell: str, country: Country) -> bool:
    return bool(country.parse(cell) or _padded(plain_number(cell), country))


def _is_abroad(cell: str, country: Country) -> bool:
    return len(cell) == 2 and cell.upper() != country.code


def _padded(text: str, country: Country) -> str | None:
    """The code that a spreadsheet would have turned into this number."""
    if text.isdecimal() and 0 <= country.digits - len(text) <= MAX_LOST_ZEROS:
        return country.parse(text.zfill(country.digits))
    return None


def _with_zeros_restored(
    file: TextFile, misfits: dict[str, int], codes: set[str], country: Country
) -> set[str]:
    """The codes behind cells that are too short, if lost zeros explain them all."""
    # Where other codes kept their zeros a short one is a slip, and where all are short
    # the list is more likely another country's.
    zeros_lost = bool(codes) and not any(code.startswith("0") for code in codes)
    restored: set[str] = set()
    for text, line in misfits.items():
        code = _padded(text, country)
        if code is None or not zeros_lost:
            cure = f"write {code} if it lost leading zeros" if code else "mend or delete the row"
            raise ConfigError(
                f"{file.path}, line {line}: '{text}' is not a code of the form {country.form} "
                f"({country.name}); {cure}, or check the country"
            )
        if not restored:
            log.warning(
                f"{file.path}, line {line}: read {text} as {code}, and other short codes "
                "likewise; save the column as text to keep its leading zeros"
            )
        restored.add(code)
    return restored
