"""Finds the separate marks on the overview, and the angle at which they line up."""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.vision.sheet import Sheet, box, darkness, paper_behind

MAX_BLOBS = 700
PAPER_WINDOW_OF_SIDE = 1 / 36
MIN_PAPER_WINDOW_PX = 15
MIN_DARKNESS = 14  # of 255
INK_OF_DARKEST_NEARBY = 0.42
MIN_PAPER_OF_BRIGHTEST = 0.25
MIN_BLOB_PX = 4
RULE_IN_GLYPHS = 3.0
FEWEST_BLOBS_WITH_BARS = 16
MIN_BAR_IN_GLYPHS, MIN_BAR_PX = 2.0, 24
MAX_BAR_PERIMETER, MAX_BAR_THICKNESS = 2.4, 0.13  # in its own lengths
_MAX_VOTERS = 250
_COARSE = 4


@dataclass(frozen=True)
class Blobs:
    """Outlines on the overview: all their points, and where each one's begin."""

    points: Array
    starts: Array
    paper: Image

    def __len__(self) -> int:
        return len(self.starts)

    def extents(self, angle: float) -> tuple[Array, Array]:
        """Each blob's least and greatest (along, across) for text running at the angle."""
        turned = self.points @ axes(angle).T
        return np.minimum.reduceat(turned, self.starts), np.maximum.reduceat(
            turned, self.starts
        ) + 1


def axes(angle: float) -> Array:
    """Rows: the reading direction, and the direction in which lines follow each other."""
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array([[cos, sin], [-sin, cos]], np.float32)


def find_blobs(sheet: Sheet) -> Blobs:
    """Marks on paper, freed from the rules and frames that they touch."""
    grey = sheet.overview
    window = max(int(max(grey.shape) * PAPER_WINDOW_OF_SIDE), MIN_PAPER_WINDOW_PX)
    paper = paper_behind(grey, window)
    ink = darkness(grey, paper)
    mask = cv2.compare(ink, _thresholds(ink, paper, window), cv2.CMP_GT)
    outlines, holes = _outlines(mask)
    if outlines and _erase_rules(mask, outlines, holes):
        outlines, _ = _outlines(mask)
    outlines = _without_bars(outlines)
    if not outlines:
        return Blobs(np.zeros((0, 2), np.float32), np.zeros(0, int), paper)
    points, starts = _joined(outlines)
    if len(outlines) > MAX_BLOBS:
        where = points[:, 1], points[:, 0]
        contrast = np.maximum.reduceat(paper[where] - grey[where], starts)
        outlines = [outlines[index] for index in np.argsort(contrast, kind="stable")[-MAX_BLOBS:]]
        points, starts = _joined(outlines)
    return Blobs(points.astype(np.float32), starts, paper)


