"""Where pieces come from: a camera with its trigger, or a watched folder."""

from collections.abc import Iterator
from typing import Protocol

from zipsort.station.judge import Judge, Outcome


class Feed(Protocol):
    def outcomes(self, judge: Judge) -> Iterator[Outcome | None]:
        """One outcome a piece, and None as a sign of life for each frame or look without one."""

    def finish(self, judge: Judge) -> list[Outcome]:
        """The pieces that have passed and have no answer yet, when the station stops."""
