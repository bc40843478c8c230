"""One line a piece on standard output."""

import json
from collections.abc import Callable

from zipsort.station.health import Health
from zipsort.station.outputs import Output
from zipsort.station.records import Piece


class Stdout(Output):
    def __init__(self, line: Callable[[Piece], str], health: Health) -> None:
        self._line, self._health = line, health
        health.report("stdout", None)

    def announce(self, piece: Piece, seen_at: float | None) -> None:
        try:
            # One write, so that a kill leaves no half line.
            print(self._line(piece) + "\n", end="", flush=True)
        except BrokenPipeError:
            raise
        except OSError as error:
            self._health.report("stdout", f"{error.strerror}; check where it is redirected to")
        else:
            self._health.report("stdout", None)


def json_line(piece: Piece) -> str:
    return json.dumps(piece.to_dict())


def text_line(piece: Piece) -> str:
    reading = piece.reading
    source = piece.source + (f" page {piece.page}" if piece.page else "")
    if piece.status == "sorted":
        verdict = f"{reading.code}  bin {reading.bin}  confidence {reading.confidence:.3f}"
    else:
        verdict = f"{piece.status}  bin {reading.bin}  {reading.reason}"
    return escaped(f"#{piece.id} {source}: {verdict}")


def escaped(line: str) -> str:
    """A file's name must not break a line, or steer a terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
