"""On a belt: a light barrier says when each piece is under the camera."""

import time
from collections import deque
from collections.abc import Callable
from dataclasses import replace

from zipsort.config import BarrierConfig
from zipsort.station.cameras.base import Frame
from zipsort.station.judge import Judge, Outcome
from zipsort.station.pins import open_input
from zipsort.station.triggers.base import Tries

MIN_GAP_S = 0.02
MISSED = "missed"


class BarrierTrigger:
    """Reads the frames in a window after each break of the beam.

    A later frame may show the next piece, so a piece whose window passes unseen is rejected.
    """

    def __init__(self, config: BarrierConfig, clock: Callable[[], float] = time.monotonic) -> None:
        self._delay_s, self._window_s = config.delay_ms / 1000, config.window_ms / 1000
        self._clock = clock
        self._source = ""
        # Appended to by gpiozero's thread.
        self._waiting: deque[Tries] = deque()
        self._cleared_at = float("-inf")
        self._beam = open_input(config.pin, active_high=config.active == "high")
        self._beam.when_activated = self._broken
        self._beam.when_deactivated = self._cleared

    def see(self, frame: Frame, judge: Judge) -> list[Outcome]:
        self._source = frame.source
        passing = frame.at - self._delay_s
        outcomes = []
        while self._waiting and self._has_passed(passing):
            outcomes.append(self._conclude(judge))
        if self._waiting and self._waiting[0].seen_at <= passing:
            self._waiting[0].add(judge, frame.source, frame.full())
            if self._waiting[0].are_over:
                outcomes.append(self._conclude(judge))
        return outcomes

    def finish(self, judge: Judge) -> list[Outcome]:
        return [self._conclude(judge) for _ in range(len(self._waiting))]

    def close(self) -> None:
        self._beam.close()

    def _has_passed(self, passing: float) -> bool:
        next_is_due = len(self._waiting) > 1 and self._waiting[1].seen_at <= passing
        return next_is_due or passing > self._waiting[0].seen_at + self._window_s

    def _conclude(self, judge: Judge) -> Outcome:
        tries = self._waiting.popleft()
        if tries.best:
            return tries.best
        return replace(judge.reject(self._source, MISSED), seen_at=tries.seen_at)

    def _broken(self) -> None:
        # The beam flickers at a piece's edges, and at its window.
        now = self._clock()
        if now - self._cleared_at >= MIN_GAP_S:
            self._waiting.append(Tries(now))

    def _cleared(self) -> None:
        self._cleared_at = self._clock()
