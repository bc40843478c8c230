"""Makes the envelopes that ``zipsort demo`` sorts, from fonts and stroke shapes alone."""

import csv
from pathlib import Path

import cv2

from zipsort_train.generator.mail import Mail

FRAME = 1280, 720
JPEG_QUALITY = 80
# File name, seed, and whether it is handwritten and has a code.
SAMPLES = (
    ("1-handwritten", 1, True, True),
    ("2-printed", 2, False, True),
    ("3-handwritten", 3, True, True),
    ("4-no-code", 4, True, False),
    ("5-printed", 5, False, True),
    ("6-handwritten", 6, True, True),
)


def write_samples(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    rows = [("file", "code", "country")]
    for name, seed, by_hand, has_code in SAMPLES:
        mail = Mail(("US",), "test", None, {"envelope": 1}, 1 - has_code, by_hand, FRAME)
        piece = mail.piece(seed)
        stored = cv2.imencode(".jpg", piece.image, [cv2.IMWRITE_JPEG_QUALITY, JPEG_QUALITY])[1]
        (folder / f"{name}.jpg").write_bytes(stored.tobytes())
        rows.append((f"{name}.jpg", piece.code or "", "US"))
    with (folder / "labels.csv").open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)