def text_angle(blobs: Blobs) -> float:
    """The angle, up to quarter turns, along which like blobs neighbour and long blobs lie."""
    low, high = blobs.extents(0)
    centres, sizes = ((low + high) / 2) @ (1, 1j), (high - low).max(axis=1)
    # Four times an angle is the same for all its quarter turns.
    voters = np.arange(0, len(blobs), len(blobs) // _MAX_VOTERS + 1)
    offsets = (centres[voters, None] - centres).astype(np.complex64)
    unlike = np.abs(np.log(sizes[voters, None]) - np.log(sizes))
    distances = np.abs(offsets) * (1 + 2 * unlike) / sizes[voters, None]
    distances[distances < 0.3] = np.inf
    nearest = distances.argmin(axis=1), np.arange(len(voters))
    neighbourly = distances[nearest[::-1]] < 3.5
    angles = np.angle(offsets[nearest[::-1]])
    weights = neighbourly * np.minimum(sizes[voters] / np.median(sizes), 2) ** 2

    counts = np.diff(blobs.starts, append=len(blobs.points))
    spokes = blobs.points @ (1, 1j) - np.repeat(centres, counts)
    axis = np.add.reduceat(spokes**2, blobs.starts)
    elongation = np.abs(axis) / (np.add.reduceat(np.abs(spokes) ** 2, blobs.starts) + 1)
    lengths = sizes / np.median(sizes)
    is_long = (elongation > 0.65) & ((lengths > 1.8) | (len(blobs) < 4))
    angles = np.concatenate([angles, np.angle(axis) / 2, [0]])
    weights = np.concatenate([weights, is_long * np.minimum(lengths, 5), [0.7]])

    votes = np.exp(4j * angles)
    trials = np.exp(1j * np.linspace(0, math.tau, 24, endpoint=False))
    support = weights * np.exp(4 * (np.conj(trials)[:, None] * votes).real)
    return float(np.angle(support[support.sum(axis=1).argmax()] @ votes) / 4)


def _thresholds(ink: Image, paper: Image, window: int) -> Image:
    """A share of the darkest ink nearby, above the grain, and out of reach off the paper."""
    peaks = cv2.dilate(ink, box(_COARSE, _COARSE))[::_COARSE, ::_COARSE]
    reach = 2 * window // _COARSE
    peaks = cv2.dilate(peaks, box(reach, reach))
    light = paper[::_COARSE, ::_COARSE]
    sample = np.s_[::2, ::2]
    on_paper = light >= MIN_PAPER_OF_BRIGHTEST * np.percentile(light[sample], 97)
    grain = cv2.medianBlur(np.ascontiguousarray(ink[::_COARSE, ::_COARSE]), 5)
    grain = cv2.morphologyEx(cv2.blur(grain, (5, 5)), cv2.MORPH_OPEN, box(reach, reach))
    floor = cv2.convertScaleAbs(grain, alpha=1.5, beta=MIN_DARKNESS)
    local = cv2.addWeighted(peaks, INK_OF_DARKEST_NEARBY, grain, 1 - INK_OF_DARKEST_NEARBY, 0)
    levels = np.where(on_paper, np.maximum(local, floor), np.uint8(255))
    return cv2.resize(levels, ink.shape[::-1])


def _outlines(mask: Image) -> tuple[list[Array], list[Array]]:
    """The outer outlines that are more than specks, and the holes."""
    found, hierarchy = cv2.findContours(mask, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    if not found:
        return [], []
    points, starts = _joined(list(found))
    spans = np.maximum.reduceat(points, starts) - np.minimum.reduceat(points, starts) + 1
    large, is_hole = spans.max(axis=1) >= MIN_BLOB_PX, hierarchy[0, :, 3] >= 0
    return (
        [found[index] for index in np.flatnonzero(large & ~is_hole)],
        [found[index] for index in np.flatnonzero(large & is_hole)],
    )


def _joined(outlines: list[Array]) -> tuple[Array, Array]:
    return np.concatenate(outlines)[:, 0], np.cumsum([0, *map(len, outlines[:-1])])


def _without_bars(outlines: list[Array]) -> list[Array]:
    """Drop what is straight, thin and longer than a 1: bar codes, edges and scraps of rules."""
    if len(outlines) < FEWEST_BLOBS_WITH_BARS:
        return outlines
    points, starts = _joined(outlines)
    following = np.roll(points, -1, axis=0)
    following[np.roll(starts, -1) - 1] = points[starts]
    length = np.hypot(
        *(np.maximum.reduceat(points, starts) - np.minimum.reduceat(points, starts)).T
    )
    perimeter = np.add.reduceat(np.hypot(*(following - points).T), starts)
    swept = points[:, 0] * following[:, 1] - points[:, 1] * following[:, 0]
    area = np.abs(np.add.reduceat(swept, starts)) / 2
    is_stick = (perimeter < MAX_BAR_PERIMETER * length) & (area < MAX_BAR_THICKNESS * length**2)
    if is_stick.all():
        return outlines
    is_bar = is_stick & (length > MIN_BAR_IN_GLYPHS * _typical(length[~is_stick], np.inf))
    is_bar &= length > MIN_BAR_PX
    return [outlines[index] for index in np.flatnonzero(~is_bar)]


def _typical(sizes: Array, largest: float) -> float:
    """The size of a glyph: larger blobs count for more, but a frame cannot outvote the text."""
    ordered = np.sort(sizes)
    weight = np.cumsum(np.minimum(ordered, largest))
    return float(ordered[np.searchsorted(weight, weight[-1] * 0.4)])


def _erase_rules(mask: Image, outlines: list[Array], holes: list[Array]) -> bool:
    """Wipe the long straight edges of outsize blobs; say whether there were any."""
    every = outlines + holes
    points, starts = _joined(every)
    sizes = (np.maximum.reduceat(points, starts) - np.minimum.reduceat(points, starts)).max(axis=1)
    shortest = RULE_IN_GLYPHS * _typical(sizes[: len(outlines)], 0.12 * max(mask.shape))
    shortest = min(max(shortest, 0.04 * max(mask.shape)), 0.6 * max(mask.shape))
    edges = []
    for index in np.flatnonzero(sizes > 1.5 * shortest):
        corners = cv2.approxPolyDP(every[index], 1.6, closed=True)[:, 0]
        sides = np.stack([corners, np.roll(corners, 1, axis=0)], axis=1)
        edges += list(sides[np.hypot(*(sides[:, 0] - sides[:, 1]).T) > shortest])
    cv2.polylines(mask, edges, False, 0, 4)
    return bool(edges)
