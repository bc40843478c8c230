"""Peeks at the top of a find's block. However plain a code is, a "From" may stand over it."""

import math
from collections.abc import Iterable
from itertools import pairwise

from zipsort.stages.by_line.context import SAME_LEVEL, is_aligned
from zipsort.stages.by_line.finds import Find
from zipsort.stages.by_line.openings import HEADINGS, Openings, line_of
from zipsort.stages.evidence import Evidence
from zipsort.stages.paragraphs import MIN_GAP_OF_A_BREAK

MAX_TOPS = 2
MIN_PLAUSIBILITY_TO_PEEK = 0.15
# In heights of the text.
MAX_LEADING, MIN_LENGTH_OF_A_WHOLE_ADDRESS = 4, 18

UNCAPTIONED: Evidence = {f"{kind}_caption": 0.0 for kind in HEADINGS}


def read_caption(find: Find, openings: Openings) -> Evidence:
    """How surely the nearest heading there is of each kind."""
    # A label's fields run into each other, and all its headings are sought in any case.
    if openings.survey.is_label or find.plausibility < MIN_PLAUSIBILITY_TO_PEEK:
        return UNCAPTIONED
    tops = _tops(filter(is_aligned, openings.starts(find.place).values()))
    if not tops and line_of(find.place).heights > MIN_LENGTH_OF_A_WHOLE_ADDRESS:
        tops = [0j]
    for _, opening in openings.around(find.place, tops.__contains__, MAX_TOPS):
        if opening.heading:
            return UNCAPTIONED | {f"{opening.heading.kind}_caption": opening.heading.sureness}
    return UNCAPTIONED


def _tops(starts: Iterable[complex]) -> list[complex]:
    """Of the lines stacked on the find's, the highest, and any with a break above it."""
    rows = [0j]
    for start in sorted(starts, key=lambda each: -each.imag):
        leading = rows[-1].imag - start.imag
        if SAME_LEVEL < leading < MAX_LEADING:
            rows.append(start)
        elif abs(leading) < SAME_LEVEL and start.real < rows[-1].real:
            rows[-1] = start
    leadings = [*(lower.imag - upper.imag for lower, upper in pairwise(rows)), math.inf]
    return [
        row
        for row, (below, above) in zip(rows[1:], pairwise(leadings), strict=True)
        if above > MIN_GAP_OF_A_BREAK * below
    ]
