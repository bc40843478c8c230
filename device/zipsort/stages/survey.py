"""Skims all the text: where its lines are, which way is up, and where digits stand."""

import math
from dataclasses import dataclass
from functools import cached_property

from zipsort.model.classifier import Classifier
from zipsort.model.reading_model import Finder
from zipsort.stages.focusing import from_coarse_to_fine
from zipsort.stages.scouting import ScoutedLine, skim
from zipsort.vision.close_crop import framed
from zipsort.vision.lanes import make_lanes
from zipsort.vision.lines import Line
from zipsort.vision.piece import Ground
from zipsort.vision.ribbon import make_ribbon
from zipsort.vision.sheet import Sheet
from zipsort.vision.traces import lines_of_scores, shows_bar_code

MIN_PLAIN_WINDOWS = 3


@dataclass(frozen=True)
class Survey:
    """The text of one picture. Any piece with a bar code is taken for a label."""

    sheet: Sheet
    lines: list[ScoutedLine]
    is_label: bool

    @cached_property
    def ground(self) -> Ground:
        return Ground(self.sheet)

    @cached_property
    def votes(self) -> list[list[float]]:
        """[axis][reversed]: how many windows read in each of the four directions."""
        return [
            [sum(s.votes[way] for s in self.lines if s.line.axis == axis) for way in (0, 1)]
            for axis in (0, 1)
        ]

    @cached_property
    def text(self) -> list[ScoutedLine]:
        """The lines that hold writing and not just marks, longest first."""
        written = [s for s in self.lines if sum(s.votes) > max(1.5, 0.3 * len(s.digits))]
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
        votes = self.votes[0] + self.votes[1]
        axis, reverse = divmod(votes.index(max(votes)), 2)
        angles = [s.line.band.angle for s in self.text if s.line.axis == axis]
        return angles[0] + math.pi * reverse if angles else 0.0

    @cached_property
    def piece(self) -> list[complex]:
        """Points around the paper that the text stands on."""
        lines = self.plain_text or self.text or self.lines
        return self.ground.piece_under([each.line.band.centre for each in lines])

    def piece_with(self, point: complex) -> list[complex]:
        """And around the paper at the point, as the longest lines may stand on another sheet."""
        return self.piece + self.ground.piece_under([point])


def survey_of(sheet: Sheet, finder: Finder) -> Survey:
    lines, has_bar_code = trace(sheet, finder.tracer)
    scouted = skim(make_ribbon(sheet, lines), finder.scout) if lines else []
    return Survey(sheet, scouted, has_bar_code)


def trace(sheet: Sheet, tracer: Classifier) -> tuple[list[Line], bool]:
    """The lines, best first, and whether a bar code shows."""
    lanes = make_lanes(sheet.overview)
    if not lanes:
        return [], False
    lanes, scores = from_coarse_to_fine(lanes, tracer)
    lines = lines_of_scores(sheet, lanes, scores, tracer.network.score_unit)
    return framed(sheet, lines), shows_bar_code(scores)
