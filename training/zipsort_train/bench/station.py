"""The capture loop: a soak of many pieces, the cost of an idle scene, and pieces a second."""

import itertools
import os
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from tqdm import tqdm

from zipsort.arrays import Image
from zipsort.config import Config, JournalConfig, StationConfig
from zipsort.reader import Reader
from zipsort.reading import Reading
from zipsort.station.assembly import assemble
from zipsort.station.cameras.base import Frame
from zipsort.station.cameras.staged import FPS, TABLE_GREY, lay
from zipsort.station.journal import Journal
from zipsort.station.judge import Reads
from zipsort.station.loop import Orders
from zipsort.station.outputs import Output
from zipsort.station.records import Piece
from zipsort_train.generator.mail import Mail

VIEW, PICTURE = (1408, 800), (1280, 720)
IDLE_VIEW = (1920, 1080)
DIFFERENT_PIECES = 40
RESTING_FRAMES = 5
NOISE_LEVELS = 4
WARM_UP_SHARE = 0.1
SOAK_READS_ONE_IN = 25
# Small, so that pictures are being deleted through most of the soak.
PICTURE_MB = 10


def run(pieces: int = 10_000, timed_pieces: int = 200, idle_frames: int = 1_500) -> dict[str, Any]:
    """The figures of ``docs/station.md``. Frames are made beforehand, so decoding is left out."""
    mail = Mail(("US",), "test", kinds={"envelope": 1}, frame=PICTURE)
    pictures = [mail.piece(seed).image for seed in range(DIFFERENT_PIECES)]
    return {
        "idle": _idle(pictures[0], idle_frames),
        "throughput": _shift(pictures, timed_pieces, Reader()),
        "soak": _shift(pictures, pieces, _Remembering()),
    }


class _Remembering:
    """The real reader on a sample of the frames, so that the soak takes minutes, not an hour."""

    def __init__(self) -> None:
        self._reader = Reader()
        self.plan = self._reader.plan
        self._answers: dict[int, Reading] = {}
        self._calls = itertools.count()

    def read(self, image: Image) -> Reading:
        address = image.ctypes.data
        if next(self._calls) % SOAK_READS_ONE_IN == 0 or address not in self._answers:
            self._answers[address] = self._reader.read(image)
        return self._answers[address]


class _Playback:
    live = False

    def __init__(self, views: Iterator[tuple[str, Image]]) -> None:
        self._frames = (
            Frame.of(view, count / FPS, name) for count, (name, view) in enumerate(views)
        )

    def capture(self) -> Frame | None:
        return next(self._frames, None)

    def close(self) -> None:
        """There is nothing to release."""


class _Tally(Output):
    def __init__(self, pieces: int) -> None:
        self.answers = np.zeros(pieces, int)
        self.rejects = 0

    def announce(self, piece: Piece, seen_at: float | None) -> None:
        self.answers[int(piece.source)] += 1
        self.rejects += piece.status != "sorted"


@dataclass(frozen=True)
class _Mark:
    """The clocks and the memory at one moment."""

    wall_s: float
    cpu_s: float
    resident_mb: float

    @classmethod
    def now(cls) -> _Mark:
        pages = int(Path("/proc/self/statm").read_text().split()[1])
        return cls(time.monotonic(), time.process_time(), pages * os.sysconf("SC_PAGESIZE") / 1e6)


def _sort(views: Iterator[tuple[str, Image]], reader: Reads, tally: _Tally) -> int:
    """Run a whole station on the views, and count the pieces in its journal."""
    with tempfile.TemporaryDirectory() as folder:
        config = Config(
            station=StationConfig(state=Path(folder), stdout="off"),
            journal=JournalConfig(picture_mb=PICTURE_MB),
        )
        with assemble(
            config, open_reader=lambda _: reader, camera=_Playback(views), more_outputs=[tally]
        ) as station:
            station.run(Orders())
        with Journal(Path(folder)) as journal:
            return journal.summary().pieces


def _table(size: tuple[int, int]) -> Image:
    return np.full((size[1], size[0], 3), TABLE_GREY, np.uint8)


def _idle(picture: Image, frames: int) -> dict[str, Any]:
    """A piece is left lying under a noisy camera that has no preview stream."""
    lying, chance = lay(_table(IDLE_VIEW), picture), np.random.default_rng(0)
    grains = (chance.normal(0, NOISE_LEVELS, lying.shape) for _ in range(4))
    noisy = itertools.cycle([np.clip(lying + grain, 0, 255).astype(np.uint8) for grain in grains])
    marks = []

    def views() -> Iterator[tuple[str, Image]]:
        for count in (3 * FPS, frames):
            yield from (("0", view) for view in itertools.islice(noisy, count))
            marks.append(_Mark.now())

    results = _sort(views(), Reader(), _Tally(1))
    cpu_s = (marks[1].cpu_s - marks[0].cpu_s) / frames
    return {
        "frame": IDLE_VIEW,
        "results": results,
        "cpu_ms_a_frame": round(1000 * cpu_s, 2),
        "percent_of_a_core": round(100 * cpu_s * FPS, 1),
    }


def _shift(pictures: Sequence[Image], pieces: int, reader: Reads) -> dict[str, Any]:
    """Pieces slide in, rest and slide out. Each comes twice in a row, as in a bulk mailing."""
    table, half = _table(VIEW), VIEW[0] // 2
    visits = [
        [
            lay(table, each, half),
            *[lay(table, each)] * RESTING_FRAMES,
            lay(table, each, -half),
            table,
        ]
        for each in pictures
    ]
    warm_up, marks = round(WARM_UP_SHARE * pieces), []

    def views() -> Iterator[tuple[str, Image]]:
        for piece in tqdm(range(pieces), unit="piece", mininterval=5):
            if piece == warm_up:
                marks.append(_Mark.now())
            yield from ((str(piece), view) for view in visits[piece // 2 % len(visits)])
        marks.append(_Mark.now())

    tally = _Tally(pieces)
    recorded = _sort(views(), reader, tally)
    start, end = marks
    return {
        "frame": VIEW,
        "pieces": pieces,
        "recorded": recorded,
        "missed": int(np.count_nonzero(tally.answers == 0)),
        "doubled": int(np.count_nonzero(tally.answers > 1)),
        "rejected": tally.rejects,
        "growth_mb": round(end.resident_mb - start.resident_mb, 2),
        "pieces_a_second": round((pieces - warm_up) / (end.wall_s - start.wall_s), 1),
        "pieces_a_cpu_second": round((pieces - warm_up) / (end.cpu_s - start.cpu_s), 1),
    }
