"""Describes where a code stands: in its line, in its block, on the piece, among its rivals."""

import cmath
import math
from itertools import compress

import numpy as np

from zipsort.arrays import Array
from zipsort.postal.country import Country
from zipsort.stages.appraisal import Place
from zipsort.stages.evidence import Evidence, odds, ratio
from zipsort.stages.other_print import other_print_evidence
from zipsort.stages.paragraphs import paragraph_evidence
from zipsort.stages.survey import NOTHING, WINDOW_IN_HEIGHTS, Survey
from zipsort.stages.zones import distance_to

MAX_LEADING_IN_HEIGHTS = 3.3
MAX_INDENT_IN_HEIGHTS = 2.0
# Stored rankers know this evidence as log2(1 + the number of bars) / 7. These are its usual values.
BARS_OF_A_LABEL, BARS_OF_A_LETTER = 0.74, 0.14


class Setting:
    """The page as it looks when turned so that the code reads left to right."""

    def __init__(self, place: Place, survey: Survey, country: Country) -> None:
        self.place, self.survey, self.country = place, survey, country
        self.scouted, self.reverse = place.zone.scouted, place.reverse
        self.angle = place.angle
        self.turn, corners = cmath.rect(1, -self.angle), place.corners @ (1, 1j)
        self.middle, along = complex(corners.sum()) / 4, (corners * self.turn).real
        self.left, self.right = along.min(), along.max()
        self.height = place.height

    def evidence(self) -> Evidence:
        return self._way_up() | self._line() | self._text() | self._piece() | self._rivals()

    def _way_up(self) -> Evidence:
        votes, way = self.survey.votes, int(self.reverse)
        along, own = votes[self.scouted.line.axis], self.scouted.votes
        return {
            "page_way_up": odds((along[way] + 0.1) / (along.sum() + 0.2)),
            "page_lead": 0.4
            + math.asinh((along[way] - along[1 - way]) / math.sqrt(along.sum() + 1)) / 6,
            "bars": BARS_OF_A_LABEL if self.survey.is_label else BARS_OF_A_LETTER,
            "page_axis": (along.sum() + 0.1) / (votes.sum() + 0.2),
            "line_way_up": odds((own[way] + 0.02) / (sum(own) + 0.04)),
            "text_amount": math.log2(1 + votes.sum()) / 10,
            "as_taken": (1 + math.cos(self.angle)) / 2,
        }

    def _line(self) -> Evidence:
        band, order = self.scouted.line.band, -1 if self.reverse else 1
        places = (band.centre * self.turn).real + self.scouted.places
        digits, written = self.scouted.digits[::order], 1 - self.scouted.windows[::order, NOTHING]
        before, after = (self.left - places) / self.height, (places - self.right) / self.height
        within = (before < 0) & (after < 0)
        inside = digits[within] if within.any() else np.zeros(1)
        evidence = {
            "scout_mean": odds(inside.mean()),
            "scout_least": odds(inside.min()),
            "scout_nothing": 1 - written[within].sum() / len(inside),
            "height_in_line": ratio(self.height, band.height),
            "wants_start": float(self.country.place == "start"),
            "wants_end": float(self.country.place == "end"),
        }
        for side, distance in (("before", before), ("after", after)):
            near, beyond = (distance > 0.1) & (distance < 1.5), distance > 0.1
            evidence |= {
                f"scout_near_{side}": digits[near].sum() / 2.5,
                f"scout_far_{side}": digits[beyond & (distance < 6)].sum() / 10,
                f"line_{side}": math.sqrt(written[beyond].sum() * WINDOW_IN_HEIGHTS / 25),
            }
        return evidence

    def _text(self) -> Evidence:
        """The lines of its block, and those of other blocks."""
        axis = self.scouted.line.axis
        way = int(self.reverse)
        # Text that is plainly upside down belongs to some other sheet.
        others = [
            s
            for s in self.survey.text
            if s.line.axis == axis
            and s is not self.scouted
            and s.votes[1 - way] < 3 * s.votes[way] + 3
        ]
        lines = [self.scouted, *others]
        bands = np.array([(b.x, b.y, b.length, b.height) for b in (s.line.band for s in lines)])
        middles = bands[:, :2] @ (1, 1j) * self.turn
        x, y, heights = middles.real, middles.imag, bands[:, 3]
        left, right = x - bands[:, 2] / 2, x + bands[:, 2] / 2
        mass = np.array([sum(s.votes) for s in lines]) + 1e-3
        above, below = (_stacked(left, right, sign * y, heights) for sign in (-1, 1))
        block = [0, *above, *below]
        outside = np.ones(len(lines), bool)
        outside[block] = False
        size = heights[block] @ mass[block] / mass[block].sum()
        rest = mass * outside
        far = rest * heights / size
        is_lower, is_right = y > y[block].max(), left > left[block].min() + 4 * size
        nearest = np.where((right > self.left) & (left < self.right), y - y[0], 0) / self.height
        return {
            **paragraph_evidence(left, y, heights),
            **other_print_evidence(self.survey, self.middle, list(compress(lines, outside))),
            "lines_above": len(above) / 6,
            "lines_below": len(below) / 6,
            "space_above": -nearest[nearest < -0.5].max(initial=-8) / 8,
            "space_below": nearest[nearest > 0.5].min(initial=8) / 8,
            "indent": (self.left - left[block].min()) / self.height / 20,
            "block_mass": math.sqrt(mass[block].sum() / 200),
            "height_in_block": ratio(self.height, size),
            "block_size": ratio(size, heights @ rest / rest.sum()) if rest.any() else 0.5,
            "larger_text": math.sqrt(rest[heights > 1.1 * size].sum() / 100),
            "smaller_text": math.sqrt(rest[heights < 0.85 * size].sum() / 100),
            "text_lower": math.sqrt(far[is_lower].sum() / 150),
            "text_lower_right": math.sqrt(far[is_lower & is_right].sum() / 150),
            "text_higher": math.sqrt(far[y < y[block].min()].sum() / 150),
            "text_right": math.sqrt(far[is_right].sum() / 150),
            "text_left": math.sqrt(far[right < right[block].max() - 4 * size].sum() / 150),
            "x_in_text": ((self.middle * self.turn).real - left.min()) / (right.max() - left.min()),
            "y_in_text": (y[0] - y.min() + size) / (y.max() - y.min() + 2 * size),
            "wants_first": float(self.country.line == "first"),
            "wants_last": float(self.country.line == "last"),
        }

    def _piece(self) -> Evidence:
        corners, sheet = self.place.corners, self.survey.sheet
        place, extent = self.survey.place_on_piece(self.middle, self.angle)
        to_edge = min(corners.min(), (np.array([sheet.width, sheet.height]) - corners).min())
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

    def _rivals(self) -> Evidence:
        """How like a code the best other run of digits is, in each relation to this one."""
        zone = self.place.zone
        names = "near_lower", "lower", "near_higher", "higher", "beside", "larger", "smaller"
        evidence = {f"rival_{name}": 0.0 for name in names}
        for run in zone.rivals:
            if run.scouted.line.axis == self.scouted.line.axis:
                apart = (run.centre - self.middle) * self.turn / self.height
                across, down = apart.real, apart.imag
                size, is_near = (
                    run.scouted.line.band.height / self.scouted.line.band.height,
                    abs(down) < 6 and abs(across) < 15,
                )
                level = (
                    "beside"
                    if abs(down) < 0.8
                    else "near_" * is_near + ("lower" if down > 0 else "higher")
                )
                sizes = ["larger"] if size > 1.08 else ["smaller"] if size < 0.92 else []
                for name in (level, *sizes):
                    evidence[f"rival_{name}"] = max(evidence[f"rival_{name}"], run.likeness)
        return evidence | {"likeness": zone.run.likeness}


def _stacked(left: Array, right: Array, level: Array, heights: Array) -> list[int]:
    """The lines that follow line 0, one after another, as ``level`` grows."""
    stack, last, start, end = [], 0, left[0], right[0]
    for line in np.argsort(level).tolist():
        size = max(heights[line], heights[last])
        leading, slack = (level[line] - level[last]) / size, MAX_INDENT_IN_HEIGHTS * size
        overlaps = left[line] < end + slack and right[line] > start - slack
        is_alike = size < 2.2 * min(heights[line], heights[last])
        if 0.6 < leading < MAX_LEADING_IN_HEIGHTS and overlaps and is_alike:
            stack.append(line)
            last, start, end = line, min(start, left[line]), max(end, right[line])
    return stack
