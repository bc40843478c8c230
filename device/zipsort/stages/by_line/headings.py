"""Seeks "To" and "From" all over a piece. One that heads another block speaks of this one too."""

from collections.abc import Sequence

from zipsort.stages.by_line.context import SAME_LEVEL, is_aligned
from zipsort.stages.by_line.finds import Find
from zipsort.stages.by_line.openings import HEADINGS, Openings, line_of, offset
from zipsort.stages.evidence import Evidence

MAX_LINES = 30
MIN_PLAUSIBILITY_OF_A_RIVAL = 0.3
MAX_DROP_IN_HEIGHTS = 20  # from a heading to a code beneath it

ARE_SOUGHT = "headings_sought"
UNSOUGHT: Evidence = {ARE_SOUGHT: 0.0} | {
    f"{kind}_{whose}": 0.0 for kind in HEADINGS for whose in ("own", "of_rival", "vacant")
}


def seek_headings(find: Find, finds: Sequence[Find], openings: Openings) -> Evidence:
    """The evidence named in UNSOUGHT. A heading belongs to the first code beneath it, if any."""
    lines = openings.around(find.place, lambda _: True, MAX_LINES) + openings.on_banners(find.place)
    headings = {start: opening.heading for start, opening in lines if opening.heading}
    spots = [
        (_spot(each, find), "own" if each.code == find.code else "of_rival")
        for each in finds
        if each.code == find.code or each.plausibility > MIN_PLAUSIBILITY_OF_A_RIVAL
    ]
    owners: dict[complex | None, str] = {}
    for spot, whose in sorted(spots, key=lambda each: each[0].imag):
        over = [start for start in headings if _is_over(start - spot)]
        owners.setdefault(max(over, key=lambda start: start.imag, default=None), whose)
    evidence = UNSOUGHT | {ARE_SOUGHT: 1}
    for start, (kind, sureness) in headings.items():
        name = f"{kind}_{owners.get(start, 'vacant')}"
        evidence[name] = max(evidence[name], sureness)
    return evidence


def _spot(one: Find, seen_from: Find) -> complex:
    """As far along as its line's start, and as far down as its code."""
    points = line_of(one.place).start, one.stretch.ends[0]
    line, code = (offset(point, seen_from.place) for point in points)
    return complex(line.real, code.imag)


def _is_over(start: complex) -> bool:
    return is_aligned(start) and -MAX_DROP_IN_HEIGHTS < start.imag < SAME_LEVEL
