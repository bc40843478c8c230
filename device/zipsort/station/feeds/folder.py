"""Pieces from a folder that a document scanner writes into. Its files are never changed."""

import hashlib
import os
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from zipsort.errors import PictureError
from zipsort.pictures import list_pictures, numbered_pages
from zipsort.station.health import Health
from zipsort.station.judge import Judge, Outcome
from zipsort.station.recorder import Recorder

PAUSE_S = 0.2
# A file is read once it has not changed for the first, and given up after the second.
QUIET_S, GIVE_UP_S = 1.0, 10.0
# A large folder is listed less often, so that listing takes at most this share of the time.
LISTING_SHARE = 0.03
UNFINISHED_SUFFIXES = (".tmp", ".temp", ".part", ".partial", ".filepart", ".crdownload", "~")


@dataclass
class _File:
    """One state of a file. ``wait_s`` is infinite once the file is done."""

    version: tuple[int, int]
    since: float
    wait_s: float = QUIET_S


class FolderFeed:
    """Sorts each page once. A page is known by its file's name, its number and its pixels."""

    def __init__(
        self,
        folder: Path,
        recorder: Recorder,
        health: Health,
        clock: Callable[[], float] = time.monotonic,
        sleep: Callable[[float], None] = time.sleep,
    ) -> None:
        self._folder, self._recorder, self._health = folder, recorder, health
        self._clock, self._sleep = clock, sleep
        self._files: dict[Path, _File] = {}

    def outcomes(self, judge: Judge) -> Iterator[Outcome | None]:
        next_listing = self._clock()
        while True:
            if (started := self._clock()) >= next_listing:
                ripe = self._ripe_files(started)
                next_listing = started + min(GIVE_UP_S, (self._clock() - started) / LISTING_SHARE)
                for path in ripe:
                    yield from self._sort(path, self._files[path], judge)
                    yield None
            yield None
            self._sleep(PAUSE_S)

    def finish(self, judge: Judge) -> list[Outcome]:
        """Nothing: files wait for the next start."""
        return []

    def _ripe_files(self, now: float) -> list[Path]:
        try:
            paths = list_pictures(self._folder)
        except PictureError as error:
            self._health.report("source", str(error))
            return []
        self._health.report("source", None)
        known, self._files = self._files, {}
        for path in paths:
            version = _version(path)
            if version and not path.name.lower().endswith(UNFINISHED_SUFFIXES):
                file = known.get(path)
                self._files[path] = (
                    file if file and file.version == version else _File(version, now)
                )
        ripe = [path for path, file in self._files.items() if now - file.since >= file.wait_s]
        return sorted(ripe, key=lambda path: self._files[path].version)

    def _sort(self, path: Path, file: _File, judge: Judge) -> Iterator[Outcome | None]:
        whole = _fingerprint(path, repr(file.version).encode())
        if not self._recorder.knows_scan(whole):
            for outcome in self._pages(path, whole, judge):
                # The writer may only have paused.
                may_grow = outcome and outcome.failed and file.wait_s < GIVE_UP_S
                if may_grow or _version(path) != file.version:
                    file.wait_s = GIVE_UP_S
                    return
                if outcome:
                    yield outcome
                yield None
            self._recorder.remember_scan(whole)
        file.wait_s = float("inf")

    def _pages(self, path: Path, whole: str, judge: Judge) -> Iterator[Outcome | None]:
        """The outcome of each page, or None where it has been sorted before."""

        def failure(error: PictureError, page: int | None) -> Outcome | None:
            scan = _fingerprint(path, f"{whole} {page}".encode())
            outcome = judge.fail(str(path), str(error).removeprefix(f"{path}: "))
            return (
                None if self._recorder.knows_scan(scan) else replace(outcome, page=page, scan=scan)
            )

        for page, image in numbered_pages(path):
            if isinstance(image, PictureError):
                yield failure(image, page)
                continue
            index = page - 1 if page else 0
            scan = _fingerprint(path, b"%d " % index + image.tobytes())
            if self._recorder.knows_scan(scan):
                yield None
            else:
                yield replace(judge.read(str(path), image), page=page, scan=scan)


def _version(path: Path) -> tuple[int, int] | None:
    with suppress(OSError):
        status = path.stat()
        return status.st_mtime_ns, status.st_size
    return None


def _fingerprint(path: Path, content: bytes) -> str:
    digest = hashlib.blake2b(os.fsencode(path.name) + b"/", digest_size=16)
    digest.update(content)
    return digest.hexdigest()
