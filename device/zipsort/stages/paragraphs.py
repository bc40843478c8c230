"""Tells whether a line belongs to something shaped like an address, and whether others do."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from zipsort.stages.evidence import Evidence, ratio

# Lengths are in heights of the text.
MAX_RAGGEDNESS, MIN_LEADING, MAX_LEADING = 0.9, 0.9, 2.9
MAX_HEIGHT_RATIO = 1.6
MIN_GAP_OF_A_BREAK = 1.3  # in the gaps beside it
MIN_LINES_OF_AN_ADDRESS = 3


class Row(NamedTuple):
    """A line on the upright page, in pixels. ``mass`` counts the windows that show writing."""

    y: float
    left: float
    right: float
    height: float
    mass: float


def paragraph_evidence(own: Row, others: Sequence[Row]) -> Evidence:
    paragraphs = _paragraphs(sorted([own, *others]))
    flush = next(each for each in paragraphs if own in each)
    addresses = [
        (fmean([row.y for row in each]) > own.y, fmean([row.height for row in each]))
        for each in paragraphs
        if each is not flush and len(each) >= MIN_LINES_OF_AN_ADDRESS
    ]
    evidence = {
        "flush_above": sum(row.y < own.y for row in flush) / 6,
        "flush_below": sum(row.y > own.y for row in flush) / 6,
        "paragraphs": len(addresses) / 4,
    }
    for side, is_lower in (("lower", True), ("higher", False)):
        largest = max((size for lower, size in addresses if lower == is_lower), default=0)
        evidence[f"paragraph_{side}"] = ratio(largest, fmean([row.height for row in flush]))
    return evidence


def _paragraphs(rows: list[Row]) -> list[list[Row]]:
    """Like rows that stand flush, up to a gap that is clearly wider than those before and after.

    The rows come from the top down.
    """
    above = [_flush_above(at, rows) for at in range(len(rows))]
    gaps = [row.y - rows[upper].y for row, upper in zip(rows, above, strict=True)]
    gaps_after = [0.0] * len(rows)
    for upper, gap in zip(above, gaps, strict=True):
        gaps_after[upper] = max(gaps_after[upper], gap)
    tops: list[int] = []
    paragraphs = defaultdict(list)
    for at, upper in enumerate(above):
        beside = gaps[upper], gaps_after[at]
        stands_apart = min(beside) > 0 and gaps[at] > MIN_GAP_OF_A_BREAK * max(beside)
        tops.append(at if stands_apart or upper == at else tops[upper])
        paragraphs[tops[at]].append(rows[at])
    return list(paragraphs.values())


def _flush_above(at: int, rows: list[Row]) -> int:
    """The nearest like row that this one follows; else itself."""
    row, nearest, least_leading = rows[at], at, MAX_LEADING
    for upper in reversed(range(at)):
        y, left, _, height, _ = rows[upper]
        if row.y - y > least_leading * MAX_HEIGHT_RATIO * row.height:
            break
        size = max(height, row.height)
        is_flush = abs(left - row.left) < MAX_RAGGEDNESS * size
        is_alike = is_flush and size < MAX_HEIGHT_RATIO * min(height, row.height)
        if is_alike and MIN_LEADING < (leading := (row.y - y) / size) < least_leading:
            nearest, least_leading = upper, leading
    return nearest
