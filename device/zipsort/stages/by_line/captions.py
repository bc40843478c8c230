"""Peeks at the top of a find's block. However plain a code is, a "From" may stand over it."""

import math
from collections.abc import Iterable
from itertools import pairwise

from zipsort.stages.by_line.context import is_aligned
from zipsort.stages.by_line.finds import Find
from zipsort.stages.by_line.openings import HEADINGS, SAME_LEVEL, Heading, Openings, line_of
from zipsort.stages.evidence import Evidence
from zipsort.stages.paragraphs import MIN_GAP_OF_A_BREAK

MAX_TOPS, MIN_LINES_BETWEEN_HEADINGS = 2, 2
# In heights of the text.
MAX_LEADING, MIN_LENGTH_OF_A_WHOLE_ADDRESS = 4, 18

UNCAPTIONED: Evidence = {f"{kind}_caption": 0.0 for kind in HEADINGS}


def read_caption(find: Find, openings: Openings) -> Evidence:
    """How surely the nearest heading there is of each kind."""
    # A label's fields run into each other, and all its headings are sought in any case.
    if openings.survey.is_label:
        return UNCAPTIONED
    lines = openings.lines(find.place)

    def nearest_heading(starts: list[complex]) -> tuple[complex, Heading] | None:
        read = openings.of([lines[start] for start in starts], find.place)
        near = [(start, each) for start, each in read if -start.imag < each.reach_in(find.place)]
        return next(((start, each.heading) for start, each in near if each.heading), None)

    rows = _rows(filter(is_aligned, lines))
    is_whole_address = not rows and line_of(find.place).heights > MIN_LENGTH_OF_A_WHOLE_ADDRESS
    found = nearest_heading([0j] if is_whole_address else _tops(rows)[:MAX_TOPS])
    if found is None:
        return UNCAPTIONED
    # Two addresses may follow each other without a break.
    between = [row for row in rows if row.imag > found[0].imag][1:-MIN_LINES_BETWEEN_HEADINGS]
    _, (kind, sureness) = nearest_heading(between) or found
    return UNCAPTIONED | {f"{kind}_caption": sureness}


def _rows(starts: Iterable[complex]) -> list[complex]:
    """The leftmost start at each level of the lines that are stacked on the find's, upwards."""
    rows = [0j]
    for start in sorted(starts, key=lambda each: -each.imag):
        leading = rows[-1].imag - start.imag
        if SAME_LEVEL < leading < MAX_LEADING:
            rows.append(start)
        elif abs(leading) < SAME_LEVEL and start.real < rows[-1].real:
            rows[-1] = start
    return rows[1:]


def _tops(rows: list[complex]) -> list[complex]:
    """The highest, and any with a break above it."""
    leadings = [*(lower.imag - upper.imag for lower, upper in pairwise([0j, *rows])), math.inf]
    return [
        row
        for row, (below, above) in zip(rows, pairwise(leadings), strict=True)
        if above > MIN_GAP_OF_A_BREAK * below
    ]
