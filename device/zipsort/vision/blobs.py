"""Finds the separate marks on the overview."""

import math
from dataclasses import dataclass, replace

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.vision.inking import Ink
from zipsort.vision.outlines import Outlines
from zipsort.vision.sheet import Sheet

MAX_BLOBS = 600
RULE_IN_GLYPHS = 2.5
MIN_ROW_BREADTH, MAX_ROW_BREADTH = 0.3, 2.2  # in glyphs
FEWEST_BLOBS_WITH_BARS = 16
MIN_BAR_IN_GLYPHS, MIN_BAR_PX = 2.0, 24
MAX_BAR_PERIMETER, MAX_BAR_THICKNESS = 2.4, 0.13  # in its own lengths
MIN_CORNER_IN_GLYPHS = 2.5
MAX_CORNER_PERIMETER, MAX_CORNER_THICKNESS = 3.2, 0.07  # in its own lengths


@dataclass(frozen=True)
class Blobs:
    """Outlines on the overview: all their points, and where each one's begin.

    Attributes:
        paper: The overview without its ink.
        bars: How many bars of bar codes, and the like, were left out.
    """

    points: Array
    starts: Array
    paper: Image
    bars: int = 0

    def __len__(self) -> int:
        return len(self.starts)

    def only(self, kept: Array) -> "Blobs":
        counts = np.diff(self.starts, append=len(self.points))
        points = self.points[np.repeat(kept, counts)].astype(np.float32)
        return replace(self, points=points, starts=np.cumsum(counts[kept]) - counts[kept])

    def extents(self, angle: float) -> tuple[Array, Array]:
        """Each blob's least and greatest (along, across) for text running at the angle."""
        turned = axes(angle) @ self.points.T
        low, high = (
            pick.reduceat(turned, self.starts, axis=1) for pick in (np.minimum, np.maximum)
        )
        return low.T.copy(), high.T.copy() + 1


def axes(angle: float) -> Array:
    """Rows: the reading direction, and the direction in which lines follow each other."""
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array([[cos, sin], [-sin, cos]], np.float32)


def find_blobs(sheet: Sheet) -> Blobs:
    """Marks on paper, freed from the rules and frames that they touch."""
    grey, ink = sheet.overview, Ink.on(sheet.overview)
    paper, mask = ink.paper, ink.mask()
    outlines = Outlines.trace(mask)
    if outlines and _erase_rules(mask, outlines):
        outlines = Outlines.trace(mask)
    if not outlines:
        return Blobs(np.zeros((0, 2), np.float32), np.zeros(0, int), paper)
    is_bar = outlines.is_mark & _is_bar(outlines)
    kept = outlines.is_mark & ~is_bar & ~_is_corner(outlines)
    if kept.sum() > MAX_BLOBS:
        where = outlines.points[:, 1], outlines.points[:, 0]
        contrast = np.maximum.reduceat(paper[where] - grey[where], outlines.starts) * kept
        kept[np.argsort(contrast, kind="stable")[:-MAX_BLOBS]] = False
    return Blobs(outlines.points, outlines.starts, paper, int(is_bar.sum())).only(kept)


def _is_bar(outlines: Outlines) -> Array:
    """Straight, thin and longer than a 1: bar codes, edges and scraps of rules."""
    length = outlines.length
    is_stick = _is_thin(outlines, MAX_BAR_PERIMETER, MAX_BAR_THICKNESS)
    glyphs = length[outlines.is_mark & ~is_stick]
    if outlines.is_mark.sum() < FEWEST_BLOBS_WITH_BARS or not len(glyphs):
        return np.zeros_like(is_stick)
    is_bar: Array = is_stick & (
        length > max(MIN_BAR_IN_GLYPHS * _typical(glyphs, np.inf), MIN_BAR_PX)
    )
    return is_bar


def _is_corner(outlines: Outlines) -> Array:
    """A thin, bent stroke far larger than the text: what is left of a window's frame."""
    length = outlines.length
    if outlines.is_mark.sum() < FEWEST_BLOBS_WITH_BARS:
        return np.zeros(len(length), bool)
    is_corner: Array = length > MIN_CORNER_IN_GLYPHS * _typical(length[outlines.is_mark], np.inf)
    is_corner &= _is_thin(outlines, MAX_CORNER_PERIMETER, MAX_CORNER_THICKNESS)
    return is_corner


def _is_thin(outlines: Outlines, max_perimeter: float, max_thickness: float) -> Array:
    """One stroke with few bends. The limits are in each outline's own lengths."""
    is_thin: Array = outlines.perimeter < max_perimeter * outlines.length
    is_thin &= outlines.area < max_thickness * outlines.length**2
    return is_thin


def _typical(sizes: Array, largest: float) -> float:
    """The size of a glyph: larger blobs count for more, but a frame cannot outvote the text."""
    ordered = np.sort(sizes)
    weight = np.cumsum(np.minimum(ordered, largest))
    return float(ordered[np.searchsorted(weight, weight[-1] * 0.4)])


def _erase_rules(mask: Image, outlines: Outlines) -> bool:
    """Wipe the long straight edges of outsize blobs; say whether that may have freed any."""
    side = max(mask.shape)
    glyph = _typical(outlines.length[outlines.is_mark], 0.12 * side)
    shortest = min(max(RULE_IN_GLYPHS * glyph, 0.04 * side), 0.6 * side)
    is_bare_rule = outlines.is_mark & (outlines.perimeter < MAX_BAR_PERIMETER * outlines.length)
    edges = []
    for index in np.flatnonzero((outlines.length > 1.5 * shortest) & ~is_bare_rule).tolist():
        breadth, length = sorted(cv2.minAreaRect(outlines.each[index])[1])
        if (
            MIN_ROW_BREADTH * glyph < breadth < MAX_ROW_BREADTH * glyph
            and 2.5 < length / breadth < 12
        ):
            continue  # A row of boxes, or an underlined word, makes a good line as it is.
        corners = cv2.approxPolyDP(outlines.each[index], 1.6, closed=True)[:, 0]
        sides = np.stack([corners, np.roll(corners, 1, axis=0)], axis=1)
        edges += list(sides[np.hypot(*(sides[:, 0] - sides[:, 1]).T) > shortest])
    cv2.polylines(mask, edges, False, 0, 4)
    return bool(edges)
