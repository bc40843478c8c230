"""What the journal holds: pieces, operators' decisions on them, and their sums."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Any

from zipsort.reading import Reading


class Action(StrEnum):
    """What an operator did about a piece."""

    KEYED = "keyed"
    NO_CODE = "no_code"
    WRONG = "wrong"
    UNDO = "undo"


@dataclass(frozen=True, kw_only=True)
class Decision:
    """One action of an operator. Decisions are only ever added; an undo is a decision too."""

    id: int
    piece: int
    time: datetime
    action: Action
    code: str | None
    bin: str | None
    operator: str

    def to_dict(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "piece": self.piece,
            "time": stamp(self.time),
            "action": self.action.value,
            "code": self.code,
            "bin": self.bin,
            "operator": self.operator,
        }


@dataclass(frozen=True, kw_only=True)
class Piece:
    """The machine's answer for one piece of mail, and the decision that stands on it.

    Attributes:
        time: Local time with its offset. Clocks jump, so order pieces by id.
        page: Counts from 1 in a file of several pages.
        reading: For a failed piece, an empty reject whose reason is the message.
        failed: The picture could not be decoded or read at all.
        picture: The JPEG that the reading's boxes refer to, while it is kept. Only pieces
            recorded with a picture have their candidates' digits.
        decision: The last decision that was not undone.
        revision: Changes with each decision or undo; hand it back to make the next one.
    """

    id: int
    time: datetime
    source: str
    reading: Reading
    page: int | None = None
    failed: bool = False
    picture: Path | None = None
    decision: Decision | None = None
    revision: int = 0

    @property
    def status(self) -> str:
        """``sorted``, ``rejected`` or ``error``."""
        return "error" if self.failed else self.reading.status

    def to_dict(self) -> dict[str, Any]:
        """The fields that ``zipsort run --json`` prints."""
        head = {"id": self.id, "time": stamp(self.time), "source": self.source, "page": self.page}
        return head | self.reading.to_dict() | {"status": self.status}


@dataclass(frozen=True)
class Summary:
    """The machine's answers, counted by status, by bin and by the reason for a reject."""

    statuses: Counter[str]
    bins: Counter[str]
    reasons: Counter[str]

    @property
    def pieces(self) -> int:
        return self.statuses.total()

    @property
    def read_rate(self) -> float | None:
        """The share of pieces that were sorted; None if there were none."""
        return self.statuses["sorted"] / self.pieces if self.pieces else None

    def to_dict(self) -> dict[str, Any]:
        return {
            "pieces": self.pieces,
            **{status: self.statuses[status] for status in ("sorted", "rejected", "error")},
            "read_rate": None if self.read_rate is None else round(self.read_rate, 4),
            "bins": dict(sorted(self.bins.items(), key=lambda item: (len(item[0]), item[0]))),
            "reasons": dict(self.reasons.most_common()),
        }


def local_now() -> datetime:
    return datetime.now().astimezone()


def stamp(time: datetime) -> str:
    return time.isoformat(timespec="milliseconds")
