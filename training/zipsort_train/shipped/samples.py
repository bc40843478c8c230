"""Makes the envelopes that ``zipsort demo`` sorts, from fonts and stroke shapes alone.

They are tidy on purpose, and measure nothing. Run this module with their folder to redraw them.
"""

import csv
import re
import sys
from dataclasses import dataclass, replace
from pathlib import Path

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.postal.country import load_country
from zipsort_train.generator import ornaments
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.materials import BLACK
from zipsort_train.generator.page import Colour, Page
from zipsort_train.generator.pens import Hand
from zipsort_train.generator.scribe import Scribe
from zipsort_train.generator.specimens import Specimens

FRAME, PAGE = (1280, 720), (980, 500)
JPEG_QUALITY = 85
WHITE, MANILA, BLUE, TRAY = (240, 242, 242), (140, 195, 228), (150, 60, 35), (52, 48, 46)
SENDER = ["Returns Office", "12 Mill Lane", "Dayton OH 45402"]


@dataclass(frozen=True)
class Sample:
    name: str
    address: str
    by_hand: bool
    degrees: float
    paper: Colour = WHITE


SAMPLES = (
    Sample("1-handwritten", "Public Library/410 Garden Street/Portland OR 97205", True, -4),
    Sample("2-printed", "Accounts Office/PO Box 38214/Memphis TN 37501-0042", False, 3),
    Sample("3-upside-down", "Town Hall/96 Lake Road/Chicago IL 60609", True, 174, MANILA),
    Sample("4-no-code", "Harbor Office/7 Pier Street/Bangor Maine", True, 5),
    Sample("5-turned", "Mail Room/2200 College Avenue/Boston MA 02115", False, -12, MANILA),
    Sample("6-handwritten", "Parts Desk/58 Depot Way/Tampa FL 33602", True, 2),
)


def write_samples(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    rows = [("file", "code", "country")]
    for sample in SAMPLES:
        stored = cv2.imencode(".jpg", _picture(sample), [cv2.IMWRITE_JPEG_QUALITY, JPEG_QUALITY])[1]
        (folder / f"{sample.name}.jpg").write_bytes(stored.tobytes())
        code = re.search(r"(\d{5})(-\d{4})?$", sample.address)
        rows.append((f"{sample.name}.jpg", code[1] if code else "", "US"))
    with (folder / "labels.csv").open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def _picture(sample: Sample) -> Image:
    chance = Chance(sample.name)
    scribe, page = (
        Scribe(chance, load_country("US"), "train", Specimens()),
        Page(chance, *PAGE, sample.paper),
    )
    ornaments.stamp(page, "train", 850, 25, 100)
    ornaments.postmark(page, "train", 700, 85, 58, "45401")
    replace(scribe.block(SENDER, None, scribe.pen(by_hand=False)), colour=BLACK).put(
        page, 35, 30, 15
    )
    pen = scribe.pen(sample.by_hand)
    if isinstance(pen, Hand):
        pen.take_care()
        pen.source, pen.unrest, pen.gap, pen.joins, pen.radius = "font", 0.5, 0.2, 0, 1.8
    block = replace(
        scribe.block(sample.address.split("/"), None, pen), colour=BLUE if sample.by_hand else BLACK
    )
    block.put(page, 340, 235, min(28 if sample.by_hand else 20, 590 / block.width))
    place: Array = cv2.getRotationMatrix2D((PAGE[0] / 2, PAGE[1] / 2), -sample.degrees, 1)
    place[:, 2] += np.subtract(FRAME, PAGE) / 2
    return cv2.GaussianBlur(cv2.warpAffine(page.image, place, FRAME, borderValue=TRAY), (3, 3), 0.6)


if __name__ == "__main__":
    write_samples(Path(sys.argv[1]))
