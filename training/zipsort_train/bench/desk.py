"""How long the desk's pages take beside a large journal, over HTTP on loopback."""

import http.client
import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from zipsort.errors import ZipsortError
from zipsort.pictures import write_picture
from zipsort.reader import Reader
from zipsort.reading import Reason
from zipsort.station.journal import Journal
from zipsort.station.live import Publisher
from zipsort.station.quality import measure
from zipsort.station.records import Piece, local_now
from zipsort.station.state import StateLock, picture_path
from zipsort_train.generator.mail import Mail

REJECT_EVERY = 10
BINS = 100
_ZIPSORT = (sys.executable, "-c", "import sys, zipsort.cli; sys.exit(zipsort.cli.main())")


def run(pieces: int = 100_000, repeats: int = 30) -> dict[str, Any]:
    """The median and worst milliseconds for each page with all that it loads, one file at a time.

    The journal is the hardest of its size: every piece is today's, and every reject still waits.
    """
    with tempfile.TemporaryDirectory() as folder, closing(StateLock(Path(folder))):
        _fill(Path(folder), pieces)
        with _desk(Path(folder)) as connection:
            visitor = _Visitor(connection)
            visits = (visitor.review, visitor.key_in, visitor.live, visitor.setup)
            pages = {visit.__name__: _timed(visit, repeats) for visit in visits}
    return {"pieces": pieces, "pages": pages}


def _fill(state: Path, count: int) -> None:
    mail = Mail(("US",), "test", kinds={"envelope": 1}, share_without_code=0, frame=(1920, 1080))
    frames, reader = (mail.piece(seed).image for seed in range(100)), Reader()
    frame, reading = next((f, r) for f in frames if (r := reader.read(f)).code)
    Publisher(state, "bench", "").publish_view(frame, (0, 0, 1, 1), measure(frame, reading))
    write_picture(original := picture_path(state, 0), frame)
    chance, now = random.Random(0), local_now()

    def piece(id: int) -> Piece:
        if id % REJECT_EVERY:
            sorted_ = replace(reading, bin=str(chance.randrange(BINS)))
            return Piece(id=id, time=now, source="bench", reading=sorted_)
        picture_path(state, id).symlink_to(original)
        reason = chance.choice(list(Reason))
        reject = replace(reading, status="rejected", code=None, bin="reject", reason=reason)
        return Piece(id=id, time=now, source="bench", reading=reject, picture=original)

    with Journal(state, create=True) as journal:
        journal.write(map(piece, range(1, count + 1)))


@contextmanager
def _desk(state: Path) -> Iterator[http.client.HTTPConnection]:
    command = [*_ZIPSORT, "desk", "--state", str(state), "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as desk:
        try:
            if not (desk.stdout and (greeting := desk.stdout.readline())):
                raise ZipsortError("the desk did not start; see its message above")
            address = urlsplit(greeting.split()[-1]).netloc
            with closing(http.client.HTTPConnection(address)) as connection:
                yield connection
        finally:
            desk.terminate()


class _Visitor:
    """Makes the requests that the pages' scripts make."""

    def __init__(self, connection: http.client.HTTPConnection) -> None:
        self._connection = connection
        self._piece: dict[str, Any] = {}

    def review(self) -> None:
        self._open("/", "review")
        self._next_reject()

    def key_in(self) -> None:
        entry = {"action": "keyed", "code": "02139", "revision": self._piece["revision"]}
        self._fetch(f"/api/pieces/{self._piece['id']}/decisions", json.dumps(entry))
        self._next_reject()

    def live(self) -> None:
        self._open("/live", "live")
        self._fetch("/api/status")
        self._fetch("/api/live")

    def setup(self) -> None:
        self._open("/setup", "setup")
        self._fetch("/api/setup")

    def _open(self, page: str, script: str) -> None:
        for path in (page, "/static/desk.css", "/static/common.js", f"/static/{script}.js"):
            self._fetch(path)

    def _next_reject(self) -> None:
        self._piece = json.loads(self._fetch("/api/review"))["piece"]
        for view in ("piece", "code"):
            self._fetch(f"/api/pieces/{self._piece['id']}/{view}.jpg")

    def _fetch(self, path: str, body: str | None = None) -> bytes:
        method = "POST" if body else "GET"
        self._connection.request(method, path, body, {"Content-Type": "application/json"})
        response = self._connection.getresponse()
        content = response.read()
        if response.status != 200:
            raise ZipsortError(f"the desk answered {path} with {response.status}: {content!r}")
        return content


def _timed(visit: Callable[[], None], repeats: int) -> dict[str, float]:
    times_ms = []
    for _ in range(repeats):
        started = time.perf_counter()
        visit()
        times_ms.append(1000 * (time.perf_counter() - started))
    return {"median_ms": round(statistics.median(times_ms), 1), "worst_ms": round(max(times_ms), 1)}
