"""Joins the tracer's answers, cell by cell, into lines of text."""

import math
from itertools import pairwise, starmap
from typing import NamedTuple

import cv2
import numpy as np

from zipsort.arrays import Array, as_pairs, roots
from zipsort.vision.lanes import CELL_PX, STEP_PX, USUAL_HEIGHT_PX, Lanes
from zipsort.vision.lines import Line
from zipsort.vision.sheet import Band, Sheet

BARS, FINER = "bars", "finer"
# The way to a line's middle is in pixels. Its direction, which may be either way along it, is
# given by twice its angle, and its height by the logarithm. FINER is writing that is too small
# for this size of the picture, or a bar code. Older tracers lack that answer.
ANSWERS = ("writing", "right", "down", "cos", "sin", "size", BARS, FINER)
MIN_LOG_ODDS = -0.7  # A missed line is lost for good, while the scout can refuse a false one.
MIN_VOTES, MAX_GROUPS = 3, 200
MIN_CELLS_OF_A_BAR_CODE = 300  # at all sizes. Stripes and postmarks seldom make so many.
MIN_HEIGHT_PX = 7.0
MIN_SURENESS = 0.3  # of 1, where the least odds are 0
# Lengths are in heights of the text.
MIN_LENGTH = 1.1  # that of a narrow "To"
DIRECTION_EVIDENCE = 0.8
MAX_GAP, MAX_OFFSET, MAX_HEIGHT_RATIO, MAX_SLOPE = 1.5, 0.4, 1.6, 0.3
REACH_OF_A_NEST = 0.6
MIN_LENGTH_OF_A_WORD, MIN_SURENESS_OF_A_WORD, MAX_HEIGHT_ON_A_GROUND = 3, 0.6, 0.35
LENGTH_OF_FULL_MERIT = 9
MIN_LINES_OF_A_PARAGRAPH, MASS_IN_A_PARAGRAPH = 2, 3  # times the mass of its own trace
_DASH_PX = np.arange(1.0 - CELL_PX, CELL_PX)[:, None]


class Votes(NamedTuple):
    """Points on the middles of lines.

    Attributes:
        places: On the overview, as x + iy.
        turns: The square of the line's direction, which is the same either way along it.
        zooms: Of the size at which each was seen, as for ``Lanes``.
    """

    places: Array
    turns: Array
    heights: Array
    zooms: Array
    weights: Array

    def only(self, kept: Array) -> "Votes":
        return Votes(*(each[kept] for each in self))


class Traces:
    """Straight fits through groups of votes.

    Attributes:
        votes: Trace by trace; those of trace i are ``bounds[i]`` to ``bounds[i + 1]``.
        ways: A long one shows its direction by where its votes lie, and a short one by their word.
        ends: [first or last, trace]: how far along from its centre.
    """

    def __init__(self, votes: Votes, groups: Array) -> None:
        self.votes = votes.only(groups.argsort(kind="stable"))
        places, turns, heights, zooms, weights = self.votes
        counts = np.bincount(groups)
        self.counts = counts = counts[counts > 0]
        self.bounds = np.concatenate([[0], counts.cumsum()])
        firsts = self.bounds[:-1]
        self.mass = np.add.reduceat(weights, firsts)
        terms = weights * np.array([places, places * places, turns, heights])
        self.centres, squares, turn, height = np.add.reduceat(terms, firsts, axis=1) / self.mass
        self.heights = height.real
        spread, said = squares - self.centres**2, (DIRECTION_EVIDENCE * self.heights) ** 2 * turn
        self.ways = np.exp(0.5j * np.angle(spread + said))
        along, reach = self.spokes(self.centres, self.ways).real, CELL_PX / 2 * zooms
        self.ends = np.array(
            [np.minimum.reduceat(along - reach, firsts), np.maximum.reduceat(along + reach, firsts)]
        )

    @property
    def sureness(self) -> Array:
        sureness: Array = self.mass / self.counts
        return sureness

    def spokes(self, origins: Array, ways: Array) -> Array:
        """Each vote's place from its trace's origin, along its trace's way and across."""
        apart = self.votes.places - origins.repeat(self.counts)
        spokes: Array = apart * ways.conj().repeat(self.counts)
        return spokes

    def joined(self, hosts: Array) -> "Traces":
        """With each one's votes given to its host."""
        return Traces(self.votes, hosts.repeat(self.counts))

    def neighbours(self) -> tuple[Array, Array, Array]:
        """Pairs of a guest and a host nearby, and the guest's ends along and across the host."""
        reach = np.abs(self.ends).max(axis=0) + MAX_GAP * self.heights
        x, y, reach = np.array([self.centres.real, self.centres.imag, reach], np.float32)
        is_near = (x[:, None] - x) ** 2 + (y[:, None] - y) ** 2 < (reach[:, None] + reach) ** 2
        guests, hosts = np.nonzero(is_near)
        ends = (self.centres + self.ends * self.ways).take(guests, axis=1)
        return guests, hosts, (ends - self.centres[hosts]) * self.ways[hosts].conj()


