"""Runs the reader's stages on generated mail, and gathers labelled rows for each network."""

from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache
from multiprocessing import get_context
from pathlib import Path
from typing import TypeAlias

import cv2
import numpy as np
from threadpoolctl import threadpool_limits
from tqdm import tqdm

from zipsort.arrays import Array
from zipsort.features.gradient import Gradient
from zipsort.features.ribbon import window_features
from zipsort.model.classifier import Classifier
from zipsort.model.reading_model import FINDER, SCOUT, DigitModel
from zipsort.stages.evidence import as_rows, legibility
from zipsort.stages.sightings import find_sightings, look_closely, sliced_zones
from zipsort.stages.survey import survey
from zipsort.stages.verdict import describe
from zipsort.vision.blobs import find_blobs
from zipsort.vision.lines import find_lines
from zipsort.vision.ribbon import make_ribbon
from zipsort.vision.sheet import Sheet
from zipsort_train.generator.mail import Mail, Piece
from zipsort_train.shipped.truth import (
    NO_DIGIT,
    UNCLEAR,
    glyph_labels,
    is_at_destination,
    window_labels,
)

Rows: TypeAlias = dict[str, Array]
"""Named columns with one entry an example."""

MAX_WINDOWS_A_PIECE = 90
MAX_NON_DIGITS_A_STRIP = 9
MAX_STRIPS_A_PIECE = 3
_PIECES_A_TASK = 50


def scout_rows(piece: Piece, _: Path) -> Rows:
    sheet = Sheet(piece.image)
    lines = find_lines(find_blobs(sheet), sheet.overview_step)
    if not lines:
        return {}
    ribbon = make_ribbon(sheet, lines)
    labels = window_labels(piece, ribbon)
    # Digits are rare, so all of theirs are kept: the scout then errs towards a closer look.
    lots = np.random.default_rng(len(labels)).random(len(labels))
    kept = (lots < MAX_WINDOWS_A_PIECE / len(labels)) | ((labels % 2 == 1) & (lots < 0.7))
    turned = window_features(cv2.flip(ribbon.ink, -1))[::-1]
    return {
        "rows": np.vstack([window_features(ribbon.ink)[kept], turned[kept]]),
        "labels": np.concatenate([labels[kept], np.array([0, 3, 4, 1, 2])[labels[kept]]]),
    }


def glyph_rows(piece: Piece, model: Path) -> Rows:
    glyphs, labels = [], []
    zones = sliced_zones(survey(piece.image, _scout(model)), piece.country)
    for _, (*_, strip, slices) in zip(range(MAX_STRIPS_A_PIECE), zones, strict=False):
        spans = slices.spans()
        found = glyph_labels(piece, strip, slices, spans)
        digits = np.flatnonzero((found != UNCLEAR) & (found != NO_DIGIT))
        others = np.random.default_rng(len(spans)).permutation(np.flatnonzero(found == NO_DIGIT))
        for index in (*digits, *others[: MAX_NON_DIGITS_A_STRIP if len(digits) else 2]):
            glyphs.append(slices.glyph(*spans[index]))
            labels.append(found[index])
    return {"rows": Gradient().extract(glyphs), "labels": np.array(labels, int)}


def sighting_rows(piece: Piece, model: Path) -> Rows:
    text = survey(piece.image, _scout(model))
    closeups = look_closely(text, piece.country, _digits(model))
    sightings = [s for each in closeups for s in find_sightings(each, piece.country.choices)]
    if not sightings:
        return {}
    evidence = [describe(sighting, text, piece.country) for sighting in sightings]
    names = list(evidence[0])
    own = legibility(sightings[0], piece.country)
    return {
        "rows": as_rows(evidence, names),
        "placed": np.array([is_at_destination(piece, sighting) for sighting in sightings]),
        "right": np.array([sighting.code == piece.code for sighting in sightings]),
        "names": np.array(names),
        "of_strip": np.array([name in own for name in names]),
    }


@dataclass(frozen=True)
class _Task:
    gather: Callable[[Piece, Path], Rows]
    mail: Mail
    model: Path

    def __call__(self, seeds: range) -> Rows:
        return joined([self.gather(self.mail.piece(seed), self.model) for seed in seeds])


def harvest(
    gather: Callable[[Piece, Path], Rows], mail: Mail, seeds: range, model: Path, jobs: int
) -> Rows:
    """Gather from the pieces of the given seeds, with the networks so far in ``model``."""
    tasks = [seeds[at : at + _PIECES_A_TASK] for at in range(0, len(seeds), _PIECES_A_TASK)]
    # A fork would inherit OpenCV's thread pool without its threads, and wait on them for ever.
    with ProcessPoolExecutor(jobs, get_context("spawn"), one_thread) as pool:
        parts = pool.map(_Task(gather, mail, model), tasks)
        return joined(list(tqdm(parts, gather.__name__, len(tasks), leave=False, disable=None)))


def joined(parts: list[Rows]) -> Rows:
    """One after another; the columns that describe the inputs are the same in all."""
    parts = [part for part in parts if part]
    return {
        key: parts[0][key]
        if key in ("names", "of_strip")
        else np.concatenate([p[key] for p in parts])
        for key in (parts[0] if parts else ())
    }


def one_thread() -> None:
    cv2.setNumThreads(1)
    threadpool_limits(1)


@cache
def _scout(model: Path) -> Classifier:
    return Classifier(model / FINDER / SCOUT)


@cache
def _digits(model: Path) -> DigitModel:
    return DigitModel(model)
