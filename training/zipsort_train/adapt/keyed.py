"""From keyed pieces to labelled clips of their codes."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
from tqdm import tqdm

from zipsort.arrays import Array, Image
from zipsort.model.classifier import Classifier
from zipsort.model.reading_model import ReadingModel
from zipsort.pictures import load_picture
from zipsort.postal.country import Country, load_country
from zipsort.stages.by_line.alphabet import MEANINGS, SHIFT_UNIT_PX, TRAITS
from zipsort.stages.by_line.looks import Eye, Look
from zipsort.stages.by_line.marks import Mark
from zipsort.stages.by_line.numbers import Numbers
from zipsort.stages.by_line.stretches import Stretch, find_stretches
from zipsort.stages.by_line.transcripts import Transcript
from zipsort.stages.survey import Survey
from zipsort.stages.viewpoints import surveys
from zipsort.stages.zones import find_zones, whole_lines
from zipsort.vision.tape import DIGIT_PX, FRAME_PX, GAP_PX, ROWS, STEP_PX, spliced
from zipsort_train.scoring.labels import Label
from zipsort_train.transcriber.clips import Clips
from zipsort_train.transcriber.targets import ANYTHING, NOTHING, Character, frame_targets

# The transcriber is being corrected, so any mark may be any digit.
DOUBT_IN_THE_MODEL = 0.03
MIN_PROBABILITY_A_DIGIT = 0.1
CONTEXT_PX = 32


def keyed_clips(labels: list[Label], model: ReadingModel) -> Clips | None:
    """None if no code is found in its picture."""
    progress = tqdm(labels, desc="finding the lines", disable=None, leave=False)
    stretches = (_aligned(label, model) for label in progress)
    found = [_lesson(stretch) for stretch in stretches if stretch]
    if not found:
        return None
    inks, targets = zip(*found, strict=True)
    return Clips(spliced(inks), np.concatenate(targets), np.array(list(map(len, targets))))


def _aligned(label: Label, model: ReadingModel) -> Stretch | None:
    """The marks that spell the keyed code best, or None where none plausibly do."""
    code, country = label.code or "", load_country(label.country)
    assert model.transcriber
    stretches = [
        stretch
        for text in surveys(load_picture(label.path), model.finder)
        for look in _every_look(text, country, model.transcriber)
        for stretch in _leniently_spelt(look.transcript, code)
        if stretch.plausibility > MIN_PROBABILITY_A_DIGIT ** len(code)
    ]
    return max(stretches, key=lambda stretch: stretch.plausibility, default=None)


def _every_look(text: Survey, country: Country, transcriber: Classifier) -> list[Look]:
    zones = [*find_zones(text, country), *whole_lines(text, country)]
    sides = [(zone, way) for zone in zones for way in zone.ways]
    return Eye(text.sheet, country, transcriber).look_around(sides)


def _leniently_spelt(transcript: Transcript, code: str) -> list[Stretch]:
    glyphs = transcript.glyphs * (1 - 10 * DOUBT_IN_THE_MODEL)
    glyphs[:, :10] += DOUBT_IN_THE_MODEL * transcript.glyphs.sum(axis=1, keepdims=True)
    is_digit = glyphs[:, :10].sum(axis=1).tolist()
    marks = [m._replace(is_digit=p) for m, p in zip(transcript.marks, is_digit, strict=True)]
    lenient = replace(transcript, marks=marks, glyphs=glyphs)
    return find_stretches(lenient, Numbers(marks, len(code)), code)


def _lesson(stretch: Stretch) -> tuple[Image, Array]:
    """The code's ink and targets. Only its digits are known, and that no glyph lies between."""
    marks = stretch.marks
    start = max(int(marks[0].x - CONTEXT_PX) // STEP_PX * STEP_PX, 0)
    end = int(marks[-1].x + CONTEXT_PX) // STEP_PX * STEP_PX
    ink, x = stretch.transcript.clip.ink[:, start:end], [mark.x - start for mark in marks]
    widths = [mark.width for mark in marks]
    digits = list(map(Character, stretch.code, x, widths, map(_answers, marks), strict=True))
    targets = frame_targets(digits, ink.shape[1] + GAP_PX)
    columns = FRAME_PX * np.arange(len(targets))
    is_plain = [max(one.separators_to(other)) < 0.5 for one, other in pairwise(marks)]
    is_known = np.array([False, *is_plain, False])[np.searchsorted(x, columns)]
    targets["character"][(targets["character"] == NOTHING) & ~is_known] = ANYTHING
    return ink, targets


def _answers(digit: Mark) -> tuple[float, ...]:
    """Its traits are not known, and its measures are taken as they were read."""
    shift = (digit.y - (ROWS - 1) / 2) / SHIFT_UNIT_PX
    measures = shift, math.log2(digit.height / DIGIT_PX), math.log2(digit.width / digit.height)
    return (np.nan,) * len(TRAITS) + measures + (0,) * len(MEANINGS)
