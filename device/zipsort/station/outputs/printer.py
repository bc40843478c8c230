"""A label printer or a serial line, written to without ever waiting."""

import errno
import logging
import os
import select
import stat
import termios
import time
import tty
from collections import deque
from collections.abc import Callable
from contextlib import suppress

from zipsort.config import PrinterConfig
from zipsort.station.health import Health
from zipsort.station.outputs import Output
from zipsort.station.outputs.labels import Label
from zipsort.station.recorder import Recorder
from zipsort.station.records import Piece

MAX_WAITING_LABELS = 100
JAMMED_AFTER_S = 3.0
REOPEN_EVERY_S = 2.0
READY_WAIT_S = 1.0
CURSOR = "printer.decision"

log = logging.getLogger(__name__)


def open_port(config: PrinterConfig) -> int:
    """A descriptor that never blocks. A mistyped path is refused, not written to."""
    port = os.open(config.device, os.O_WRONLY | os.O_NONBLOCK | os.O_NOCTTY)
    try:
        if stat.S_ISREG(os.fstat(port).st_mode):
            raise OSError(errno.ENODEV, "a plain file, not a device")
        if os.isatty(port):
            tty.setraw(port, termios.TCSANOW)
            modes = termios.tcgetattr(port)
            modes[tty.CFLAG] |= termios.CLOCAL
            modes[tty.ISPEED] = modes[tty.OSPEED] = getattr(termios, f"B{config.baud}")
            termios.tcsetattr(port, termios.TCSANOW, modes)
    except (OSError, termios.error) as error:
        os.close(port)
        raise OSError(*error.args) from error
    return port


def await_ready(port: int) -> bool:
    """Whether the device takes more data within a second."""
    return bool(select.select([], [port], [], READY_WAIT_S)[1])


def explain(config: PrinterConfig, error: OSError) -> str:
    if isinstance(error, BlockingIOError):
        return f"{config.device}: takes no data; check its paper and its cover"
    if isinstance(error, PermissionError):
        return f"{config.device}: {error.strerror}; add this user to the groups lp and dialout"
    return f"{config.device}: {error.strerror}; check power, paper, cable and device in [printer]"


class Printer(Output):
    """Labels wait while the printer is away; past a hundred, the oldest are dropped."""

    def __init__(
        self,
        config: PrinterConfig,
        recorder: Recorder,
        health: Health,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._config, self._recorder, self._health, self._clock = config, recorder, health, clock
        self._waiting: deque[Label] = deque(maxlen=MAX_WAITING_LABELS)
        self._port: int | None = None
        self._reopen_at = self._moved_at = clock()
        # The label on its way, how much of it is out, and the decision that it tells of.
        self._label, self._sent = b"", 0
        self._decision: int | None = None
        recorder.decisions_for(CURSOR, 0)
        self.tend()

    def announce(self, piece: Piece, seen_at: float | None) -> None:
        if len(self._waiting) == MAX_WAITING_LABELS:
            log.warning(f"WARNING: printer: the label of piece {self._waiting[0].piece} is dropped")
        self._waiting.append(Label(piece.id, piece.status, piece.reading.code, piece.reading.bin))
        self.tend()

    def tend(self) -> None:
        try:
            if self._port is None and self._clock() >= self._reopen_at:
                self._port, self._sent = open_port(self._config), 0
            if self._port is not None:
                self._send(self._port)
        except BlockingIOError as error:
            if self._clock() - self._moved_at >= JAMMED_AFTER_S:
                self._health.report("printer", explain(self._config, error))
        except OSError as error:
            self._health.report("printer", explain(self._config, error))
            self._close_port(discard=True)
            self._reopen_at = self._clock() + REOPEN_EVERY_S

    def close(self) -> None:
        # Closing a USB printer cancels a write that is still under way.
        is_ready = False
        while self._port is not None and (is_ready := await_ready(self._port)) and self._label:
            self.tend()
        self._close_port(discard=not is_ready)
        if unprinted := len(self._waiting) + bool(self._label):
            log.warning(f"WARNING: printer: {unprinted} labels were not printed")

    def _send(self, port: int) -> None:
        while self._label or self._take_next():
            self._sent += os.write(port, self._label[self._sent :])
            self._moved_at = self._clock()
            if self._sent == len(self._label):
                self._label, self._sent = b"", 0
                if self._decision:
                    self._recorder.advance(CURSOR, self._decision)
        self._moved_at = self._clock()
        self._health.report("printer", None)

    def _take_next(self) -> bool:
        if self._waiting:
            self._label, self._decision = self._waiting.popleft().encode(self._config.format), None
        else:
            for decision in self._recorder.decisions_for(CURSOR, 1):
                label = Label(decision.piece, decision.action, decision.code, decision.bin)
                self._label, self._decision = label.encode(self._config.format), decision.id
        return bool(self._label)

    def _close_port(self, *, discard: bool) -> None:
        port, self._port = self._port, None
        if port is not None:
            # A serial line would hold close until its stuck bytes had gone out.
            if discard:
                with suppress(termios.error):
                    termios.tcflush(port, termios.TCOFLUSH)
            with suppress(OSError):
                os.close(port)
