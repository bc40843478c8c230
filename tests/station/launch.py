"""The ``zipsort`` command with the stand-in reader, and a fake Pi camera if FAKE_CAMERA is set."""

import itertools
import os
import sys
import time

import zipsort.reader
from station import fake_picamera2, stage
from zipsort.cli import main
from zipsort.station.cameras import pi


def paced(views):
    for view in views:
        time.sleep(0.02)
        yield view


def rig(kind):
    if kind == "stuck":
        pi.CLOSE_WAIT_S = 0.1
        return fake_picamera2.Rig(stuck=True)
    return fake_picamera2.Rig(paced(itertools.repeat(stage.lay(stage.table(), stage.envelope(1)))))


if kind := os.environ.get("FAKE_CAMERA"):
    sys.modules["picamera2"] = fake_picamera2
    fake_picamera2.rig = rig(kind)
zipsort.reader.Reader = stage.StampReader
sys.exit(main())
