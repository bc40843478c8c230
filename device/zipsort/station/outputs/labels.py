"""The bytes of a label: ESC/POS for a receipt printer, or one line of text."""

import unicodedata
from dataclasses import dataclass

_RESET, _CODE_PAGE_437, _CENTRE = b"\x1b@", b"\x1bt\x00", b"\x1ba\x01"
_LARGE, _MEDIUM, _SMALL = b"\x1d!\x22", b"\x1d!\x11", b"\x1d!\x00"
_FEED, _CUT = b"\x1bd\x06", b"\x1dV\x00"


@dataclass(frozen=True)
class Label:
    """What is printed for a piece. ``event`` is its status, or an operator's action."""

    piece: int
    event: str
    code: str | None
    bin: str | None

    def encode(self, format: str) -> bytes:
        return self._as_escpos() if format == "escpos" else self._as_line()

    def _as_line(self) -> bytes:
        fields = (str(self.piece), self.event, self.code, self.bin)
        return ("\t".join(map(_printable, fields)) + "\r\n").encode()

    def _as_escpos(self) -> bytes:
        rows = ((_LARGE, self.bin), (_MEDIUM, self.code), (_SMALL, f"#{self.piece} {self.event}"))
        text = b"".join(size + _code_page_437(row) + b"\n" for size, row in rows if row)
        return _RESET + _CODE_PAGE_437 + _CENTRE + text + _FEED + _CUT


def _printable(text: str | None) -> str:
    """A control character would be a command to the printer."""
    return "".join(filter(str.isprintable, text or ""))


def _code_page_437(text: str) -> bytes:
    """A letter that the printer lacks loses its accent, or else becomes a question mark."""
    return b"".join(
        letter.encode("cp437", "ignore")
        or unicodedata.normalize("NFKD", letter)[0].encode("ascii", "replace")
        for letter in _printable(text)
    )
