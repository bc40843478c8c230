"""Seeks "To" and "From" all over a piece. One that heads another block speaks of this one too."""

from collections.abc import Mapping, Sequence

from zipsort.stages.by_line.context import is_aligned
from zipsort.stages.by_line.finds import Find
from zipsort.stages.by_line.openings import HEADINGS, SAME_LEVEL, Openings, line_of
from zipsort.stages.evidence import Evidence

MAX_LINES = 30
MIN_PLAUSIBILITY_OF_A_RIVAL = 0.3
MAX_DROP_IN_HEIGHTS = 20  # from a heading to a code beneath it
CENTRING_IN_HEIGHTS = 9  # A form may centre a heading over its field.

ARE_SOUGHT = "headings_sought"
UNSOUGHT: Evidence = {ARE_SOUGHT: 0.0} | {
    f"{kind}_{whose}": 0.0 for kind in HEADINGS for whose in ("own", "of_rival", "vacant")
}


def seek_headings(find: Find, finds: Sequence[Find], openings: Openings) -> Evidence:
    """The evidence named in UNSOUGHT. A heading belongs to the first code beneath it, if any."""
    lines = openings.around(find.place, lambda _: True, MAX_LINES) + openings.on_banners(find.place)
    headings = {start: opening.heading for start, opening in lines if opening.heading}
    reaches = {
        start: min(opening.reach_in(find.place), MAX_DROP_IN_HEIGHTS)
        for start, opening in lines
        if opening.heading
    }
    spots = [
        (*_spots(each, find, openings), "own" if each.code == find.code else "of_rival")
        for each in finds
        if each.code == find.code or each.plausibility > MIN_PLAUSIBILITY_OF_A_RIVAL
    ]
    owners: dict[complex | None, str] = {}
    for line, code, whose in sorted(spots, key=lambda each: each[0].imag):
        # A line may have begun in the column to the left, so the code's own start counts next.
        over = _over(line, reaches) or _over(code, reaches)
        over = over or _over(code + CENTRING_IN_HEIGHTS, reaches)
        owners.setdefault(max(over, key=lambda start: start.imag, default=None), whose)
    evidence = UNSOUGHT | {ARE_SOUGHT: 1}
    for start, (kind, sureness) in headings.items():
        name = f"{kind}_{owners.get(start, 'vacant')}"
        evidence[name] = max(evidence[name], sureness)
    return evidence


def _spots(one: Find, seen_from: Find, openings: Openings) -> tuple[complex, complex]:
    """Where its line and its code start, both as far down as the code."""
    starts = openings.start_of(line_of(one.place)), one.stretch.ends[openings.leftwards]
    line, code = openings.offsets(starts, seen_from.place)
    return complex(line.real, code.imag), code


def _over(spot: complex, reaches: Mapping[complex, float]) -> list[complex]:
    """The starts of the headings that reach down to the spot."""
    return [
        start
        for start, reach in reaches.items()
        if is_aligned(start - spot) and -reach < (start - spot).imag < SAME_LEVEL
    ]
