"""The journal: one SQLite file that the station, the desk and ``zipsort log`` use side by side."""

import os
import sqlite3
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from datetime import date
from pathlib import Path
from typing import Any, Self

from zipsort.errors import ConfigError, ZipsortError
from zipsort.station import schema
from zipsort.station.records import Action, Decision, Piece, Summary, local_now, stamp
from zipsort.station.state import JOURNAL, open_private

PAGE_ROWS = 500
CHECK_BUDGET_S = 5.0
_DAMAGE_CODES = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)


class JournalError(ZipsortError):
    """The journal cannot be read or written now: the disk is full, say."""


class JournalDamagedError(JournalError):
    """The journal's file is beyond use."""

    def __init__(self, finding: str) -> None:
        super().__init__(f"{finding}; zipsort run sets it aside and starts a new one")
        self.finding = finding


class ConflictError(ZipsortError):
    """A decision was refused, because the piece is not as the operator last saw it."""


class Journal:
    """A connection to a state folder's journal, for one thread.

    Opening is cheap. Beside a running station, open one for each request: the station replaces
    a damaged file. Every method may raise JournalError.

    Args:
        create: Make the journal if it is missing, in place of raising ConfigError.
        wait_s: How long a write waits for another process's write.
    """

    def __init__(self, state: Path, *, create: bool = False, wait_s: float = 5.0) -> None:
        self.state, self.path = state, state / JOURNAL
        try:
            if not self.path.exists():
                if not create:
                    raise self._absence()
                os.close(open_private(self.path, os.O_RDONLY))
        except OSError as error:
            raise JournalError(
                f"{self.path}: {error.strerror}; run as the station's user, on a disk with space"
            ) from error
        with self._faults():
            address = f"{self.path.absolute().as_uri()}?mode=rw"
            self._db = sqlite3.connect(address, timeout=wait_s, isolation_level=None, uri=True)
        try:
            self._prepare(create)
        except ZipsortError:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._db.close()

    # Reading

    def piece(self, id: int) -> Piece | None:
        return next(iter(self._pieces("WHERE id = ?", id)), None) if 0 < id < 2**63 else None

    def latest(self, count: int = 1) -> list[Piece]:
        """The newest pieces, newest first."""
        return self._pieces("ORDER BY id DESC LIMIT ?", count)

    def pieces(
        self, *, after: int = 0, since: date = date.min, page: int = PAGE_ROWS
    ) -> Iterator[Piece]:
        """The pieces past an id and from a day on, oldest first, fetched a page at a time."""
        # The + keeps SQLite on the id, where it would sort all of the days' rows for each page.
        clause = "WHERE id > ? AND +day >= ? ORDER BY id LIMIT ?"
        while pieces := self._pieces(clause, after, since.isoformat(), page):
            yield from pieces
            after = pieces[-1].id

    def oldest_open(self, *, after: int = 0) -> Piece | None:
        """The oldest reject that has a picture and no decision. Pass an id to skip past it."""
        clause = f"WHERE {schema.AWAITS_OPERATOR} AND id > ? ORDER BY id LIMIT 1"
        while (found := self._pieces(clause, after)) and not found[0].picture:
            after = found[0].id
        return found[0] if found else None

    def count_open(self) -> int:
        """How many rejects wait for an operator."""
        query = f"SELECT count(*) FROM pieces WHERE {schema.AWAITS_OPERATOR}"
        return int(self._rows(query)[0][0])

    def summary(self, *, since: date = date.min, until: date = date.max) -> Summary:
        """The counts of some local days, both ends included."""
        summary = Summary(Counter(), Counter(), Counter())
        for status, bin, reason, count in self._rows(
            "SELECT status, bin, reason, count(*) FROM pieces WHERE day BETWEEN ? AND ? "
            "GROUP BY day, status, bin, reason",
            since.isoformat(),
            until.isoformat(),
        ):
            summary.statuses[status] += count
            summary.bins[bin] += count
            if status == "rejected":
                summary.reasons[reason] += count
        return summary

    def decided(self) -> Iterator[Piece]:
        """The pieces on which a decision stands, oldest first."""
        for (id,) in self._rows("SELECT DISTINCT piece FROM decisions ORDER BY piece"):
            yield from self._pieces("WHERE id = ? AND decision IS NOT NULL", id)

    def decisions(self, *, after: int = 0, limit: int = PAGE_ROWS) -> list[Decision]:
        """The operators' actions past an id, undos too, oldest first."""
        rows = self._rows("SELECT * FROM decisions WHERE id > ? ORDER BY id LIMIT ?", after, limit)
        with self._decoding():
            return [schema.decision_from(row) for row in rows]

    # The operator's side

    def decide(
        self,
        piece: int,
        action: Action,
        *,
        revision: int,
        code: str | None = None,
        bin: str | None = None,
        operator: str = "",
    ) -> Piece:
        """Put a decision beside the machine's answer, and return the piece as it then stands.

        The station forwards it to printer and broker. ``Action.UNDO`` takes back the standing
        decision and restores the one before it; it ignores ``code`` and ``bin``.

        Args:
            revision: ``Piece.revision`` as the operator saw it.

        Raises:
            ConflictError: Someone else was first, or there is no such piece or nothing to undo.
        """
        with self._transaction():
            found = self.piece(piece)
            if found is None:
                raise ConflictError(f"there is no piece {piece}; reload the page")
            if found.revision != revision:
                raise ConflictError(f"someone else has just decided on piece {piece}; look again")
            if action == Action.UNDO:
                if found.decision is None:
                    raise ConflictError(f"piece {piece} has no decision to undo")
                restored = self._replaced_by(found.decision)
                code, bin = (restored.code, restored.bin) if restored else (None, None)
            added = self._db.execute(
                "INSERT INTO decisions (piece, time, action, code, bin, operator, replaces) "
                "SELECT id, ?, ?, ?, ?, ?, decision FROM pieces WHERE id = ?",
                (stamp(local_now()), Action(action).value, code, bin, operator, piece),
            ).lastrowid
            standing = (restored and restored.id) if action == Action.UNDO else added
            self._db.execute(
                "UPDATE pieces SET decision = ?, revision = ? WHERE id = ?",
                (standing, added, piece),
            )
            return self._pieces("WHERE id = ?", piece)[0]

    # The station's side

    def write(
        self,
        pieces: Iterable[Piece] = (),
        *,
        scans: Iterable[str] = (),
        cursors: Mapping[str, int] | None = None,
        pruned: Iterable[int] = (),
    ) -> None:
        """Store all of this or none of it, and return once it is on the disk.

        Args:
            scans: Fingerprints of a watched folder's files and pages that are done.
            cursors: How far each output has got.
            pruned: Pieces whose pictures are gone.
        """
        with self._transaction():
            for row in map(schema.piece_row, pieces):
                names = ", ".join(row)
                marks = ", ".join("?" * len(row))
                self._db.execute(
                    f"INSERT OR IGNORE INTO pieces ({names}) VALUES ({marks})", tuple(row.values())
                )
            self._db.executemany("INSERT OR IGNORE INTO scans VALUES (?)", zip(scans))
            self._db.executemany("REPLACE INTO cursors VALUES (?, ?)", (cursors or {}).items())
            self._db.executemany("UPDATE pieces SET picture = 0 WHERE id = ?", zip(pruned))

    def has_scan(self, fingerprint: str) -> bool:
        return bool(self._rows("SELECT 1 FROM scans WHERE fingerprint = ?", fingerprint))

    def cursors(self) -> dict[str, int]:
        return {row["name"]: row["id"] for row in self._rows("SELECT * FROM cursors")}

    def last_ids(self) -> tuple[int, int]:
        """The ids of the newest piece and the newest decision, or 0."""
        query = "SELECT (SELECT max(id) FROM pieces), (SELECT max(seq) FROM sqlite_sequence)"
        piece, decision = self._rows(query)[0]
        return piece or 0, decision or 0

    def number_decisions_after(self, id: int) -> None:
        """Let a fresh journal carry on where a lost one ended."""
        self._rows("INSERT INTO sqlite_sequence VALUES ('decisions', ?)", id)

    def verify(self) -> None:
        """Look for damage, for a few seconds at most, so that a large journal starts promptly."""
        deadline = time.monotonic() + CHECK_BUDGET_S
        self._db.set_progress_handler(lambda: time.monotonic() > deadline, 10_000)
        try:
            verdict = self._rows("PRAGMA quick_check(1)")[0][0]
        except JournalError:
            if time.monotonic() > deadline:
                return
            raise
        finally:
            self._db.set_progress_handler(None, 0)
        if verdict != "ok":
            raise self._damage(verdict.splitlines()[-1])

    def _prepare(self, create: bool) -> None:
        self._db.row_factory = sqlite3.Row
        version = self._rows("PRAGMA user_version")[0][0]
        if version > schema.FORMAT_VERSION:
            raise ConfigError(
                f"{self.path}: the journal has format {version} and this zipsort reads up to "
                f"{schema.FORMAT_VERSION}; upgrade zipsort, or name another state folder"
            )
        self._rows("PRAGMA synchronous = FULL")
        if version == 0 and self._rows("SELECT 1 FROM sqlite_master"):
            raise self._damage("it is another program's database")
        if version == 0 and not create:
            raise self._absence()
        if version == 0:
            self._rows("PRAGMA journal_mode = WAL")
            with self._faults():
                self._db.executescript(schema.TABLES)

    def _pieces(self, clause: str, *values: Any) -> list[Piece]:
        rows = self._rows(f"SELECT * FROM pieces {clause}", *values)
        with self._decoding():
            return [
                schema.piece_from(row, self._decision(row["decision"]), self.state) for row in rows
            ]

    def _decision(self, id: int | None) -> Decision | None:
        return self.decisions(after=id - 1, limit=1)[0] if id else None

    def _replaced_by(self, decision: Decision) -> Decision | None:
        query = "SELECT replaces FROM decisions WHERE id = ?"
        return self._decision(self._rows(query, decision.id)[0][0])

    def _rows(self, query: str, *values: Any) -> list[sqlite3.Row]:
        with self._faults():
            return self._db.execute(query, values).fetchall()

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        with self._faults(), self._db:
            self._db.execute("BEGIN IMMEDIATE")
            yield

    @contextmanager
    def _faults(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.ProgrammingError, sqlite3.InterfaceError):
            raise
        except sqlite3.Error as error:
            # Text that cannot be decoded is the one error without a code.
            if getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF in _DAMAGE_CODES:
                raise self._damage(str(error)) from error
            raise JournalError(
                f"{self.path}: {error}; check the disk's free space and the folder's owner"
            ) from error

    @contextmanager
    def _decoding(self) -> Iterator[None]:
        try:
            yield
        except (ValueError, LookupError, TypeError) as error:
            raise self._damage(f"a row is garbled: {error}") from error

    def _damage(self, cause: str) -> JournalDamagedError:
        return JournalDamagedError(f"{self.path}: the journal is damaged ({cause})")

    def _absence(self) -> ConfigError:
        return ConfigError(f"{self.state}: no journal here; name the state folder of zipsort run")


def salvage(state: Path) -> tuple[set[str], dict[str, int]]:
    """As many scans and cursors as can be read from a journal that is damaged or will not open."""
    scans: set[str] = set()
    cursors: dict[str, int] = {}
    # An immutable database needs no side files, which a full disk has no room for.
    address = f"{(state / JOURNAL).absolute().as_uri()}?immutable=1"
    with suppress(sqlite3.Error, ValueError), closing(sqlite3.connect(address, uri=True)) as db:
        db.execute("PRAGMA writable_schema = ON")  # Lets a file that was cut off be read.
        with suppress(sqlite3.Error):
            cursors.update(db.execute("SELECT name, id FROM cursors WHERE typeof(id) = 'integer'"))
        scans.update(fingerprint for (fingerprint,) in db.execute("SELECT * FROM scans"))
    return scans, cursors
