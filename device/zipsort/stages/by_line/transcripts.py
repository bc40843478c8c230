"""Turns the transcriber's answers, frame by frame, into a row of marks for each band."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from zipsort.arrays import Array
from zipsort.model.classifier import Classifier
from zipsort.stages.by_line.alphabet import ANSWERS, CHARACTERS, GLYPHS, SHIFT_UNIT_PX, TRAITS
from zipsort.vision.sheet import Band, Sheet
from zipsort.vision.tape import DIGIT_PX, FRAME_PX, GAP_PX, ROWS, Clip, cut_clip, spliced

FAINTEST_MARK, PLAIN_MARK = 0.01, 0.5  # as probabilities
MIN_ROOM_OF_A_WHOLE_LETTER_IN_HEIGHTS = 0.25  # to the clip's end
MIN_PITCH_IN_WIDTHS = 0.42
MIN_SLOPE_EVIDENCE_IN_HEIGHTS = 1.2


@dataclass(frozen=True, eq=False)
class Transcript:
    """What may be digits or letters in a clip, left to right. Lengths are in the clip's pixels.

    Attributes:
        glyphs: Each mark's probability of each of GLYPHS; what they lack to 1 is "nothing".
        separators: For each of SEPARATORS, -log P(none stands to the left of the mark).
        traits: Each mark's log odds of each of TRAITS.
        x, y, height, width: Of each mark; ``y`` and ``height`` are those of its line.
    """

    clip: Clip
    glyphs: Array
    separators: Array
    traits: Array
    x: Array
    y: Array
    height: Array
    width: Array

    def __len__(self) -> int:
        return len(self.x)

    @cached_property
    def presence(self) -> Array:
        return self.glyphs @ np.ones(len(GLYPHS))

    @cached_property
    def is_digit(self) -> Array:
        probability: Array = self.glyphs[:, :10].sum(axis=1)
        return probability

    @cached_property
    def is_plain(self) -> Array:
        return self.presence > PLAIN_MARK

    @property
    def is_cut_short(self) -> bool:
        """Whether the clip ends before its line does, perhaps in the middle of a letter."""
        ends = self.x + self.width / 2 + MIN_ROOM_OF_A_WHOLE_LETTER_IN_HEIGHTS * self.height
        return bool((ends[self.is_plain] > self.clip.ink.shape[1]).any())

    def between(self, first: Array | int, second: Array | int) -> Array:
        """The probability of each of SEPARATORS between two marks."""
        probability: Array = -np.expm1(-np.abs(self.separators[second] - self.separators[first]))
        return probability

    def gap(self, first: Array | int, second: Array | int) -> Array:
        """The clear width between two marks, in heights of the line."""
        clear = (
            np.abs(self.x[second] - self.x[first]) - (self.width[first] + self.width[second]) / 2
        )
        gap: Array = clear / self.height[first]
        return gap

    def boxes(self, marks: Array) -> Array:
        """Four corners in the picture for each of the marks."""
        middles = np.column_stack([self.x, self.y])[marks, None]
        extents = np.column_stack([self.width, self.height])[marks, None]
        corners = middles + extents / 2 * [(-1, -1), (1, -1), (1, 1), (-1, 1)]
        placed: Array = corners @ self.clip.to_picture[:, :2].T + self.clip.to_picture[:, 2]
        return placed

    def band_of(self, marks: Array) -> Band:
        """The band in the picture that fits the marks."""
        weight = self.presence[marks] / self.presence[marks].sum()
        x, y, height = self.x[marks], self.y[marks], float(weight @ self.height[marks])
        spokes = x - weight @ x
        spread = weight @ spokes**2 + (MIN_SLOPE_EVIDENCE_IN_HEIGHTS * height) ** 2 / len(marks)
        slope = (weight * spokes) @ y / spread
        start, end = x[0] - self.width[marks[0]] / 2, x[-1] + self.width[marks[-1]] / 2
        middle, to_picture = (start + end) / 2, self.clip.to_picture
        centre_x, centre_y = to_picture @ (middle, weight @ y + slope * (middle - weight @ x), 1)
        step, angle = math.hypot(*to_picture[:, 0]), math.atan2(*to_picture[::-1, 0])
        return Band(centre_x, centre_y, angle + slope, step * (end - start), step * height)


def transcribe(sheet: Sheet, bands: Sequence[Band], transcriber: Classifier) -> list[Transcript]:
    if not bands:
        return []
    clips = [cut_clip(sheet, band) for band in bands]
    answers = transcriber.logits(spliced([clip.ink for clip in clips])).reshape(-1, len(ANSWERS))
    return as_transcripts(clips, answers)


def as_transcripts(clips: Sequence[Clip], answers: Array) -> list[Transcript]:
    """From the answers for their spliced tape. Its marks are found in one go, and dealt out."""
    # Most processors take the exponent of several single floats at once, but not of doubles.
    odds = np.exp(np.minimum(answers[:, : len(CHARACTERS)], 50, dtype=np.float32)).astype(float)
    of_glyphs, of_separators = odds[:, : len(GLYPHS)], odds[:, len(GLYPHS) :]
    of_any_glyph, total = of_glyphs @ np.ones(len(GLYPHS)), 1 + odds @ np.ones(len(CHARACTERS))
    inked, separators = np.minimum(of_any_glyph / total, 1 - 1e-9), of_separators / total[:, None]
    frames = np.flatnonzero(inked > FAINTEST_MARK)
    glyphs, rest = (
        of_glyphs[frames] / of_any_glyph[frames, None],
        answers[frames, len(CHARACTERS) :],
    )
    firsts = _first_frames(frames, inked, glyphs.argmax(axis=1), rest[:, -2:].sum(axis=1))
    weight, values = inked[frames, None], np.column_stack([glyphs, rest, frames])
    means = np.add.reduceat(values * weight, firsts) / np.add.reduceat(weight, firsts)
    presence = -np.expm1(np.add.reduceat(np.log1p(-weight), firsts))
    shift, size, width, frame = means[:, len(GLYPHS) + len(TRAITS) :].T
    passed = -np.log1p(-np.minimum(separators, 1 - 1e-6)).cumsum(axis=0)
    height, along = DIGIT_PX * 2 ** size.clip(-2, 2), (frame + 0.5) * FRAME_PX
    starts = np.cumsum([0, *(clip.ink.shape[1] + GAP_PX for clip in clips)])
    bounds = along.searchsorted(starts)
    columns = (
        presence * means[:, : len(GLYPHS)],
        passed[np.rint(frame).astype(int)],
        means[:, len(GLYPHS) :][:, : len(TRAITS)],
        along - 0.5 - np.repeat(starts[:-1], np.diff(bounds)),
        (ROWS - 1) / 2 + SHIFT_UNIT_PX * shift,
        height,
        height * 2 ** width.clip(-3, 2),
    )
    return [
        Transcript(clip, *(column[first:last] for column in columns))
        for clip, (first, last) in zip(clips, pairwise(bounds.tolist()), strict=True)
    ]


def _first_frames(frames: Array, inked: Array, names: Array, log_widths: Array) -> Array:
    """Where in ``frames`` each mark begins. A mark is a hill, or hills too close to be two."""
    padded = np.concatenate([(0, 0), inked])
    earlier, before, here = padded[frames], padded[frames + 1], inked[frames]
    is_valley = (before < here) & (before < 0.5) & (before < earlier)
    is_another = (before > 0.8) & (here > 0.8) & (names != np.roll(names, 1))
    is_foot = (before <= FAINTEST_MARK) | is_valley | is_another
    feet = np.flatnonzero(is_foot)
    peaks = np.lexsort((-here, is_foot.cumsum()))[feet]
    reaches = MIN_PITCH_IN_WIDTHS / 2 * DIGIT_PX / FRAME_PX * 2 ** log_widths[peaks].clip(-3, 2)
    firsts, top_level, top_end = [], 0.0, -math.inf
    hills = np.column_stack([feet, frames[peaks], reaches, here[peaks]])
    for foot, frame, reach, level in hills.tolist():
        if is_apart := frame - reach > top_end:
            firsts.append(foot)
        if is_apart or level > top_level:
            top_level, top_end = level, frame + reach
    return np.array(firsts, int)
