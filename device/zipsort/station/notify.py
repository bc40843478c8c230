"""Tells systemd that the station is ready, alive or stopping. Outside systemd it does nothing."""

import os
import socket
import time
from collections.abc import Callable
from contextlib import suppress

PINGS_PER_PERIOD = 4


class Notifier:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        address = os.environ.get("NOTIFY_SOCKET", "")
        self._address = "\0" + address[1:] if address.startswith("@") else address
        period_us = os.environ.get("WATCHDOG_USEC", "")
        self._ping_every_s = (
            int(period_us) / 1e6 / PINGS_PER_PERIOD if period_us.isdigit() else None
        )
        self._clock = clock
        self._pinged_at = float("-inf")

    def send(self, message: str) -> None:
        if self._address:
            with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as link:
                link.setblocking(False)
                link.sendto(message.encode(errors="replace"), self._address)

    def ping(self) -> None:
        """Feed the watchdog. Only the capture loop may, or a hang would go unnoticed."""
        if self._ping_every_s and self._clock() - self._pinged_at >= self._ping_every_s:
            self._pinged_at = self._clock()
            self.send("WATCHDOG=1")
