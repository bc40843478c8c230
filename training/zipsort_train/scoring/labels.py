"""Reads a folder's ``labels.csv``: which code each picture shows."""

from dataclasses import dataclass
from pathlib import Path

from zipsort.errors import ConfigError
from zipsort.postal.country import load_country
from zipsort.table import read_table
from zipsort.textfile import open_text

LABELS = "labels.csv"
_CODE_COLUMNS = ("code", "text")


@dataclass(frozen=True)
class Label:
    """``code`` is None where the picture shows no code of the country's form.

    ``place`` is the (x, y) of the code's middle, where that is known.
    """

    path: Path
    code: str | None
    country: str
    kind: str
    place: tuple[float, float] | None = None


def load_labels(folder: Path, country: str = "US") -> list[Label]:
    """The columns are ``file`` and ``code``, and perhaps ``country``, ``kind``, ``x`` and ``y``."""
    file = open_text(folder / LABELS)
    rows = read_table(file, lambda row: "file" in row.names)
    if len(rows) < 2 or not set(_CODE_COLUMNS) & set(rows[0].names):
        raise ConfigError(f"{file.path}: it needs the columns file and code, and a row a picture")
    labels = []
    for row in rows[1:]:
        cells = dict(zip(rows[0].names, row.cells, strict=False))
        where = f"{file.path}, line {row.line}"
        name, text = cells.get("country") or country, cells.get("code") or cells.get("text") or ""
        try:
            form = load_country(name)
        except ConfigError as error:
            raise ConfigError(f"{where}: {error}") from error
        code = form.parse(text)
        # A `text` column holds any number that is written; a `code` column holds codes.
        if cells.get("code") and code is None:
            raise ConfigError(
                f"{where}: '{text}' does not fit the form {form.form} of {form.name}; "
                "mend it, and keep leading zeros by saving the column as text"
            )
        try:
            place = (float(cells["x"]), float(cells["y"])) if cells.get("x") else None
        except (ValueError, KeyError) as error:
            raise ConfigError(f"{where}: x and y must both be numbers, or both empty") from error
        kind = cells.get("kind", "").lower() or ("code" if code else "none")
        labels.append(Label(folder / cells.get("file", ""), code, name, kind, place))
    return labels
