"""A real journal with drawn envelopes in it, and a desk process beside it."""

import subprocess
import sys
from contextlib import contextmanager

import cv2
import numpy as np

from zipsort import Candidate, Reading
from zipsort.pictures import write_picture
from zipsort.station.journal import Journal
from zipsort.station.live import Publisher
from zipsort.station.records import Piece, local_now
from zipsort.station.state import picture_path

MARKUP = "<img src=x onerror=alert(1)>"
PLAN = f"from,to,bin\n0,3,West\n40,,Katowice\n5,,{MARKUP}\n"
WIDTH, HEIGHT = 400, 240
ZIPSORT = [sys.executable, "-c", "import sys, zipsort.cli; sys.exit(zipsort.cli.main())"]


def envelope():
    """White, with a black stamp at the top right."""
    image = np.full((HEIGHT, WIDTH), 245, np.uint8)
    image[10:70, 330:390] = 0
    cv2.putText(image, "40-017", (160, 190), cv2.FONT_HERSHEY_SIMPLEX, 1, 40, 2)
    return image


def add_piece(state, *, code=None, source="camera", sideways=False):
    """Record a piece as the station does: a reject with its picture, unless it has a code."""

    def box(left, top, right, bottom):
        corners = ((left, top), (right, top), (right, bottom), (left, bottom))
        return tuple((HEIGHT - y, x) for x, y in corners) if sideways else corners

    place = box(158, 164, 290, 196)
    reading = Reading(
        status="sorted" if code else "rejected",
        code=code,
        bin="Katowice" if code else "reject",
        confidence=0.6,
        reason=None if code else "low_confidence",
        candidates=(Candidate("40011", 0.6, place), Candidate("40017", 0.3, place)),
        box=place,
        piece=box(0, 0, WIDTH, HEIGHT),
        angle=90.0 if sideways else 0.0,
    )
    with Journal(state, create=True) as journal:
        id = journal.last_ids()[0] + 1
        picture = None if code else picture_path(state, id)
        if picture:
            write_picture(picture, np.rot90(envelope(), -1 if sideways else 0).copy())
        journal.write(
            [Piece(id=id, time=local_now(), source=source, reading=reading, picture=picture)]
        )
    return id


def note_rules(state, config):
    Publisher(state, "dock", "picamera2").publish_rules(config)


def decision_on(state, id):
    with Journal(state) as journal:
        decision = journal.piece(id).decision
    return decision and (decision.action, decision.code, decision.bin)


@contextmanager
def desk_process(state, *options):
    """The address of ``zipsort desk``, which must end cleanly on SIGTERM."""
    command = [*ZIPSORT, "desk", "--state", str(state), "--port", "0", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().split()[-1]
        finally:
            process.terminate()
    assert process.returncode == 0
