"""The station's hand on the journal. It never fails: what cannot be written waits in memory."""

import itertools
import logging
import os
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path

from zipsort.config import JournalConfig
from zipsort.errors import ConfigError
from zipsort.station.album import Album
from zipsort.station.health import Health
from zipsort.station.journal import Journal, JournalDamagedError, JournalError, salvage
from zipsort.station.judge import Outcome
from zipsort.station.records import Decision, Piece, local_now
from zipsort.station.state import JOURNAL, StateLock

MAX_UNWRITTEN_PIECES = 5_000
FLUSH_EVERY_S = 5.0
LOCK_WAIT_S = 0.25
# The last id noted may trail the lost journal by what a power cut took.
IDS_SKIPPED_AFTER_DAMAGE = 1_000

log = logging.getLogger(__name__)


class Recorder:
    """Owns a state folder, gives out ids, and keeps each output's place in the journal."""

    def __init__(
        self,
        state: Path,
        config: JournalConfig,
        health: Health,
        now: Callable[[], datetime] = local_now,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._state, self._health, self._now, self._clock = state, health, now, clock
        self._lock = StateLock(state)
        self._album = Album(state, config, health)
        self._last_id = max(self._lock.last_id(), self._album.last_id)
        self._last_decision = 0
        self._journal: Journal | None = None
        self._loss: str | None = None
        self._cursors: dict[str, int] = {}
        # Not yet in the journal.
        self._pieces: deque[Piece] = deque(maxlen=MAX_UNWRITTEN_PIECES)
        self._scans: set[str] = set()
        self._moved_cursors: dict[str, int] = {}
        self._pruned: list[int] = []
        try:
            self._flush()
        except ConfigError:
            self._lock.close()
            raise
        if self._journal is None:
            self._salvage()

    def record(self, outcome: Outcome) -> Piece:
        """Give a piece its id, and return when it is on the disk or known not to fit there."""
        now = self._now()
        self._last_id += 1
        self._note_id(sync=False)
        piece = Piece(
            id=self._last_id,
            time=now,
            # A file name need not be valid text.
            source=os.fsencode(outcome.source).decode(errors="backslashreplace"),
            page=outcome.page,
            reading=outcome.reading,
            failed=outcome.failed,
            picture=self._album.add(self._last_id, outcome, now),
        )
        self._pieces.append(piece)
        if outcome.scan:
            self._scans.add(outcome.scan)
        # A long queue is left to the periodic flush, so that failing at it slows no piece.
        if len(self._pieces) == 1:
            self._flush()
        if self._pieces:
            self._note_id(sync=True)
            log.warning(f"WARNING: piece {piece.id} is not in the journal yet")
        return piece

    def tend(self) -> None:
        if self._clock() - self._flushed_at >= FLUSH_EVERY_S:
            self._flush()

    def close(self) -> None:
        self._flush()
        if self._pieces:
            log.warning(f"WARNING: {len(self._pieces)} pieces never reached the journal")
        self._disconnect()
        self._lock.close()

    def knows_scan(self, fingerprint: str) -> bool:
        with self._guard():
            if self._journal and self._journal.has_scan(fingerprint):
                return True
        return fingerprint in self._scans

    def remember_scan(self, fingerprint: str) -> None:
        self._scans.add(fingerprint)

    def cursor(self, name: str) -> int:
        """The last piece that an output has dealt with. A new output starts from now."""
        if name not in self._cursors:
            self._start_cursor(name, self._last_id)
        return self._cursors[name]

    def advance(self, name: str, id: int) -> None:
        self._cursors[name] = self._moved_cursors[name] = id

    def pieces_after(self, id: int, limit: int) -> list[Piece]:
        written: list[Piece] = []
        with self._guard():
            if self._journal and id < self._last_id:
                written = list(itertools.islice(self._journal.pieces(after=id, page=limit), limit))
        return (written + [piece for piece in self._pieces if piece.id > id])[:limit]

    def decisions_for(self, cursor: str, limit: int, after: int = 0) -> list[Decision]:
        """The decisions past an output's cursor, and past an id that it has already taken."""
        with self._guard():
            if self._journal and cursor not in self._cursors:
                self._start_cursor(cursor, self._journal.last_ids()[1])
            if self._journal:
                after = max(after, self._cursors[cursor])
                decisions = self._journal.decisions(after=after, limit=limit)
                self._last_decision = max([self._last_decision, *(each.id for each in decisions)])
                return decisions
        return []

    def _start_cursor(self, name: str, id: int) -> None:
        self.advance(name, id)
        self._flush()

    def _flush(self) -> None:
        self._flushed_at = self._clock()
        self._pruned += self._album.prune(self._now())
        # The second round writes to the journal that replaces a damaged one.
        for _ in range(2):
            with self._guard():
                self._write(self._journal or self._connect())
                return
            if self._journal:
                return

    def _write(self, journal: Journal) -> None:
        if self._pieces or self._scans or self._moved_cursors or self._pruned:
            journal.write(
                self._pieces, scans=self._scans, cursors=self._moved_cursors, pruned=self._pruned
            )
            for written in (self._pieces, self._scans, self._moved_cursors, self._pruned):
                written.clear()
        self._health.report("journal", self._loss)

    def _connect(self) -> Journal:
        journal = self._journal = Journal(self._state, create=True, wait_s=LOCK_WAIT_S)
        journal.verify()
        last_piece, last_decision = journal.last_ids()
        if self._loss and not last_decision:
            journal.number_decisions_after(self._last_decision)
        self._cursors = journal.cursors() | self._cursors
        self._last_id = max(self._last_id, last_piece)
        self._note_id(sync=False)
        return journal

    def _disconnect(self) -> None:
        if self._journal:
            self._journal.close()
        self._journal = None

    @contextmanager
    def _guard(self) -> Iterator[None]:
        try:
            yield
        except JournalDamagedError as error:
            self._set_aside(error)
        except JournalError as error:
            self._health.report("journal", f"{error}; sorting goes on unrecorded")

    def _set_aside(self, error: JournalDamagedError) -> None:
        names = (f"journal.damaged-{number}.sqlite" for number in itertools.count(1))
        aside = next(name for name in names if not (self._state / name).exists())
        self._disconnect()
        self._salvage()
        try:
            for side in ("-wal", "-shm", ""):
                with suppress(FileNotFoundError):
                    (self._state / f"{JOURNAL}{side}").rename(self._state / f"{aside}{side}")
        except OSError as failure:
            cure = f"it cannot be moved ({failure.strerror}), so sorting goes on unrecorded"
            self._health.report("journal", f"{error.finding}; {cure}")
            return
        self._last_id += IDS_SKIPPED_AFTER_DAMAGE if self._loss is None else 0
        self._last_decision = max([self._last_decision, *self._cursors.values()])
        self._moved_cursors |= self._cursors
        self._loss = f"{error.finding}; it is kept as {aside} and a new one begins; check the card"
        self._health.report("journal", self._loss)

    def _salvage(self) -> None:
        scans, cursors = salvage(self._state)
        self._scans |= scans
        self._cursors = cursors | self._cursors

    def _note_id(self, *, sync: bool) -> None:
        # Where this fails the journal fails too, and says so.
        with suppress(OSError):
            self._lock.note_id(self._last_id, sync=sync)