def lines_of_scores(sheet: Sheet, lanes: Lanes, scores: Array, unit: float) -> list[Line]:
    """Best first. The tracer's answers are its scores times the unit."""
    votes = _votes(lanes, scores, unit)
    if not len(votes.places):
        return []
    groups = _touching(votes)
    counts = np.bincount(groups)
    counts[np.argsort(-counts, kind="stable")[MAX_GROUPS:]] = 0
    kept = counts[groups] >= MIN_VOTES
    if not kept.any():
        return []
    traces = Traces(votes.only(kept), groups[kept])
    for _ in ("words", "lines"):
        traces = traces.joined(_hosts(traces))
    return _lines(traces, sheet)


def shows_bar_code(scores: Array) -> bool:
    bars = scores[..., ANSWERS.index(BARS)]
    return int(np.count_nonzero(bars > 0)) >= MIN_CELLS_OF_A_BAR_CODE


def _votes(lanes: Lanes, scores: Array, unit: float) -> Votes:
    cells = scores.reshape(-1, scores.shape[-1])
    found = np.flatnonzero(cells[:, 0] > MIN_LOG_ODDS / unit)
    step, across, row, column = np.unravel_index(found, scores.shape[:-1])
    log_odds, right, down, cos, sin, size, *_ = unit * cells[found].T
    within = across * STEP_PX + CELL_PX * (column + 0.5 + 1j * (row + 0.5)) + right + 1j * down
    zooms = lanes.zooms[step]
    heights = zooms * USUAL_HEIGHT_PX * 2 ** size.clip(-1, 1)
    weights = np.tanh((log_odds - MIN_LOG_ODDS) / 2) + 0.01
    return Votes(lanes.corners[step] + zooms * within, cos + 1j * sin, heights, zooms, weights)


def _touching(votes: Votes) -> Array:
    """Each vote draws a dash along its line, at its own size. Dashes that touch are a group."""
    places, angles = votes.places / votes.zooms, np.angle(votes.turns) / 2
    x = np.floor(places.real + _DASH_PX * np.cos(angles)).astype(int)
    y = np.floor(places.imag + _DASH_PX * np.sin(angles)).astype(int)
    # Each size has rows of its own.
    x, y = _squeezed(x), _squeezed(y + (y.max() - y.min() + 2) * np.log2(votes.zooms).astype(int))
    canvas = np.zeros((y.max() + 1, x.max() + 1), np.uint8)
    canvas.put(y * canvas.shape[1] + x, 1)
    groups: Array = cv2.connectedComponents(canvas)[1][y[0], x[0]]
    return groups


def _squeezed(places: Array) -> Array:
    """Whole numbers with every gap between them narrowed to one."""
    places = places - places.min()
    is_kept = np.zeros(places.max() + 2, bool)
    is_kept[places] = is_kept[places + 1] = True
    squeezed: Array = is_kept.cumsum()[places]
    return squeezed


