"""Skims all the text: where its lines are, which way is up, and where digits stand."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from zipsort.arrays import Array, Image
from zipsort.features.ribbon import DIGIT_PX, STRIDE_PX, window_features
from zipsort.model.classifier import Classifier
from zipsort.postal.country import Country
from zipsort.vision.blobs import find_blobs
from zipsort.vision.lines import Line, find_lines
from zipsort.vision.piece import find_piece
from zipsort.vision.ribbon import make_ribbon
from zipsort.vision.sheet import Band, Sheet

SCOUT_CLASSES = ("nothing", "digits", "text", "digits-reversed", "text-reversed")
WINDOW_IN_HEIGHTS = STRIDE_PX / DIGIT_PX
DIGIT_PITCH_IN_HEIGHTS = 0.75
MIN_DIGIT_PROBABILITY = 0.15
MAX_GAP_IN_WINDOWS = 3
MIN_SHARE_OF_A_CODE = 0.25
MIN_SHARE_OF_VOTES = 0.2
FEW_WINDOWS = 25
MAX_ZONES = 6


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


@dataclass(frozen=True)
class Zone:
    """A stretch of a line that deserves a close look, and the ways up to try (True: reversed)."""

    scouted: ScoutedLine
    band: Band
    ways: tuple[bool, ...]
    promise: float


@dataclass(frozen=True)
class Survey:
    """The text of one picture."""

    sheet: Sheet
    paper: Image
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

    @property
    def angle(self) -> float:
        """The direction, in radians, in which most of the text reads."""
        axis, reverse = divmod(int(self.votes.argmax()), 2)
        angles = [s.line.band.angle for s in self.text if s.line.axis == axis]
        return angles[0] + math.pi * reverse if angles else 0.0

    @cached_property
    def piece(self) -> Array:
        """Points around the paper that the text stands on."""
        seeds = np.array([(s.line.band.x, s.line.band.y) for s in self.text or self.lines])
        return find_piece(self.paper, self.sheet.overview_step, seeds)

    def zones(self, country: Country) -> list[Zone]:
        """The most promising stretches of digits."""
        runs = [(scouted, *run) for scouted in self.lines for run in _digit_runs(scouted, country)]
        if len(self.lines) == 1 and len(self.lines[0].windows) < FEW_WINDOWS * country.digits / 5:
            half = self.lines[0].line.band.length / 2
            runs = [(self.lines[0], -half, half, 1.0)]
        runs.sort(key=lambda run: -run[3])
        return [
            Zone(scouted, scouted.line.part(start, end), self._ways(scouted), promise)
            for scouted, start, end, promise in runs[:MAX_ZONES]
        ]

    def _ways(self, scouted: ScoutedLine) -> tuple[bool, ...]:
        votes = self.votes[scouted.line.axis]
        # With little text to go by, the way the picture was taken deserves a try as well.
        as_taken = math.cos(scouted.line.band.angle) < 0
        return tuple(
            reverse
            for reverse in (False, True)
            if votes[int(reverse)] >= MIN_SHARE_OF_VOTES * votes.sum()
            or (votes.sum() < FEW_WINDOWS and reverse == as_taken)
        )


def survey(image: Image, scout: Classifier) -> Survey:
    sheet = Sheet(image)
    blobs = find_blobs(sheet)
    lines = find_lines(blobs, sheet.overview_step)
    if not lines:
        return Survey(sheet, blobs.paper, [])
    ribbon = make_ribbon(sheet, lines)
    windows = np.split(scout.probabilities(window_features(ribbon.ink)), ribbon.bounds[1:-1])
    return Survey(sheet, blobs.paper, list(map(ScoutedLine, ribbon.lines, windows)))


def _digit_runs(scouted: ScoutedLine, country: Country) -> list[tuple[float, float, float]]:
    """The start, end and promise of each stretch with about enough digits for a code."""
    band = scouted.line.band
    code_windows = country.digits * DIGIT_PITCH_IN_HEIGHTS / WINDOW_IN_HEIGHTS
    longest = code_windows * (1.8 + country.extension / country.digits)
    found = np.flatnonzero(scouted.digits > MIN_DIGIT_PROBABILITY)
    if len(found) < MIN_SHARE_OF_A_CODE * code_windows:
        return []
    is_short = len(scouted.digits) < 2 * code_windows + 3
    gaps = [] if is_short else np.flatnonzero(np.diff(found) > MAX_GAP_IN_WINDOWS + 1) + 1
    runs = []
    for run in np.split(found, gaps):
        mass = float(scouted.digits[run].sum())
        if MIN_SHARE_OF_A_CODE * code_windows < mass < 2.5 * longest:
            # Where too few digits were seen, the rest may stand on either side.
            reach = max(code_windows - (run[-1] - run[0]), 0.3) * WINDOW_IN_HEIGHTS * band.height
            first, last = scouted.places[run[[0, -1]]]
            start, end = scouted.line.word_around(first - reach, last + reach)
            start, end = max(start, -band.length / 2), min(end, band.length / 2)
            promise = min(mass / code_windows, 1, longest / mass) * (mass / len(run)) ** 0.5
            if end > start:
                runs.append((start, end, promise))
    return runs
