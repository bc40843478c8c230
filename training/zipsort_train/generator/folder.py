"""Writes generated mail as a folder of pictures with its labels.csv."""

import csv
from pathlib import Path

from tqdm import tqdm

from zipsort.pictures import write_picture
from zipsort_train.generator.mail import Mail
from zipsort_train.scoring.labels import LABELS


def write_mail(mail: Mail, seeds: range, folder: Path) -> None:
    rows = [("file", "code", "country", "kind", "writing", "layout", "x", "y")]
    for seed in tqdm(seeds, desc="generating", disable=None, leave=False):
        piece, name = mail.piece(seed), f"{seed:05}.jpg"
        write_picture(folder / name, piece.image)
        places = [place.mean(axis=0) for place in piece.places if place.any()]
        x, y = (f"{value:.0f}" for value in places[0]) if places else ("", "")
        kind = f"{piece.kind}-{piece.writing}" if piece.code else "none"
        rows.append(
            (name, piece.code or "", piece.country.code, kind, piece.writing, piece.layout, x, y)
        )
    with (folder / LABELS).open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)
