"""Describes where a code stands: in its line, in its block and on the piece."""

import cmath
import math
from operator import add
from statistics import fmean

from zipsort.postal.country import Country
from zipsort.stages.appraisal import Place
from zipsort.stages.blocks import block_evidence
from zipsort.stages.evidence import Evidence, odds, ratio
from zipsort.stages.own_paper import own_paper_evidence
from zipsort.stages.scouting import WINDOW_IN_HEIGHTS
from zipsort.stages.survey import Survey
from zipsort.stages.zones import distance_to
from zipsort.vision.piece import place_within

# Stored rankers know this evidence as log2(1 + the number of bars) / 7. These are its usual values.
BARS_OF_A_LABEL, BARS_OF_A_LETTER = 0.74, 0.14


class Setting:
    """The page as it looks when turned so that the code reads left to right."""

    def __init__(self, place: Place, survey: Survey, country: Country) -> None:
        self.place, self.survey, self.country = place, survey, country
        self.scouted, self.reverse = place.zone.scouted, place.reverse
        self.angle = place.angle
        self.turn, self.middle = cmath.rect(1, -self.angle), place.middle
        self.left, self.right = place.sides
        self.height = place.height

    def evidence(self) -> Evidence:
        paper = self.survey.ground.piece_under([self.middle])
        return {
            **self._way_up(),
            **self._line(),
            **block_evidence(self.place, self.survey),
            **self._piece(self.survey.piece + paper),
            **own_paper_evidence(self.place, paper, self.survey),
            "likeness": self.place.zone.run.likeness,
            "wants_start": self.country.place == "start",
            "wants_end": self.country.place == "end",
            "wants_first": self.country.line == "first",
            "wants_last": self.country.line == "last",
        }

    def _way_up(self) -> Evidence:
        votes, way = self.survey.votes, int(self.reverse)
        along, own, total = votes[self.scouted.line.axis], self.scouted.votes, sum(map(sum, votes))
        return {
            "page_way_up": odds((along[way] + 0.1) / (sum(along) + 0.2)),
            "page_lead": 0.4
            + math.asinh((along[way] - along[1 - way]) / math.sqrt(sum(along) + 1)) / 6,
            "bars": BARS_OF_A_LABEL if self.survey.is_label else BARS_OF_A_LETTER,
            "page_axis": (sum(along) + 0.1) / (total + 0.2),
            "line_way_up": odds((own[way] + 0.02) / (sum(own) + 0.04)),
            "text_amount": math.log2(1 + total) / 10,
            "as_taken": (1 + math.cos(self.angle)) / 2,
        }

    def _line(self) -> Evidence:
        band, order = self.scouted.line.band, -1 if self.reverse else 1
        digits = self.scouted.digits[::order]
        written = list(map(add, *self.scouted.writing))[::order]
        first = (band.centre * self.turn).real + self.scouted.place_of(0)

        def windows_before(side: float, heights: float = 0) -> int:
            """How many lie left of a place that is so many heights to the right of the side."""
            windows = (side + heights * self.height - first) / (WINDOW_IN_HEIGHTS * band.height)
            return max(math.ceil(windows), 0)

        within = slice(windows_before(self.left), windows_before(self.right))
        inside = digits[within] or [0]
        far, near, start = (windows_before(self.left, -each) for each in (6, 1.5, 0.1))
        end, past_near, past_far = (windows_before(self.right, each) for each in (0.1, 1.5, 6))
        return {
            "scout_mean": odds(fmean(inside)),
            "scout_least": odds(min(inside)),
            "scout_nothing": 1 - sum(written[within]) / len(inside),
            "height_in_line": ratio(self.height, band.height),
            "scout_near_before": sum(digits[near:start]) / 2.5,
            "scout_near_after": sum(digits[end:past_near]) / 2.5,
            "scout_far_before": sum(digits[far:start]) / 10,
            "scout_far_after": sum(digits[end:past_far]) / 10,
            "line_before": math.sqrt(sum(written[:start]) * WINDOW_IN_HEIGHTS / 25),
            "line_after": math.sqrt(sum(written[end:]) * WINDOW_IN_HEIGHTS / 25),
        }

    def _piece(self, outline: list[complex]) -> Evidence:
        sheet = self.survey.sheet
        place, extent = place_within(outline, self.middle, self.angle)
        to_edge = min(map(sheet.room_around, self.place.points))
        return {
            "x_on_piece": place[0],
            "y_on_piece": place[1],
            "piece_shape": ratio(*extent),
            "piece_height": math.log2(extent[1] / self.height + 1e-3) / 7,
            "piece_width": math.log2(extent[0] / (self.right - self.left) + 1e-3) / 5,
            "piece_of_picture": math.prod(extent) / sheet.in_view,
            "to_edge": (to_edge / self.height + 0.3) / 2,
            "off_destination": 0.3 + 1.4 * distance_to(self.country.destination, place),
            "off_sender": 0.3 + 1.4 * distance_to(self.country.sender, place),
            "off_boxes": 0.3 + 1.4 * distance_to(self.country.boxes, place),
            "sender_is_low": float(self.country.sender[1] > 0.5),
        }
