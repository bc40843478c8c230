"""Skims all the text: where its lines are, which way is up, and where digits stand."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, starmap

import cv2
import numpy as np

from zipsort.arrays import Array, Image, Pair, as_pairs
from zipsort.features.ribbon import DIGIT_PX, ROWS, STRIDE_PX, window_features
from zipsort.model.classifier import Classifier, softmax
from zipsort.model.reading_model import Finder
from zipsort.vision.close_crop import framed
from zipsort.vision.lanes import make_lanes
from zipsort.vision.lines import Line
from zipsort.vision.piece import find_piece
from zipsort.vision.ribbon import Ribbon, make_ribbon
from zipsort.vision.sheet import Sheet, bare_paper
from zipsort.vision.traces import lines_of_scores, shows_bar_code

SCOUT_CLASSES = ("nothing", "digits", "text", "digits-reversed", "text-reversed")
NOTHING, DIGITS, TEXT, DIGITS_REVERSED, TEXT_REVERSED = range(len(SCOUT_CLASSES))
WINDOW_IN_HEIGHTS = STRIDE_PX / DIGIT_PX
SURELY_WRITING, MIN_PLAIN_WINDOWS = 0.9, 3
_READS = np.zeros((len(SCOUT_CLASSES), 2))
_READS[[DIGITS, TEXT], 0] = _READS[[DIGITS_REVERSED, TEXT_REVERSED], 1] = 1


@dataclass(frozen=True)
class ScoutedLine:
    """A line, and what the scout says of each window along it.

    Attributes:
        windows: The probabilities of SCOUT_CLASSES.
        counts: How many digits stand there, if it shows digits at all.
    """

    line: Line
    windows: Array
    counts: Array | None

    @cached_property
    def places(self) -> Array:
        """Each window's distance along the line from its middle, in picture pixels."""
        count = len(self.windows)
        return (np.arange(count) - (count - 1) / 2) * WINDOW_IN_HEIGHTS * self.line.band.height

    @cached_property
    def digits(self) -> Array:
        probability: Array = self.windows[:, DIGITS] + self.windows[:, DIGITS_REVERSED]
        return probability

    @cached_property
    def digit_windows(self) -> float:
        return float(self.digits.sum())

    @cached_property
    def votes(self) -> tuple[float, float]:
        """How many windows read forwards, and how many backwards."""
        forwards, backwards = self._ways.sum(axis=0).tolist()
        return forwards, backwards

    def letters_at_start(self, windows: int, reverse: bool) -> float:
        """How many of its first windows show text that is no digits, read that way."""
        start = np.s_[-windows:, TEXT_REVERSED] if reverse else np.s_[:windows, TEXT]
        return float(self.windows[start].sum())

    @cached_property
    def plain_windows(self) -> int:
        """How many surely read one way. Clutter gathers votes too, but seldom sure ones."""
        return int((self._ways > SURELY_WRITING).sum(axis=0).max())

    @cached_property
    def _ways(self) -> Array:
        """[window, reversed]: the probability that it shows writing."""
        ways: Array = self.windows @ _READS
        return ways


@dataclass(frozen=True)
class Survey:
    """The text of one picture. Any piece with a bar code is taken for a label."""

    sheet: Sheet
    lines: list[ScoutedLine]
    is_label: bool

    @cached_property
    def paper(self) -> Image:
        return bare_paper(self.sheet.overview)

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

    @cached_property
    def plain_windows(self) -> int:
        return sum(each.plain_windows for each in self.lines)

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
        return find_piece(self.paper, self.sheet.scale, seeds)

    def paper_at(self, points: list[complex]) -> list[int]:
        """Its grey level at points of the picture."""
        x, y = self.sheet.scale.on_overview(as_pairs(np.array(points))).astype(int).T
        rows, columns = self.paper.shape
        levels: list[int] = self.paper[y.clip(0, rows - 1), x.clip(0, columns - 1)].tolist()
        return levels

    def place_on_piece(self, point: complex, angle: float) -> tuple[Pair, Pair]:
        """A point's (x, y) as shares of the piece when text at the angle is level, and its size."""
        to_page = cmath.rect(1, -angle)
        spokes = [(complex(x, y) - point) * to_page for x, y in self.piece.tolist()]
        across, down = [each.real for each in spokes], [each.imag for each in spokes]
        left, top = min(across), min(down)
        width, height = max(across) - left + 1, max(down) - top + 1
        return (-left / width, -top / height), (width, height)


def survey_of(sheet: Sheet, finder: Finder) -> Survey:
    lines, has_bar_code = trace(sheet, finder.tracer)
    scouted = skim(make_ribbon(sheet, lines), finder.scout) if lines else []
    return Survey(sheet, scouted, has_bar_code)


def trace(sheet: Sheet, tracer: Classifier) -> tuple[list[Line], bool]:
    """The lines, best first, and whether a bar code shows."""
    lanes = make_lanes(sheet.overview)
    if not len(lanes.ink):
        return [], False
    scores = lanes.answers(tracer.scores)
    lines = lines_of_scores(sheet, lanes, scores, tracer.network.score_unit)
    return framed(sheet, lines), shows_bar_code(scores)


def skim(ribbon: Ribbon, scout: Classifier) -> list[ScoutedLine]:
    lines = zip(ribbon.lines, starmap(slice, pairwise(ribbon.bounds)), strict=True)
    if scout.network.inputs != ROWS:  # An older model's: a perceptron, which does not count.
        windows = scout.probabilities(window_features(ribbon.ink))
        return [ScoutedLine(line, windows[own], None) for line, own in lines]
    answers = scout.logits(cv2.transpose(ribbon.ink))
    windows, counts = softmax(answers[:, :-1]), answers[:, -1]
    return [ScoutedLine(line, windows[own], counts[own]) for line, own in lines]
