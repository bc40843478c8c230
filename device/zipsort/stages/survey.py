"""Skims all the text: where its lines are, which way is up, and where digits stand."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from zipsort.arrays import Array, Image
from zipsort.features.ribbon import DIGIT_PX, STRIDE_PX, window_features
from zipsort.model.classifier import Classifier
from zipsort.vision.blobs import SHARP, SOFT, Blobs, Inking, axes, find_blobs
from zipsort.vision.lines import Line, find_lines
from zipsort.vision.piece import find_piece
from zipsort.vision.polarity import lightness_of_marks
from zipsort.vision.ribbon import Ribbon, make_ribbon
from zipsort.vision.sheet import Sheet

SCOUT_CLASSES = ("nothing", "digits", "text", "digits-reversed", "text-reversed")
WINDOW_IN_HEIGHTS = STRIDE_PX / DIGIT_PX
MIN_BARS_OF_A_LABEL = 10
MAX_BLOBS_TO_SURVEY_AGAIN = 280  # On a crowded label it would double the time, and seldom pay.
MAX_WINDOWS_TO_STEP_BACK = 70  # of text, as in a line or two
MIN_LIGHTNESS_TO_INVERT = 0.0
SURELY_WRITING, MIN_PLAIN_WINDOWS = 0.9, 3
LINES_THAT_SET_THE_SIZE = 6
MAX_HEIGHT_TO_GO_CLOSER_PX = 9  # on the overview
MAX_SHARE_TO_GO_CLOSER, MIN_GAIN_TO_GO_CLOSER = 0.25, 1.4


@dataclass(frozen=True)
class ScoutedLine:
    """A line, with the probabilities of SCOUT_CLASSES in each window along it."""

    line: Line
    windows: Array

    @cached_property
    def places(self) -> Array:
        """Each window's distance along the line from its middle, in picture pixels."""
        count = len(self.windows)
        return (np.arange(count) - (count - 1) / 2) * WINDOW_IN_HEIGHTS * self.line.band.height

    @cached_property
    def digits(self) -> Array:
        probability: Array = self.windows[:, 1] + self.windows[:, 3]
        return probability

    @cached_property
    def votes(self) -> tuple[float, float]:
        """How many windows read forwards, and how many backwards."""
        _, *sums = self.windows.sum(axis=0).tolist()
        return sums[0] + sums[1], sums[2] + sums[3]

    @cached_property
    def plain_windows(self) -> int:
        """How many surely read one way. Clutter gathers votes too, but seldom sure ones."""
        ways = self.windows[:, 1:].reshape(-1, 2, 2).sum(axis=2)
        return int((ways > SURELY_WRITING).sum(axis=0).max())


@dataclass(frozen=True)
class Survey:
    """The text of one picture."""

    sheet: Sheet
    blobs: Blobs
    lines: list[ScoutedLine]

    @cached_property
    def votes(self) -> Array:
        """[axis, reversed]: how many windows read in each of the four directions."""
        votes = np.zeros((2, 2))
        for scouted in self.lines:
            votes[scouted.line.axis] += scouted.votes
        return votes

    @cached_property
    def text(self) -> list[ScoutedLine]:
        """The lines that hold writing and not just marks, longest first."""
        written = [s for s in self.lines if sum(s.votes) > max(1.5, 0.3 * len(s.windows))]
        return sorted(written, key=lambda scouted: -sum(scouted.votes))

    @cached_property
    def plain_text(self) -> list[ScoutedLine]:
        return [s for s in self.text if s.plain_windows >= MIN_PLAIN_WINDOWS]

    @property
    def is_label(self) -> bool:
        return self.blobs.bars >= MIN_BARS_OF_A_LABEL

    @property
    def angle(self) -> float:
        """The direction, in radians, in which most of the text reads."""
        axis, reverse = divmod(int(self.votes.argmax()), 2)
        angles = [s.line.band.angle for s in self.text if s.line.axis == axis]
        return angles[0] + math.pi * reverse if angles else 0.0

    @cached_property
    def piece(self) -> Array:
        """Points around the paper that the text stands on."""
        seeds = np.array(
            [(s.line.band.x, s.line.band.y) for s in self.plain_text or self.text or self.lines]
        )
        return find_piece(self.blobs.paper, self.sheet.scale, seeds)

    @cached_property
    def outline(self) -> Array:
        """Points around the piece and all the plain writing, should some stand apart from it."""
        bands = [s.line.band for s in self.plain_text]
        ends = [
            (band.x, band.y) + way * band.length / 2 * axes(band.angle)[0]
            for band in bands
            for way in (-1, 1)
        ]
        return np.vstack([self.piece, *ends])

    def place_on_piece(self, point: Array, angle: float) -> tuple[Array, Array]:
        """A point's (x, y) as shares of the piece when text at the angle is level, and its size."""
        to_page = axes(angle)
        outline = to_page @ self.piece.T
        low = outline.min(axis=1)
        extent = outline.max(axis=1) - low + 1
        return (to_page @ point - low) / extent, extent


def survey(image: Image, scout: Classifier) -> Survey:
    """Of dark or light writing, whichever there is more of, and of a far piece from closer."""
    first = _survey(Sheet(image), SHARP, scout)
    if lightness_of_marks(first.sheet.overview) > MIN_LIGHTNESS_TO_INVERT:
        inverted = _survey(first.sheet.negative(), SHARP, scout)
        first = max(first, inverted, key=lambda each: sum(s.plain_windows for s in each.lines))
    if _is_far(first):
        return _survey(first.sheet.closer(first.outline), SHARP, scout)
    return first


def further_surveys(first: Survey) -> list[Callable[[Survey, Classifier], Survey]]:
    """The other ways of surveying that are worth a try where the first has shown no code."""
    is_worth_trying = {
        resurvey: len(first.blobs) <= MAX_BLOBS_TO_SURVEY_AGAIN,
        survey_from_afar: first.votes.sum() <= MAX_WINDOWS_TO_STEP_BACK,
    }
    return [again for again, is_worth in is_worth_trying.items() if is_worth]


def resurvey(first: Survey, scout: Classifier) -> Survey:
    """The same picture, seen so that dots run together and patterns fade. It errs otherwise."""
    return _survey(first.sheet, SOFT, scout)


def survey_from_afar(first: Survey, scout: Classifier) -> Survey:
    """For writing so large that its strokes passed for dark paper, or its dots for glyphs."""
    return _survey(first.sheet.from_afar(), SOFT, scout)


def _is_far(first: Survey) -> bool:
    """Whether the writing is small on the overview, and would gain from one of the piece alone."""
    step = first.sheet.scale.step
    if step < MIN_GAIN_TO_GO_CLOSER or not first.text:
        return False
    height = np.median([each.line.band.height for each in first.text[:LINES_THAT_SET_THE_SIZE]])
    return bool(
        height < MAX_HEIGHT_TO_GO_CLOSER_PX * step
        and np.ptp(first.outline, axis=0).prod() < MAX_SHARE_TO_GO_CLOSER * first.sheet.in_view
    )


def _survey(sheet: Sheet, inking: Inking, scout: Classifier) -> Survey:
    blobs = find_blobs(sheet, inking)
    lines = find_lines(blobs, sheet.scale)
    if not lines:
        return Survey(sheet, blobs, [])
    return Survey(sheet, blobs, skim(make_ribbon(sheet, lines), scout))


def skim(ribbon: Ribbon, scout: Classifier) -> list[ScoutedLine]:
    windows = np.split(scout.probabilities(window_features(ribbon.ink)), ribbon.bounds[1:-1])
    return list(map(ScoutedLine, ribbon.lines, windows))
