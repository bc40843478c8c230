"""Tells whether a line belongs to something shaped like an address, and whether others do."""

import numpy as np

from zipsort.arrays import Array, roots
from zipsort.stages.evidence import Evidence, ratio

# Lengths are in heights of the text.
MAX_RAGGEDNESS, MIN_LEADING, MAX_LEADING = 0.9, 0.9, 2.9
MAX_HEIGHT_RATIO = 1.6
MIN_GAP_OF_A_BREAK = 1.3  # in the gaps beside it
MIN_LINES_OF_AN_ADDRESS = 3


def paragraph_evidence(left: Array, y: Array, heights: Array) -> Evidence:
    """For line 0, from each line's left end, level and height."""
    paragraph = _paragraphs(left, y, heights)
    lines = np.bincount(paragraph)
    level, size = (np.bincount(paragraph, each) / np.maximum(lines, 1) for each in (y, heights))
    own, is_other = paragraph == paragraph[0], lines >= MIN_LINES_OF_AN_ADDRESS
    is_other[paragraph[0]] = False
    evidence = {
        "flush_above": (own & (y < y[0])).sum() / 6,
        "flush_below": (own & (y > y[0])).sum() / 6,
        "paragraphs": is_other.sum() / 4,
    }
    for side, is_there in (("lower", level > y[0]), ("higher", level <= y[0])):
        largest = size[is_other & is_there].max(initial=0)
        evidence[f"paragraph_{side}"] = ratio(largest, size[paragraph[0]])
    return evidence


def _paragraphs(left: Array, y: Array, heights: Array) -> Array:
    """For each line, the top one of the like lines that stand flush above it."""
    size = np.maximum.outer(heights, heights)
    leading = np.subtract.outer(y, y) / size
    follows = (leading > MIN_LEADING) & (leading < MAX_LEADING)
    follows &= np.abs(np.subtract.outer(left, left)) < MAX_RAGGEDNESS * size
    follows &= size < MAX_HEIGHT_RATIO * np.minimum.outer(heights, heights)
    above = np.where(follows, leading, np.inf).argmin(axis=1)
    lines = np.arange(len(y))
    above = np.where(follows.any(axis=1), above, lines)
    return roots(np.where(_stands_apart(y - y[above], above), lines, above))


def _stands_apart(gap: Array, above: Array) -> Array:
    """Whether the gap above each line is clearly wider than the gaps before and after it."""
    before, after = gap[above], np.zeros_like(gap)
    np.maximum.at(after, above, gap)
    is_widest: Array = gap > MIN_GAP_OF_A_BREAK * np.maximum(before, after)
    return is_widest & (np.minimum(before, after) > 0)
