"""What the pages are told, as plain values ready for JSON."""

import base64
from dataclasses import asdict
from datetime import date
from pathlib import Path
from typing import Any

from zipsort.postal.country import Country
from zipsort.reading import Reason
from zipsort.station.journal import Journal
from zipsort.station.live import ask_for_view, read_status
from zipsort.station.records import Piece

RECENT_PIECES = 8
MAX_GUESSES = 3
UNREADABLE = "Unreadable picture"
REASONS: dict[str, str] = {
    Reason.NO_TEXT: "No writing found",
    Reason.NO_CODE: "No code found",
    Reason.NOT_DESTINATION: "Not the destination's code",
    Reason.SEVERAL_CODES: "Several codes",
    Reason.LOW_CONFIDENCE: "Doubtful digits",
    Reason.NOT_IN_DIRECTORY: "Not in the directory",
    Reason.NOT_IN_PLAN: "Not in the sort plan",
}


def piece_report(piece: Piece, country: Country) -> dict[str, Any]:
    def shown(code: str | None) -> str | None:
        return country.display(code) if code and len(code) == country.digits else code

    reading, decision = piece.reading, piece.decision
    return {
        "id": piece.id,
        "revision": piece.revision,
        "time": f"{piece.time:%X}" if piece.time.date() == date.today() else f"{piece.time:%F %R}",
        "source": piece.source,
        "status": piece.status,
        "code": shown(reading.code),
        "bin": reading.bin,
        "reason": UNREADABLE if piece.failed else REASONS.get(reading.reason or "", reading.reason),
        "has_picture": piece.picture is not None,
        "guesses": [
            {"code": shown(candidate.code), "confidence": candidate.confidence}
            for candidate in reading.candidates[:MAX_GUESSES]
        ],
        "decision": decision and decision.to_dict() | {"code": shown(decision.code)},
    }


def live_report(journal: Journal, country: Country) -> dict[str, Any]:
    today = journal.summary(since=date.today(), until=date.today()).to_dict()
    reasons = [(REASONS.get(name, name), count) for name, count in today["reasons"].items()]
    return {
        "recent": [piece_report(piece, country) for piece in journal.latest(RECENT_PIECES)],
        "pieces": today["pieces"],
        "read_rate": today["read_rate"],
        # Pairs, because a browser would reorder an object's numeric keys.
        "bins": list(today["bins"].items()),
        "reasons": [*reasons, (UNREADABLE, today["error"])] if today["error"] else reasons,
        "waiting": journal.count_open(),
    }


def status_report(state: Path) -> dict[str, Any]:
    return asdict(read_status(state))


def setup_report(state: Path) -> dict[str, Any]:
    view = ask_for_view(state)
    return {
        "running": read_status(state).running,
        "view": view
        and {
            "picture": f"data:image/jpeg;base64,{base64.b64encode(view.jpeg).decode()}",
            "region": view.region,
            **asdict(view.quality),
            "advice": view.quality.advice(),
        },
    }
