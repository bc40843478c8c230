"""The journal as CSV that a spreadsheet opens without changing or running any of it."""

import csv
import re
from collections.abc import Iterable
from typing import Any, TextIO

from zipsort.station.records import Piece, Summary

_PIECE = ("id", "time", "source", "page", "status", "code", "bin", "confidence", "reason", "ms")
_DECISION = ("action", "code", "bin", "operator")

_FORMULA = r"\s*[=+\-@＝＋－＠'].*|\s.*"
_PLAIN_NUMBER = r"0|[1-9]\d{0,10}"
_NUMBER_DATE_OR_TRUTH = (
    r"[\d$€(.,][\d\s.,:/%()e+-]*([ap]m?)?|true|false"
    r"|(\d+\W?)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W?\d*"
)


def as_text(cell: Any) -> Any:
    """Put an apostrophe before text that would be taken for something else, as 01234 or 1-2 is."""
    if not isinstance(cell, str) or re.fullmatch(_PLAIN_NUMBER, cell):
        return cell
    is_at_risk = re.fullmatch(_FORMULA, cell, re.DOTALL) or (
        re.fullmatch(_NUMBER_DATE_OR_TRUTH, cell, re.IGNORECASE)
        and (re.search(r"\d", cell) or cell.lower() in ("true", "false"))
    )
    return f"'{cell}" if is_at_risk else cell


def write_pieces(pieces: Iterable[Piece], file: TextIO) -> None:
    table = _writer(file, [*_PIECE, *(f"decision_{name}" for name in _DECISION)])
    for piece in pieces:
        fields = piece.to_dict()
        decision = piece.decision.to_dict() if piece.decision else {}
        table.writerow(map(as_text, [*map(fields.get, _PIECE), *map(decision.get, _DECISION)]))


def write_summary(summary: Summary, file: TextIO) -> None:
    table = _writer(file, ["group", "name", "pieces", "share"])
    groups = {"status": summary.statuses, "bin": summary.bins, "reason": summary.reasons}
    for group, counts in groups.items():
        for name, count in counts.most_common():
            table.writerow([group, as_text(name), count, round(count / summary.pieces, 4)])


def _writer(file: TextIO, header: list[str]) -> Any:
    # With text in quotes, a spreadsheet that also splits at semicolons cannot start a cell in it.
    csv.writer(file).writerow(header)
    return csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
