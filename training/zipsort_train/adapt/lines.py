"""Teaches a model's transcriber the keyed codes, while its other answers are held as they were."""

import os
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from tqdm import tqdm

from zipsort.arrays import Array, Image
from zipsort.model.classifier import Classifier, softmax
from zipsort.model.reading_model import LINES, TRANSCRIBER, ReadingModel
from zipsort.pictures import load_picture
from zipsort.postal.country import built_in_countries, load_country
from zipsort.stages.by_line.alphabet import ANSWERS, CHARACTERS
from zipsort.stages.by_line.looks import Eye
from zipsort.stages.by_line.stretches import Numbers, Stretch
from zipsort.stages.by_line.transcripts import Transcript
from zipsort.stages.survey import survey
from zipsort.stages.zones import find_zones, whole_lines
from zipsort.vision.tape import FRAME_PX, GAP_PX, STEP_PX, spliced
from zipsort_train.adapt.rehearsal import forgotten_share
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.mail import Mail
from zipsort_train.scoring.labels import Label
from zipsort_train.shipped.examples import clip_rows
from zipsort_train.shipped.harvest import joined
from zipsort_train.transcriber.clips import Clips
from zipsort_train.transcriber.fitting import Course
from zipsort_train.transcriber.loss import Marking, against_teacher
from zipsort_train.transcriber.storing import export_transcriber, in_floats
from zipsort_train.transcriber.targets import ANYTHING, NOTHING, Character, frame_targets

COURSE = Course(steps=200, rate=0.002, decay=0, frames=500)
REHEARSED_PIECES, CHECKED_PIECES = 240, 40
REHEARSED_KINDS = {"numbers": 3, "address": 1}
CALIBRATION_FRAMES = 20_000
# The transcriber is being corrected, so any mark may be any digit.
DOUBT_IN_THE_MODEL = 0.03
MIN_PROBABILITY_A_DIGIT = 0.1
CONTEXT_PX = 32


def adapt_transcriber(model: Path, labels: list[Label], out: Path, seed: int) -> float:
    """Write the new transcriber into the model folder ``out``, if any code can be learnt from.

    Returns:
        The share of ordinary digits that it has forgotten.
    """
    reading = ReadingModel(model)
    old = Classifier(model / LINES / TRANSCRIBER)
    progress = tqdm(labels, desc="finding the lines", disable=None, leave=False)
    found = [_lesson(stretch) for label in progress if (stretch := _aligned(label, reading, old))]
    if not found:
        return 0.0
    inks, targets = zip(*found, strict=True)
    keyed = Clips(spliced(inks), np.concatenate(targets), np.array(list(map(len, targets))))
    first = seed * (REHEARSED_PIECES + CHECKED_PIECES)
    ordinary = _ordinary_clips(reading.digits.script, first, REHEARSED_PIECES)
    unseen = _ordinary_clips(reading.digits.script, first + REHEARSED_PIECES, CHECKED_PIECES)

    def rehearse(chance: Chance, frames: int) -> tuple[Image, Marking]:
        tape, _ = ordinary.draw(chance, frames)
        return tape, partial(against_teacher, teacher.forward(tape)[0])

    sample, _ = ordinary.draw(Chance(seed), CALIBRATION_FRAMES)
    teacher, network = in_floats(old.network, sample), in_floats(old.network, sample)
    course = replace(COURSE, seed=seed, jobs=os.cpu_count() or 1)
    course.fit(network, [keyed.exercise, rehearse, rehearse, rehearse])
    export_transcriber(network, sample, out / LINES / TRANSCRIBER)
    new = Classifier(out / LINES / TRANSCRIBER)
    return forgotten_share(*(_digits_by_frame(each, unseen.tape) for each in (old, new)))


def _digits_by_frame(transcriber: Classifier, tape: Image) -> Array:
    log_odds = transcriber.logits(tape).reshape(-1, len(ANSWERS))[:, : len(CHARACTERS)]
    return softmax(np.pad(log_odds, ((0, 0), (0, 1))))[:, :10]


def _aligned(label: Label, model: ReadingModel, transcriber: Classifier) -> Stretch | None:
    """The marks that spell the keyed code best, or None where none plausibly do."""
    code, text = label.code or "", survey(load_picture(label.path), model.scout)
    country = load_country(label.country)
    zones = [*find_zones(text, country), *whole_lines(text, country)]
    eye = Eye(text.sheet, country, transcriber)
    stretches = [
        stretch
        for look in eye.look_around([(zone, way) for zone in zones for way in zone.ways])
        for stretch in Numbers(_lenient(look.transcript), len(code)).stretches(code)
        if stretch.plausibility > MIN_PROBABILITY_A_DIGIT ** len(code)
    ]
    return max(stretches, key=lambda stretch: stretch.plausibility, default=None)


def _lenient(transcript: Transcript) -> Transcript:
    glyphs = transcript.glyphs * (1 - 10 * DOUBT_IN_THE_MODEL)
    glyphs[:, :10] += DOUBT_IN_THE_MODEL * transcript.presence[:, None]
    return replace(transcript, glyphs=glyphs)


def _lesson(stretch: Stretch) -> tuple[Image, Array]:
    """The code's ink and targets. Only its digits are known, and that no glyph lies between."""
    transcript, marks = stretch.transcript, stretch.marks
    start = max(int(transcript.x[marks[0]] - CONTEXT_PX) // STEP_PX * STEP_PX, 0)
    end = int(transcript.x[marks[-1]] + CONTEXT_PX) // STEP_PX * STEP_PX
    ink, x = transcript.clip.ink[:, start:end], transcript.x[marks] - start
    digits = list(map(Character, stretch.code, x, transcript.width[marks]))
    targets = frame_targets(digits, ink.shape[1] + GAP_PX)
    columns = FRAME_PX * np.arange(len(targets))
    is_plain = transcript.between(marks[:-1], marks[1:]).max(axis=1) < 0.5
    is_known = np.concatenate([[False], is_plain, [False]])[np.searchsorted(x, columns)]
    targets["character"][(targets["character"] == NOTHING) & ~is_known] = ANYTHING
    return ink, targets


def _ordinary_clips(script: str, first_seed: int, pieces: int) -> Clips:
    countries = tuple(code for code in built_in_countries() if load_country(code).model == script)
    mail = Mail(countries, kinds=REHEARSED_KINDS)
    seeds = range(first_seed, first_seed + pieces)
    progress = tqdm(seeds, desc="writing lines", disable=None, leave=False)
    return Clips(**joined([clip_rows(mail.piece(each), Path()) for each in progress]))
