"""A GPIO pulse for each bin's gate or lamp, timed by a thread of its own."""

import logging
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass

from zipsort.config import GateConfig
from zipsort.station.health import Health
from zipsort.station.outputs import Output
from zipsort.station.pins import open_output
from zipsort.station.records import Piece

CLOSE_WAIT_S = 5.0

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Pulse:
    gate: GateConfig
    piece: int
    due: float


class Gates(Output):
    """Fires a pulse when its piece reaches the gate, or not at all.

    Nothing is fired until ``start`` is called, or ``advance`` by hand.
    """

    def __init__(
        self,
        gates: Sequence[GateConfig],
        health: Health,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._gates, self._health, self._clock = gates, health, clock
        with ExitStack() as opened:
            self._pins = {
                gate: opened.enter_context(open_output(gate.pin, active_high=gate.active == "high"))
                for gate in gates
            }
            self._opened = opened.pop_all()
        self._pulses: list[_Pulse] = []
        self._ends: dict[GateConfig, float] = {}
        self._changed = threading.Condition()
        self._is_closing = False
        self._timer = threading.Thread(target=self._keep_time, name="gates", daemon=True)
        health.report("gates", None)

    def start(self) -> None:
        self._timer.start()

    def announce(self, piece: Piece, seen_at: float | None) -> None:
        now = self._clock()
        passed = now if seen_at is None else seen_at
        with self._changed:
            self._pulses += [
                _Pulse(
                    gate, piece.id, now if gate.delay_ms is None else passed + gate.delay_ms / 1000
                )
                for gate in self._gates
                if gate.bin.casefold() == piece.reading.bin.casefold()
            ]
            self._changed.notify()

    def advance(self) -> float | None:
        """Switch whatever is due. Returns the seconds until the next switch, if there is one."""
        with self._changed:
            now = self._clock()
            due = [pulse for pulse in self._pulses if pulse.due <= now]
            self._pulses = [pulse for pulse in self._pulses if pulse.due > now]
            for pulse in due:
                self._fire(pulse)
            for gate in [gate for gate, end in self._ends.items() if end <= now]:
                del self._ends[gate]
                self._switch(gate, on=False)
            moments = [*self._ends.values(), *(pulse.due for pulse in self._pulses)]
            return min(moments) - self._clock() if moments else None

    def close(self) -> None:
        """Pieces that are on the belt still get their pulses, for a few seconds."""
        with self._changed:
            self._is_closing = True
            self._changed.notify()
        if self._timer.is_alive():
            self._timer.join(CLOSE_WAIT_S)
        with self._changed:
            for pulse in self._pulses:
                log.warning(f"WARNING: gates: stopped before the pulse for piece {pulse.piece}")
            for gate in self._ends:
                self._switch(gate, on=False)
            self._pulses, self._ends = [], {}
        self._opened.close()

    def _keep_time(self) -> None:
        with self._changed:
            while (wait_s := self.advance()) is not None or not self._is_closing:
                self._changed.wait(wait_s)

    def _fire(self, pulse: _Pulse) -> None:
        gate, now = pulse.gate, self._clock()
        late_ms = 1000 * (now - pulse.due)
        if gate.delay_ms is not None and late_ms > gate.late_ms:
            self._health.report(
                "gates",
                f"the pulse for piece {pulse.piece} (bin {gate.bin}) was {late_ms:.0f} ms late "
                "and is dropped; slow the belt, or move the gate further from the camera",
            )
        elif self._switch(gate, on=True):
            self._ends[gate] = now + gate.pulse_ms / 1000
            self._health.report("gates", None)

    def _switch(self, gate: GateConfig, *, on: bool) -> bool:
        try:
            self._pins[gate].value = on
        except Exception as error:  # Each pin driver has exceptions of its own.
            self._health.report("gates", f"pin {gate.pin} fails ({error}); restart the service")
            return False
        return True
