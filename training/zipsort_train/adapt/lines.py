"""Teaches the networks in ``lines`` the keyed codes, while their other answers are held."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
from tqdm import tqdm

from zipsort.arrays import Array, Image
from zipsort.model.classifier import Classifier, find_model, softmax
from zipsort.model.reading_model import LINES, ReadingModel
from zipsort.postal.country import built_in_countries, load_country
from zipsort.stages.by_line.alphabet import CHARACTERS
from zipsort.stages.by_line.transcripts import by_frame
from zipsort_train.adapt.keyed import keyed_clips
from zipsort_train.adapt.rehearsal import forgotten_share
from zipsort_train.convnet.fitting import Course, Marking, Source
from zipsort_train.convnet.network import Design
from zipsort_train.convnet.storing import export_convnet, in_floats
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.mail import Mail
from zipsort_train.proofreader import loss as proofreader_loss
from zipsort_train.proofreader.design import PROOFREADER_DESIGN
from zipsort_train.proofreader.gallery import Gallery
from zipsort_train.scoring.labels import Label
from zipsort_train.shipped.examples import clip_rows
from zipsort_train.shipped.harvest import joined
from zipsort_train.transcriber import loss as transcriber_loss
from zipsort_train.transcriber.clips import Clips
from zipsort_train.transcriber.design import TRANSCRIBER_DESIGN

TRANSCRIBER_COURSE = Course(steps=200, size=500, rate=0.002, decay=0)
PROOFREADER_COURSE = Course(steps=200, size=24, rate=0.002, decay=0)
REHEARSED_PIECES, CHECKED_PIECES = 240, 40
REHEARSED_KINDS = {"numbers": 3, "address": 1}
LOTS_TO_CALIBRATE_ON = 40


def adapt_lines(model: Path, labels: list[Label], out: Path, seed: int) -> float:
    """Write the new networks into the model folder ``out``, if any code can be learnt from.

    Returns:
        The greatest share of ordinary digits that one of them has forgotten.
    """
    old = ReadingModel(model)
    assert old.transcriber
    keyed = keyed_clips(labels, old)
    if keyed is None:
        return 0.0
    first = seed * (REHEARSED_PIECES + CHECKED_PIECES)
    ordinary = _ordinary_clips(old.digits.script, first, REHEARSED_PIECES)
    unseen = _ordinary_clips(old.digits.script, first + REHEARSED_PIECES, CHECKED_PIECES)

    pupil = _Pupil(old.transcriber, TRANSCRIBER_DESIGN, transcriber_loss.against_teacher)
    new = pupil.taught(keyed.exercise, ordinary.exercise, TRANSCRIBER_COURSE, out, seed)
    forgotten = forgotten_share(*(_digits_by_frame(each, unseen.tape) for each in (pupil.old, new)))
    if old.proofreader and (portraits := Gallery(keyed)):
        pupil = _Pupil(old.proofreader, PROOFREADER_DESIGN, proofreader_loss.against_teacher)
        new = pupil.taught(
            portraits.exercise, Gallery(ordinary).exercise, PROOFREADER_COURSE, out, seed
        )
        others = Gallery(unseen)
        ink = others.draw(Chance(seed), len(others))
        answers = (softmax(each.logits(ink)[:, :10]) for each in (pupil.old, new))
        forgotten = max(forgotten, forgotten_share(*answers))
    return forgotten


@dataclass(frozen=True)
class _Pupil:
    """A stored network, and the way to mark its answers against those that it gave before."""

    old: Classifier
    design: Design
    against_teacher: Callable[[Array, Array], tuple[float, Array]]

    def taught(
        self, keyed: Source, ordinary: Source, course: Course, out: Path, seed: int
    ) -> Classifier:
        sample, _ = ordinary(Chance(seed), LOTS_TO_CALIBRATE_ON * course.size)
        teacher, network = (in_floats(self.old.network, sample) for _ in range(2))

        def rehearse(chance: Chance, size: int) -> tuple[Image, Marking]:
            ink, _ = ordinary(chance, size)
            return ink, partial(self.against_teacher, teacher.forward(ink)[0])

        course = replace(course, seed=seed, jobs=os.cpu_count() or 1)
        course.fit(network, [keyed, rehearse, rehearse, rehearse])
        folder = out / LINES / self.old.folder.name
        design = replace(self.design, outputs=self.old.classes, script=self.old.network.script)
        export_convnet(network, design, sample, folder)
        return Classifier(folder)


def _digits_by_frame(transcriber: Classifier, tape: Image) -> Array:
    log_odds = by_frame(transcriber.logits(tape))[:, : len(CHARACTERS)]
    return softmax(np.pad(log_odds, ((0, 0), (0, 1))))[:, :10]


def _ordinary_clips(script: str, first_seed: int, pieces: int) -> Clips:
    countries = tuple(code for code in built_in_countries() if load_country(code).model == script)
    mail = Mail(countries, kinds=REHEARSED_KINDS)
    seeds = range(first_seed, first_seed + pieces)
    progress = tqdm(seeds, desc="writing lines", disable=None, leave=False)
    return Clips(**joined([clip_rows(mail.piece(each), find_model(script)) for each in progress]))
