"""Journal format 1: the tables, and records to and from their rows."""

import json
import sqlite3
from datetime import datetime
from pathlib import Path
from typing import Any

from zipsort.reading import Box, Candidate, Digit, Reading
from zipsort.station.records import Action, Decision, Piece, stamp
from zipsort.station.state import picture_path

FORMAT_VERSION = 1

AWAITS_OPERATOR = "status = 'rejected' AND decision IS NULL AND picture = 1"

TABLES = f"""
BEGIN IMMEDIATE;
CREATE TABLE pieces (
    id INTEGER PRIMARY KEY,
    time TEXT NOT NULL,
    day TEXT NOT NULL,
    source TEXT NOT NULL,
    page INTEGER,
    status TEXT NOT NULL,
    code TEXT,
    bin TEXT NOT NULL,
    confidence REAL NOT NULL,
    reason TEXT,
    ms REAL NOT NULL,
    layout TEXT NOT NULL,
    picture INTEGER NOT NULL,
    decision INTEGER REFERENCES decisions,
    revision INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX pieces_by_day ON pieces (day, status, bin, reason);
CREATE INDEX pieces_awaiting ON pieces (id) WHERE {AWAITS_OPERATOR};
CREATE TABLE decisions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    piece INTEGER NOT NULL REFERENCES pieces,
    time TEXT NOT NULL,
    action TEXT NOT NULL,
    code TEXT,
    bin TEXT,
    operator TEXT NOT NULL,
    replaces INTEGER REFERENCES decisions
);
CREATE TABLE scans (fingerprint TEXT PRIMARY KEY) WITHOUT ROWID;
CREATE TABLE cursors (name TEXT PRIMARY KEY, id INTEGER NOT NULL) WITHOUT ROWID;
PRAGMA user_version = {FORMAT_VERSION};
COMMIT;
"""


def piece_row(piece: Piece) -> dict[str, Any]:
    reading = piece.reading
    layout = {
        "candidates": [
            vars(each) | {"digits": [vars(digit) for digit in each.digits if piece.picture]}
            for each in reading.candidates
        ],
        "box": reading.box,
        "piece": reading.piece,
        "angle": reading.angle,
    }
    return {
        "id": piece.id,
        "time": stamp(piece.time),
        "day": piece.time.date().isoformat(),
        "source": piece.source,
        "page": piece.page,
        "status": piece.status,
        "code": reading.code,
        "bin": reading.bin,
        "confidence": float(reading.confidence),
        "reason": reading.reason,
        "ms": float(reading.ms),
        "layout": json.dumps(layout, separators=(",", ":"), default=lambda scalar: scalar.item()),
        "picture": piece.picture is not None,
    }


def piece_from(row: sqlite3.Row, decision: Decision | None, state: Path) -> Piece:
    layout = json.loads(row["layout"])
    reading = Reading(
        status="sorted" if row["status"] == "sorted" else "rejected",
        **{name: row[name] for name in ("code", "bin", "confidence", "reason", "ms")},
        candidates=tuple(map(_candidate, layout["candidates"])),
        box=_box(layout["box"]) or None,
        piece=_box(layout["piece"]) or None,
        angle=layout["angle"],
    )
    picture = picture_path(state, row["id"])
    return Piece(
        id=row["id"],
        time=datetime.fromisoformat(row["time"]),
        source=row["source"],
        page=row["page"],
        reading=reading,
        failed=row["status"] == "error",
        picture=picture if row["picture"] and picture.exists() else None,
        decision=decision,
        revision=row["revision"],
    )


def decision_from(row: sqlite3.Row) -> Decision:
    return Decision(
        **{name: row[name] for name in ("id", "piece", "code", "bin", "operator")},
        time=datetime.fromisoformat(row["time"]),
        action=Action(row["action"]),
    )


def _candidate(stored: dict[str, Any]) -> Candidate:
    digits = tuple(
        Digit(digit["text"], digit["confidence"], _box(digit["box"])) for digit in stored["digits"]
    )
    return Candidate(stored["code"], stored["confidence"], _box(stored["box"]), digits)


def _box(corners: list[list[int]] | None) -> Box:
    return tuple((x, y) for x, y in corners or ())