def _hosts(traces: Traces) -> Array:
    """For each trace, the weightiest that it continues or repeats at another size; else itself."""
    guests, hosts, (one, other) = traces.neighbours()
    heights, (first, last) = traces.heights[hosts], traces.ends[:, hosts]
    low, high = np.minimum(one.real, other.real), np.maximum(one.real, other.real)
    gap = np.maximum(low - last, first - high)
    to_nearest_point = np.clip(-one.real / (other.real - one.real + 1e-9), 0, 1)
    offset = np.abs(one.imag + to_nearest_point * (other.imag - one.imag))
    fits = (gap < MAX_GAP * heights) & (offset < MAX_OFFSET * heights)
    fits &= np.abs(np.log(traces.heights[guests] / heights)) < math.log(MAX_HEIGHT_RATIO)
    fits &= np.abs((one - other).imag) < MAX_SLOPE * (high - low) + MAX_OFFSET * heights
    appeal = np.zeros((len(traces.mass),) * 2, np.float32)
    appeal[guests[fits], hosts[fits]] = traces.mass[hosts[fits]]
    return roots(appeal.argmax(axis=1))


def _is_of_the_wrong_size(traces: Traces) -> Array:
    """From too close, a part of a word looks like a line; from too far, a paragraph does."""
    guests, hosts, ends = traces.neighbours()
    reach, (first, last) = REACH_OF_A_NEST * traces.heights[hosts], traces.ends[:, hosts]
    is_inside = (ends.real > first - reach) & (ends.real < last + reach) & (abs(ends.imag) < reach)
    is_nested = is_inside.all(axis=0)
    guests, hosts = guests[is_nested], hosts[is_nested]
    mass, sureness, heights = traces.mass, traces.sureness, traces.heights
    lengths = np.ptp(traces.ends, axis=0)
    # A blotchy ground looks like a line from afar, but the plain words on it are no parts of that.
    is_word = (lengths > MIN_LENGTH_OF_A_WORD * heights) & (sureness > MIN_SURENESS_OF_A_WORD)
    is_weaker = (sureness[guests] < sureness[hosts]) & (mass[guests] < mass[hosts])
    is_weaker &= ~is_word[guests] | (heights[guests] > MAX_HEIGHT_ON_A_GROUND * heights[hosts])
    is_part = np.bincount(guests, is_weaker, len(mass)) > 0
    is_held = ~is_part[guests] & (heights[guests] < heights[hosts] / MIN_LINES_OF_A_PARAGRAPH)
    held_mass, held_length = (
        np.bincount(hosts, is_held * each[guests], len(mass)) for each in (mass, lengths)
    )
    # A paragraph's lines fill it. A small title before a large code covers only its start.
    is_wrong: Array = is_part | (held_mass > MASS_IN_A_PARAGRAPH * mass) & (held_length > lengths)
    return is_wrong


def _lines(traces: Traces, sheet: Sheet) -> list[Line]:
    """Best first. They all run within 45 degrees of the main direction or the one across it."""
    votes, step = traces.votes, sheet.scale.step
    (first, last), main = traces.ends, np.angle(traces.ways**4 @ traces.mass) / 4
    angles = (np.angle(traces.ways) - main + math.pi / 4) % math.pi - math.pi / 4 + main
    middles = traces.centres + (first + last) / 2 * traces.ways
    spokes = step * traces.spokes(middles, np.exp(1j * angles))
    centres = sheet.scale.in_picture(as_pairs(middles)) - 0.5
    lengths, heights = step * (last - first), step * traces.heights
    bands = np.column_stack([centres, angles, lengths, heights]).tolist()
    glyphs = np.minimum(lengths / heights, LENGTH_OF_FULL_MERIT)
    order = np.argsort(-glyphs * traces.sureness - np.log2(heights), kind="stable")
    is_text = (glyphs > MIN_LENGTH) & (heights >= MIN_HEIGHT_PX)
    is_text &= (traces.sureness > MIN_SURENESS) & ~_is_of_the_wrong_size(traces)
    axes, sizes = (angles > main + math.pi / 4).astype(int).tolist(), step * votes.heights
    own = list(starmap(slice, pairwise(traces.bounds.tolist())))
    return [
        Line(Band(*bands[at]), axes[at], spokes[own[at]], sizes[own[at]])
        for at in order[is_text[order]].tolist()
    ]
