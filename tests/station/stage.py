"""Drawn mail, a table to act on, and a stand-in reader that goes by the colour of the stamp."""

import time

import cv2
import numpy as np

from zipsort.postal.country import load_country
from zipsort.postal.plan import load_plan
from zipsort.reading import Candidate, Reading
from zipsort.station.cameras.base import Frame
from zipsort.station.cameras.staged import lay
from zipsort.station.judge import Outcome

VIEW = (640, 480)
FPS = 15
PATIENCE_S = 60
SKIN = (120, 150, 200)
NAMES = ["Ada Brook", "MR T. OKAFOR", "J. Lindqvist", "Quill & Co", "Dr. Wen Zhao"]
STREETS = ["12 Mill Lane", "4870 Harbor Blvd", "PO Box 9", "77 W. Elm St", "3 Via Roma"]


def code_of(number):
    return str(number) * 5


def envelope(number, *, stamped=True, written=True, layout=None, paper=225):
    """Piece 1 to 5, whose code is that digit five times. Without a stamp it is a reject."""
    layout = number if layout is None else layout
    picture = np.full((230, 400, 3), paper, np.uint8)
    if written:
        lines = [NAMES[layout - 1], STREETS[layout - 1], f"Salem {code_of(number)}"]
        for row, line in enumerate(lines):
            place = (70 + 12 * layout, 105 + 5 * layout + 34 * row)
            cv2.putText(picture, line, place, cv2.FONT_HERSHEY_SIMPLEX, 0.8, (40,) * 3, 2)
    if stamped:
        picture[15:65, 335:385] = (25 * number, 20, 220)
    return picture


class StampReader:
    """Takes a millisecond, and keeps the pictures that it was shown."""

    def __init__(self, country="US", plan=None, **_):
        self.country = load_country(country)
        self.plan = load_plan(plan, self.country)
        self.seen = []

    def read(self, image):
        self.seen = [*self.seen[-20:], image]
        colour = image if image.ndim == 3 else np.dstack([image] * 3)
        blue, green, red = cv2.split(colour[::4, ::4].astype(np.float32))
        stamp = (red > 4 * green) & (red > 40)
        if stamp.sum() < 80:
            return reading(None)
        code = code_of(round(float(np.median(blue[stamp] / red[stamp])) * 220 / 25))
        return reading(code, self.plan.bin_for(code))


def reading(code, bin=None):
    box = ((10, 10), (90, 10), (90, 34), (10, 34))
    if code is None:
        return Reading(status="rejected", code=None, bin="reject", confidence=0.0, reason="no_code")
    return Reading(
        status="sorted",
        code=code,
        bin=bin or code[0],
        confidence=0.99,
        candidates=(Candidate(code, 0.99, box),),
        box=box,
    )


def outcome(code="12345", bin=None, **fields):
    return Outcome(**{"source": "test", "reading": reading(code, bin)} | fields)


def table(grey=45):
    return np.full((VIEW[1], VIEW[0], 3), grey, np.uint8)


def rest(view, frames=8):
    return [view] * frames


def slide(under, picture, start, end, frames=6):
    """The frames of a picture on its way between two places, the first left out."""
    places = np.linspace(start, end, frames + 1)[1:].round().astype(int)
    return [lay(under, picture, *place) for place in places]


def arrive(under, picture, place=(0, 0), frames=8):
    return slide(under, picture, (VIEW[0], place[1]), place) + rest(
        lay(under, picture, *place), frames
    )


def leave(under, picture, place=(0, 0), frames=5):
    return slide(under, picture, place, (-VIEW[0], place[1])) + rest(under, frames)


def hand(view, x, y, colour=SKIN):
    """An arm from below, with its palm at x, y, four fingers, and dark gaps between them."""
    view = view.copy()
    cv2.line(view, (x, y), (x + 60, VIEW[1] + 200), colour, 90)
    cv2.circle(view, (x, y), 62, colour, -1)
    for finger in range(4):
        root = x - 42 + 28 * finger
        tip = (root + 4 * finger - 6, y - 135 + 12 * abs(finger - 1))
        cv2.line(view, (root, y - 30), tip, colour, 26)
        if finger:
            cv2.line(view, (root - 14, y - 55), (tip[0] - 15, y - 110), (60, 70, 100), 3)
    return view


def reach(view, x=320, y=300, frames=8, colour=SKIN):
    """A hand comes, rests for some frames, and goes."""
    way = [hand(view, x, y + down, colour) for down in (300, 200, 100, 40)]
    return way + rest(hand(view, x, y, colour), frames) + way[::-1] + rest(view)


def lit(view, gain):
    return np.clip(view * np.float32(gain), 0, 255).astype(np.uint8)


class Film:
    """A camera that shows the given views, with the noise of a sensor."""

    def __init__(self, views, noise=3, live=False):
        self.live = live
        self._views = enumerate(views)
        grain = np.random.default_rng(1).normal(0, noise, (VIEW[1] + 16, VIEW[0], 1))
        self._grain = np.repeat(grain.round().astype(np.int16), 3, axis=2)

    def capture(self):
        for index, view in self._views:
            grain = self._grain[index % 16 :][: VIEW[1]]
            return Frame.of(cv2.add(view, grain, dtype=cv2.CV_8U), index / FPS, "film")
        return None

    def close(self):
        pass


def write_video(path, views, codec="MJPG"):
    writer = cv2.VideoWriter(str(path), cv2.VideoWriter.fourcc(*codec), FPS, VIEW)
    for view in views:
        writer.write(view)
    writer.release()
    return path


class Clock:
    """A monotonic clock that moves only when it is told to."""

    def __init__(self):
        self.now = 100.0

    def __call__(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds


def eventually(condition):
    """Poll until a condition gives something true. The limit only keeps a failure from hanging."""
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.01)
    return result
