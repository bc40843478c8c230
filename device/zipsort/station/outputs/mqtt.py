"""Reports pieces and decisions to a broker from the journal, so that an outage loses none."""

import json
import time
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field

from zipsort.config import MqttConfig
from zipsort.station.health import Health
from zipsort.station.outputs import Output
from zipsort.station.outputs.broker import Broker
from zipsort.station.recorder import Recorder
from zipsort.station.records import Decision, Piece

MAX_UNCONFIRMED = 100
CLOSE_WAIT_S, CLOSE_PAUSE_S = 3.0, 0.02


@dataclass
class _Stream:
    """The records of one kind that are on their way, each as its id and the broker's ticket."""

    kind: str
    unconfirmed: deque[tuple[int, int]] = field(default_factory=deque)

    @property
    def cursor(self) -> str:
        return f"mqtt.{self.kind}"

    @property
    def room(self) -> int:
        return MAX_UNCONFIRMED - len(self.unconfirmed)

    @property
    def last_sent(self) -> int:
        return self.unconfirmed[-1][0] if self.unconfirmed else 0


class Mqtt(Output):
    """A cursor moves on only when the broker has confirmed everything up to it."""

    def __init__(
        self, config: MqttConfig, station: str, recorder: Recorder, health: Health
    ) -> None:
        self._topic, self._station = f"{config.topic.rstrip('/')}/{station}", station
        self._recorder, self._health = recorder, health
        self._pieces, self._decisions = _Stream("piece"), _Stream("decision")
        recorder.cursor(self._pieces.cursor)
        recorder.decisions_for(self._decisions.cursor, 0)
        self._broker = Broker(config)

    def announce(self, piece: Piece, seen_at: float | None) -> None:
        self.tend()

    def tend(self) -> None:
        self._health.report("mqtt", self._broker.fault)
        pieces, decisions, recorder = self._pieces, self._decisions, self._recorder
        self._take_receipts(pieces)
        self._take_receipts(decisions)
        if self._broker.is_connected:
            after = pieces.last_sent or recorder.cursor(pieces.cursor)
            self._send(pieces, recorder.pieces_after(after, pieces.room))
            # While pieces are catching up, a decision could overtake its own.
            if pieces.room:
                fresh = recorder.decisions_for(
                    decisions.cursor, decisions.room, decisions.last_sent
                )
                self._send(decisions, fresh)

    def close(self) -> None:
        deadline = time.monotonic() + CLOSE_WAIT_S
        self._broker.answered.wait(CLOSE_WAIT_S)
        self.tend()
        while self._is_busy() and time.monotonic() < deadline:
            time.sleep(CLOSE_PAUSE_S)
            self.tend()
        self._broker.close()

    def _is_busy(self) -> bool:
        unconfirmed = self._pieces.unconfirmed or self._decisions.unconfirmed
        return self._broker.is_connected and bool(unconfirmed)

    def _send(self, stream: _Stream, records: Sequence[Piece | Decision]) -> None:
        for record in records:
            payload = json.dumps({"station": self._station} | record.to_dict())
            ticket = self._broker.publish(f"{self._topic}/{stream.kind}", payload)
            stream.unconfirmed.append((record.id, ticket))

    def _take_receipts(self, stream: _Stream) -> None:
        while stream.unconfirmed and self._broker.take_receipt(stream.unconfirmed[0][1]):
            self._recorder.advance(stream.cursor, stream.unconfirmed.popleft()[0])
