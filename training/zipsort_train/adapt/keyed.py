"""From keyed pieces to labelled clips of their codes."""

from dataclasses import replace

import numpy as np
from tqdm import tqdm

from zipsort.arrays import Array, Image
from zipsort.model.reading_model import ReadingModel
from zipsort.pictures import load_picture
from zipsort.postal.country import load_country
from zipsort.stages.by_line.alphabet import SHIFT_UNIT_PX, TRAITS
from zipsort.stages.by_line.looks import Eye
from zipsort.stages.by_line.stretches import Numbers, Stretch
from zipsort.stages.by_line.transcripts import Transcript
from zipsort.stages.viewpoints import survey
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
    text = survey(load_picture(label.path), model.finder)
    zones = [*find_zones(text, country), *whole_lines(text, country)]
    assert model.transcriber
    eye = Eye(text.sheet, country, model.transcriber)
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
    digits = list(map(Character, stretch.code, x, transcript.width[marks], _answers(stretch)))
    targets = frame_targets(digits, ink.shape[1] + GAP_PX)
    columns = FRAME_PX * np.arange(len(targets))
    is_plain = transcript.between(marks[:-1], marks[1:]).max(axis=1) < 0.5
    is_known = np.concatenate([[False], is_plain, [False]])[np.searchsorted(x, columns)]
    targets["character"][(targets["character"] == NOTHING) & ~is_known] = ANYTHING
    return ink, targets


def _answers(stretch: Stretch) -> list[tuple[float, ...]]:
    """Each digit's traits are not known, and its measures are taken as they were read."""
    transcript, marks = stretch.transcript, stretch.marks
    shifts = (transcript.y[marks] - (ROWS - 1) / 2) / SHIFT_UNIT_PX
    heights, widths = transcript.height[marks], transcript.width[marks]
    measures = zip(shifts, np.log2(heights / DIGIT_PX), np.log2(widths / heights), strict=True)
    return [(np.nan,) * len(TRAITS) + each for each in measures]
