"""The kept pictures, held within their limits of size and age."""

import shutil
from collections import deque
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from zipsort.config import JournalConfig
from zipsort.errors import PictureError
from zipsort.pictures import encode_picture
from zipsort.station.health import Health
from zipsort.station.judge import Outcome
from zipsort.station.state import PICTURES, PRIVATE_FOLDER, picture_path, write_private

# Pictures leave this much of the disk to the journal.
RESERVE_BYTES = 20_000_000
DAY_S = 86_400


@dataclass(frozen=True, order=True, slots=True)
class _Kept:
    piece: int
    size: int
    taken_s: float


class Album:
    """Goes by the files themselves, so the limits also hold for pictures of a lost journal."""

    def __init__(self, state: Path, config: JournalConfig, health: Health) -> None:
        self._state, self._config, self._health = state, config, health
        self._kept = deque(sorted(self._take_stock()))
        self._bytes = sum(kept.size for kept in self._kept)

    @property
    def last_id(self) -> int:
        return self._kept[-1].piece if self._kept else 0

    def add(self, piece: int, outcome: Outcome, now: datetime) -> Path | None:
        """Keep the piece's picture if it is wanted and there is room."""
        is_reject = outcome.reading.status == "rejected"
        wanted = {"all": True, "rejects": is_reject, "none": False}[self._config.pictures]
        if outcome.image is None or not wanted:
            return None
        path = picture_path(self._state, piece)
        try:
            content = encode_picture(outcome.image)
            if shutil.disk_usage(self._state).free < RESERVE_BYTES + len(content):
                raise OSError(0, "the disk is nearly full")
            path.parent.mkdir(PRIVATE_FOLDER, exist_ok=True)
            write_private(path, content)
        except (OSError, PictureError) as error:
            cause = getattr(error, "strerror", error)
            cure = "free some space, or lower picture_mb in [journal]"
            self._health.report("pictures", f"{path.parent}: none kept ({cause}); {cure}")
            return None
        self._health.report("pictures", None)
        self._kept.append(_Kept(piece, len(content), now.timestamp()))
        self._bytes += len(content)
        return path

    def prune(self, now: datetime) -> list[int]:
        """Delete the oldest pictures while a limit is passed, and name their pieces."""
        pruned = []
        while self._kept and self._is_over_limit(now):
            oldest = self._kept.popleft()
            self._bytes -= oldest.size
            with suppress(OSError):
                picture_path(self._state, oldest.piece).unlink()
            pruned.append(oldest.piece)
        return pruned

    def _is_over_limit(self, now: datetime) -> bool:
        age_days = (now.timestamp() - self._kept[0].taken_s) / DAY_S
        return self._bytes > self._config.picture_mb * 1e6 or age_days > self._config.picture_days

    def _take_stock(self) -> list[_Kept]:
        stock = []
        for path in (self._state / PICTURES).glob("*.jpg*"):
            with suppress(OSError, ValueError):
                if path.suffix == ".part":
                    path.unlink()
                else:
                    status = path.stat()
                    stock.append(_Kept(int(path.stem), status.st_size, status.st_mtime))
        return stock
