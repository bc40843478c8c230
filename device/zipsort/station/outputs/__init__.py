"""Where answers go. No output waits for its device; each reports its faults and carries on."""

from zipsort.station.records import Piece


class Output:
    """An output overrides what it needs. All calls come from the capture loop."""

    def announce(self, piece: Piece, seen_at: float | None) -> None:
        """A piece has been recorded. ``seen_at`` is as in ``Outcome``."""

    def tend(self) -> None:
        """Called for each frame, to send what is waiting."""

    def close(self) -> None:
        """Send what can be sent within a few seconds, and let go of the device."""
