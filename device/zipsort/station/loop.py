"""The capture loop: take a piece, record it, announce it, and show a sign of life."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from zipsort.errors import DeviceError, ZipsortError
from zipsort.station.feeds import Feed
from zipsort.station.health import Health
from zipsort.station.judge import Judge, Outcome, Reads
from zipsort.station.live import Publisher
from zipsort.station.notify import Notifier
from zipsort.station.outputs import Output
from zipsort.station.recorder import Recorder

log = logging.getLogger(__name__)


@dataclass
class Orders:
    """Set from a signal handler or another thread, and obeyed between two frames."""

    stop: bool = False
    reload: bool = False


@dataclass(kw_only=True)
class Station:
    """The parts of a scanner, put together by ``assemble``.

    Attributes:
        open_reader: Loads the plan and the model anew.
    """

    feed: Feed
    judge: Judge
    open_reader: Callable[[], Reads]
    recorder: Recorder
    outputs: Sequence[Output]
    health: Health
    publisher: Publisher
    notifier: Notifier
    _shown: dict[str, str | None] | None = None

    def run(self, orders: Orders) -> None:
        """Sort until the source ends or a stop is ordered. Raises DeviceError if it fails."""
        self._show_health()
        self.notifier.send("READY=1")
        try:
            self._sort(orders)
        except DeviceError as error:
            self.publisher.publish_status(self.health.parts | {"source": str(error)})
            raise
        finally:
            self.notifier.send("STOPPING=1")
            for outcome in self.feed.finish(self.judge):
                self._announce(outcome)

    def _sort(self, orders: Orders) -> None:
        for outcome in self.feed.outcomes(self.judge):
            if outcome:
                self._announce(outcome)
            self._tend()
            if orders.reload:
                orders.reload = False
                self._reload()
            # A feed may have a second outcome in hand until its next sign of life.
            if orders.stop and outcome is None:
                return

    def _announce(self, outcome: Outcome) -> None:
        piece = self.recorder.record(outcome)
        for output in self.outputs:
            output.announce(piece, outcome.seen_at)

    def _tend(self) -> None:
        self.notifier.ping()
        self.recorder.tend()
        for output in self.outputs:
            output.tend()
        self._show_health()

    def _show_health(self) -> None:
        parts = self.health.parts
        self.publisher.publish_status(parts)
        if parts != self._shown:
            self._shown = parts
            faults = "; ".join(f"{part}: {fault}" for part, fault in parts.items() if fault)
            self.notifier.send(f"STATUS={' '.join(faults.split()) or 'sorting'}")

    def _reload(self) -> None:
        try:
            self.judge.reader = self.open_reader()
        except ZipsortError as error:
            self.health.report("reload", f"{error}; the old plan and model stay in use")
        else:
            self.health.report("reload", None)
            log.warning("reloaded the plan and the model")
