"""Which reject each operator sees next."""

import threading
import time
from collections.abc import Callable

from zipsort.station.journal import Journal
from zipsort.station.records import Piece

HOLD_S = 60.0


class ReviewQueue:
    """Hands out the oldest reject that no other seat has on its screen.

    A hold only spares double work. It is the journal that refuses a second decision.
    """

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._lock = threading.Lock()
        self._holds: dict[int, tuple[str, float]] = {}

    def next_for(self, seat: str, journal: Journal, *, after: int = 0) -> Piece | None:
        """The first free reject past an id; failing that the first free one, or else the first."""
        with self._lock:
            now = self._clock()
            self._holds = {
                piece: (holder, until)
                for piece, (holder, until) in self._holds.items()
                if holder != seat and until > now
            }
            free = self._first_free(journal, after) or self._first_free(journal, 0)
            if free is None:
                return journal.oldest_open()
            self._holds[free.id] = seat, now + HOLD_S
            return free

    def _first_free(self, journal: Journal, after: int) -> Piece | None:
        while (piece := journal.oldest_open(after=after)) and piece.id in self._holds:
            after = piece.id
        return piece
