"""Finds the separate marks on the overview."""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.vision.ground import is_patterned, is_rough
from zipsort.vision.outlines import Outlines
from zipsort.vision.sheet import Sheet, box, darkness, paper_behind, quantile

MAX_BLOBS = 600
PAPER_WINDOW_OF_SIDE = 1 / 36
PAPER_WINDOW_OF_CROP = 1 / 4
MIN_PAPER_WINDOW_PX = 15
MIN_DARKNESS = 11  # of 255
MIN_CONTRAST = 8  # grey levels
MIN_INK_OF_GRAIN, MIN_INK_OF_ROUGH_GRAIN = 2.3, 5
MIN_PAPER_OF_BRIGHTEST = 0.1
RULE_IN_GLYPHS = 2.5
MIN_ROW_BREADTH, MAX_ROW_BREADTH = 0.3, 2.2  # in glyphs
FEWEST_BLOBS_WITH_BARS = 16
MIN_BAR_IN_GLYPHS, MIN_BAR_PX = 2.0, 24
MAX_BAR_PERIMETER, MAX_BAR_THICKNESS = 2.4, 0.13  # in its own lengths
MIN_CORNER_IN_GLYPHS = 2.5
MAX_CORNER_PERIMETER, MAX_CORNER_THICKNESS = 3.2, 0.07  # in its own lengths
_CROP_PIXELS = 60_000
_COARSE = 4


@dataclass(frozen=True)
class Inking:
    """What counts as ink.

    Attributes:
        blur_px: Joins the dots of ink-jet print and the skips of a ballpoint.
        share: Of the darkest ink nearby.
        reach: What is nearby, in paper windows. A short one saves pale text beside a bar code.
        faintest: Times the least darkness and contrast, for blur leaves less noise to fear.
        most_marks: Beyond so many, a pattern around the piece is wiped.
    """

    blur_px: int
    share: float
    reach: float
    faintest: float
    most_marks: float


SHARP = Inking(blur_px=3, share=0.42, reach=1.0, faintest=1.0, most_marks=250)
SOFT = Inking(blur_px=7, share=0.45, reach=0.4, faintest=0.6, most_marks=math.inf)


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


def find_blobs(sheet: Sheet, inking: Inking = SHARP) -> Blobs:
    """Marks on paper, freed from the rules and frames that they touch."""
    grey = sheet.overview
    window = max(int(max(grey.shape) * PAPER_WINDOW_OF_SIDE), MIN_PAPER_WINDOW_PX)
    if grey.size < _CROP_PIXELS:
        window = max(window, int(min(grey.shape) * PAPER_WINDOW_OF_CROP))
    paper = paper_behind(grey, window)
    ink = cv2.GaussianBlur(darkness(grey, paper), (inking.blur_px,) * 2, 0)
    mask = cv2.compare(ink, _thresholds(ink, paper, window, inking), cv2.CMP_GT)
    outlines = Outlines.trace(mask)
    is_crowded = outlines and outlines.is_mark.sum() > inking.most_marks
    if is_crowded and _erase_pattern(mask, ink, paper, window):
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
    counts = np.diff(outlines.starts, append=len(outlines.points))
    points = outlines.points[np.repeat(kept, counts)].astype(np.float32)
    return Blobs(points, np.cumsum(counts[kept]) - counts[kept], paper, int(is_bar.sum()))


def _thresholds(ink: Image, paper: Image, window: int, inking: Inking) -> Image:
    """A share of the darkest ink nearby, above the grain, and out of reach off the paper."""
    is_crop = ink.size < _CROP_PIXELS
    reach = box(*[int((2 if is_crop else 1) * inking.reach * window) // _COARSE] * 2)
    peaks = cv2.dilate(_greatest_of_cells(ink), reach)
    grain = cv2.blur(cv2.medianBlur(_cells(ink), 5), (5, 5))
    grain = cv2.morphologyEx(grain, cv2.MORPH_OPEN, box(*[2 * window // _COARSE] * 2))
    light = _cells(paper)
    contrast, floor = inking.faintest * MIN_CONTRAST, inking.faintest * MIN_DARKNESS
    faintest = cv2.max(
        cv2.divide(255 * contrast, light), cv2.convertScaleAbs(grain, None, 1.3, floor)
    )
    levels = cv2.addWeighted(peaks, inking.share, grain, 1 - inking.share, 0)
    levels = cv2.max(levels, faintest)
    if not is_crop:
        # Trays are dark, and cloth and wood are all grain with nothing standing out of it.
        is_dark = light < MIN_PAPER_OF_BRIGHTEST * quantile(light, 0.97)
        is_bare = peaks < cv2.convertScaleAbs(grain, None, MIN_INK_OF_GRAIN, floor)
        is_weak = peaks < cv2.convertScaleAbs(grain, None, MIN_INK_OF_ROUGH_GRAIN)
        is_bare |= is_weak & is_rough(light, grain, window // _COARSE)
        levels[is_dark | is_bare] = 255
    return cv2.resize(levels, ink.shape[::-1])


def _erase_pattern(mask: Image, ink: Image, paper: Image, window: int) -> bool:
    """Wipe that of the ground; say whether there was one."""
    marks, peaks = _greatest_of_cells(mask), _greatest_of_cells(ink)
    peaks = cv2.dilate(peaks, box(*[window // _COARSE] * 2))
    is_ground = is_patterned(marks, peaks, _cells(paper), window // _COARSE)
    if is_ground.any():
        wiped = cv2.resize(is_ground.view(np.uint8), mask.shape[::-1])
        cv2.subtract(mask, mask, mask, wiped)
    return bool(is_ground.any())


def _cells(image: Image) -> Image:
    return np.ascontiguousarray(image[::_COARSE, ::_COARSE])


def _greatest_of_cells(image: Image) -> Image:
    return _cells(cv2.dilate(image, box(_COARSE, _COARSE)))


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
