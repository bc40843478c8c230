"""What the triggers share: their interface, and the tries that a doubtful piece gets."""

from dataclasses import replace
from typing import Protocol

from zipsort.arrays import Image
from zipsort.station.cameras.base import Frame
from zipsort.station.judge import Judge, Outcome

MAX_TRIES = 3


class Trigger(Protocol):
    def see(self, frame: Frame, judge: Judge) -> list[Outcome]:
        """The pieces that this frame settles."""

    def finish(self, judge: Judge) -> list[Outcome]:
        """The pieces that are still open when the frames end."""

    def close(self) -> None: ...


class Tries:
    """The readings of one piece so far."""

    def __init__(self, seen_at: float) -> None:
        self.seen_at = seen_at
        self.count = 0
        self.best: Outcome | None = None

    def add(self, judge: Judge, source: str, image: Image) -> None:
        self.count += 1
        outcome = replace(judge.read(source, image), seen_at=self.seen_at)
        self.best = max(outcome, self.best or outcome, key=_merit)

    @property
    def are_over(self) -> bool:
        """A code that was read is final, even where the plan has no bin for it."""
        return self.count >= MAX_TRIES or bool(self.best and self.best.reading.code)


def _merit(outcome: Outcome) -> tuple[bool, bool, float]:
    return bool(outcome.reading.code), not outcome.failed, outcome.reading.confidence
