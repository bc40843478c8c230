"""Turns the transcriber's answers, frame by frame, into a row of marks for each band."""

import cmath
import math
from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from operator import attrgetter

import numpy as np

from zipsort.arrays import Array
from zipsort.model.classifier import Classifier
from zipsort.stages.by_line.alphabet import CHARACTERS, GLYPHS, MEASURES, SHIFT_UNIT_PX, TRAITS
from zipsort.stages.by_line.marks import Mark
from zipsort.vision.sheet import Band
from zipsort.vision.tape import DIGIT_PX, FRAME_PX, FRAMES_A_STEP, GAP_PX, ROWS, Clip, spliced

FAINTEST_MARK = 0.01  # as a probability
MIN_PITCH_IN_WIDTHS = 0.42
MIN_SLOPE_EVIDENCE_IN_HEIGHTS = 1.2
_MAX_LOG2_OF_A_MEASURE = 2
# Counted from the end of a frame's answers for the characters.
_TRAITS, _MEASURES = slice(len(TRAITS)), slice(len(TRAITS), len(TRAITS) + len(MEASURES))
_MEANINGS = slice(_MEASURES.stop, None)
# Products with these add up several columns in one go.
_IS_DIGIT = np.array([each.isdigit() for each in GLYPHS], float)
_IS_GLYPH_OR_ANY = np.array([(each in GLYPHS, True) for each in CHARACTERS], float)


@dataclass(frozen=True, eq=False)
class Transcript:
    """The marks of a clip, left to right.

    Attributes:
        glyphs: Each mark's probability of each of GLYPHS; what they lack to 1 is "nothing".
    """

    clip: Clip
    marks: list[Mark]
    glyphs: Array

    def excerpt(self, band: Band) -> "Transcript":
        """As if its clip ended with the band, and were blank before it."""
        start, end = (self.clip.from_picture(point).real for point in (band.start, band.end))
        first, last = (bisect(self.marks, x, key=attrgetter("x")) for x in (start, end))
        clip = Clip(self.clip.ink[:, : math.ceil(end)], self.clip.to_picture)
        return Transcript(clip, self.marks[first:last], self.glyphs[first:last])

    def band_of(self, marks: Sequence[Mark]) -> Band:
        """The band in the picture that fits some of its marks."""
        presence = sum(mark.presence for mark in marks)
        mean = sum(mark.presence * complex(mark.x, mark.y) for mark in marks) / presence
        height = sum(mark.presence * mark.height for mark in marks) / presence
        spread = sum(mark.presence * (mark.x - mean.real) ** 2 for mark in marks)
        spread += presence * (MIN_SLOPE_EVIDENCE_IN_HEIGHTS * height) ** 2 / len(marks)
        slope = sum(mark.presence * (mark.x - mean.real) * mark.y for mark in marks) / spread
        start, end = marks[0].start.real, marks[-1].end.real
        centre = self.clip.in_picture(mean + ((start + end) / 2 - mean.real) * complex(1, slope))
        step, angle = cmath.polar(self.clip.step)
        return Band(centre.real, centre.imag, angle + slope, step * (end - start), step * height)


def transcribe(clips: Sequence[Clip], transcriber: Classifier) -> list[Transcript]:
    if not clips:
        return []
    answers = transcriber.logits(spliced([clip.ink for clip in clips]))
    return as_transcripts(clips, by_frame(answers))


def by_frame(answers: Array) -> Array:
    """From a row for each step of a tape."""
    return answers.reshape(FRAMES_A_STEP * len(answers), -1)


def as_transcripts(clips: Sequence[Clip], answers: Array) -> list[Transcript]:
    """From the answers for their spliced tape. Its marks are found in one go, and dealt out."""
    # Most processors take the exponent of several single floats at once, but not of doubles.
    odds = np.exp(np.minimum(answers[:, : len(CHARACTERS)], 50, dtype=np.float32)).astype(float)
    of_any_glyph, of_anything = (odds @ _IS_GLYPH_OR_ANY).T
    total = 1 + of_anything
    inked = np.minimum(of_any_glyph / total, 1 - 1e-9)
    [frames] = (inked > FAINTEST_MARK).nonzero()
    glyphs = odds[frames, : len(GLYPHS)] / of_any_glyph[frames, None]
    rest, weights = answers[frames, len(CHARACTERS) :], inked[frames, None]
    _, size, width = rest[:, _MEASURES].T
    firsts = _first_frames(frames, inked, glyphs.argmax(axis=1), size + width)
    values = np.concatenate([glyphs, rest, frames[:, None]], axis=1)
    means = np.add.reduceat(values * weights, firsts) / np.add.reduceat(weights, firsts)
    presence = -np.expm1(np.add.reduceat(np.log1p(-weights), firsts))
    glyphs, rest = presence * means[:, : len(GLYPHS)], means[:, len(GLYPHS) : -1]
    (shift, size, width), frame = rest[:, _MEASURES].T, means[:, -1]
    separators = np.minimum(odds[:, len(GLYPHS) :] / total[:, None], 1 - 1e-6)
    passed = -np.log1p(-separators).cumsum(axis=0)[np.rint(frame).astype(int)]
    height, along = DIGIT_PX * _powers_of_two(size, -2), (frame + 0.5) * FRAME_PX
    starts = np.array([0, *accumulate(clip.ink.shape[1] + GAP_PX for clip in clips)])
    bounds = along.searchsorted(starts)
    x = along - 0.5 - starts[:-1].repeat(bounds[1:] - bounds[:-1])
    y, width = (ROWS - 1) / 2 + SHIFT_UNIT_PX * shift, height * _powers_of_two(width, -3)
    columns = x, y, width, height, presence[:, 0], glyphs @ _IS_DIGIT, rest[:, _TRAITS], passed
    marks = list(map(Mark, *(column.tolist() for column in (*columns, rest[:, _MEANINGS]))))
    return [
        Transcript(clip, marks[first:last], glyphs[first:last])
        for clip, (first, last) in zip(clips, pairwise(bounds.tolist()), strict=True)
    ]


def _first_frames(frames: Array, inked: Array, names: Array, log_widths: Array) -> Array:
    """Where in ``frames`` each mark begins. A mark is a hill, or hills too close to be two."""
    padded = np.concatenate([(0, 0), inked])
    earlier, before, here = padded[frames], padded[1:][frames], inked[frames]
    is_foot = (before <= FAINTEST_MARK) | (before < np.minimum(np.minimum(here, earlier), 0.5))
    is_foot[1:] |= (np.minimum(before, here)[1:] > 0.8) & (names[1:] != names[:-1])
    [feet] = is_foot.nonzero()
    peaks = np.lexsort((-here, is_foot.cumsum()))[feet]
    reaches = MIN_PITCH_IN_WIDTHS / 2 * DIGIT_PX / FRAME_PX * _powers_of_two(log_widths[peaks], -3)
    firsts, top_level, top_end = [], 0.0, -math.inf
    hills = (column.tolist() for column in (feet, frames[peaks], reaches, here[peaks]))
    for foot, frame, reach, level in zip(*hills, strict=True):
        if is_apart := frame - reach > top_end:
            firsts.append(foot)
        if is_apart or level > top_level:
            top_level, top_end = level, frame + reach
    return np.array(firsts, int)


def _powers_of_two(exponents: Array, least: float) -> Array:
    powers: Array = np.exp2(np.minimum(np.maximum(exponents, least), _MAX_LOG2_OF_A_MEASURE))
    return powers
