"""What a running station shows other processes through its state folder.

The desk calls ``read_status``, ``read_rules`` and ``ask_for_view``; the station has a
``Publisher``. To spare the SD card, the status is written when it changes, and views only while
someone asks.
"""

import json
import os
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

import cv2

from zipsort.arrays import Image
from zipsort.config import ReaderConfig
from zipsort.station.quality import Quality
from zipsort.station.state import is_running, open_private, write_private

STATUS, RULES, VIEW, REQUEST = "status.json", "rules.json", "view", "view.request"
REQUEST_LASTS_S = 10.0
VIEW_WIDTH_PX, VIEW_JPEG_QUALITY = 960, 80


@dataclass(frozen=True)
class Status:
    """How the station is doing.

    Attributes:
        parts: For ``source``, ``journal`` and each output in use (``stdout``, ``printer``,
            ``gates``, ``mqtt``), its fault in words, or None while it works. ``pictures`` and
            ``reload`` appear once they have been used. A stopped station's last state stays.
    """

    running: bool
    name: str = ""
    source: str = ""
    parts: Mapping[str, str | None] = field(default_factory=dict)


@dataclass(frozen=True)
class NotedRules:
    """The reader's settings as the station last loaded them, with absolute paths.

    Attributes:
        loaded_at: Differs after each start or reload, when the files may have changed.
    """

    config: ReaderConfig
    loaded_at: float


@dataclass(frozen=True)
class View:
    """A recent whole frame, with readings taken inside the region of interest.

    Attributes:
        region: Left, top, right and bottom, as shares of the frame.
    """

    jpeg: bytes
    region: tuple[float, ...]
    quality: Quality


def read_status(state: Path) -> Status:
    running = is_running(state)
    try:
        return Status(running, **json.loads((state / STATUS).read_bytes()))
    except (OSError, ValueError, TypeError):
        return Status(running)


def read_rules(state: Path) -> NotedRules | None:
    """None if no station has run here."""
    try:
        noted = json.loads((state / RULES).read_bytes())
        settings = noted["config"]
        paths = {key: Path(settings[key]) for key in ("plan", "directory") if settings[key]}
        return NotedRules(ReaderConfig(**settings | paths), noted["loaded_at"])
    except (OSError, ValueError, TypeError, KeyError):
        return None


def ask_for_view(state: Path) -> View | None:
    """The newest view, and a request for more: one a second, for the next ten seconds.

    None until the station has answered, when it is stopped, and when it has no camera.
    """
    try:
        if not is_running(state):
            return None
        os.close(open_private(state / REQUEST, os.O_WRONLY))
        os.utime(state / REQUEST)
        head, _, jpeg = (state / VIEW).read_bytes().partition(b"\n")
        readings = json.loads(head)
        return View(jpeg, tuple(readings["region"]), Quality(**readings["quality"]))
    except (OSError, ValueError):
        return None


class Publisher:
    """The station's side. Nothing here may stop sorting, so failed writes are passed over."""

    def __init__(self, state: Path, name: str, source: str) -> None:
        self._state = state
        self._heading = {"name": name, "source": source}
        self._published: Mapping[str, str | None] | None = None

    def publish_status(self, parts: Mapping[str, str | None]) -> None:
        if parts != self._published:
            with suppress(OSError):
                status = json.dumps(self._heading | {"parts": parts})
                write_private(self._state / STATUS, status.encode())
                self._published = dict(parts)

    def publish_rules(self, config: ReaderConfig) -> None:
        settings = asdict(config)
        for key in ("country", "plan", "directory", "model"):
            with suppress(OSError):
                if settings[key] and Path(settings[key]).exists():
                    settings[key] = Path(settings[key]).absolute()
        noted = json.dumps({"config": settings, "loaded_at": time.time()}, default=str)
        with suppress(OSError):
            write_private(self._state / RULES, noted.encode())

    def view_is_wanted(self) -> bool:
        """Whether someone asked lately. If not, the last view, which shows mail, is removed."""
        with suppress(OSError):
            if abs(time.time() - (self._state / REQUEST).stat().st_mtime) < REQUEST_LASTS_S:
                return True
            self.withdraw_view()
        return False

    def publish_view(self, frame: Image, region: tuple[float, ...], quality: Quality) -> None:
        scale = min(1.0, VIEW_WIDTH_PX / frame.shape[1])
        small = cv2.resize(frame, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
        _, jpeg = cv2.imencode(".jpg", small, [cv2.IMWRITE_JPEG_QUALITY, VIEW_JPEG_QUALITY])
        head = json.dumps({"region": region, "quality": asdict(quality)})
        with suppress(OSError):
            write_private(self._state / VIEW, head.encode() + b"\n" + jpeg.tobytes())

    def withdraw_view(self) -> None:
        for name in (VIEW, REQUEST):
            with suppress(OSError):
                (self._state / name).unlink()
