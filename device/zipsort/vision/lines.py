"""Chains blobs into lines of text, at any angle."""

import math
from dataclasses import dataclass

import numpy as np

from zipsort.arrays import Array, renumbered
from zipsort.vision.blobs import Blobs, axes, text_angle
from zipsort.vision.sheet import Band

# Lengths are in heights of the text.
MAX_LINK_GAP = 1.5
MAX_JOIN_GAP = 2.6
MAX_HEIGHT_RATIO = 2.7
MIN_LINE_LENGTH = 1.7
MIN_CROSSWISE_MERIT = 4.0  # about that of four close digits
MAX_BLOB_LENGTH = 16
MIN_WORD_SPACE, MAX_WORD_REACH = 0.35, 1.5
MIN_LONE_LINE_OF_SIDE = 0.27
MAX_SLOPE = 0.35
MIN_HEIGHT_PX = 7.0
_MAX_CHAINS = 100


@dataclass(frozen=True)
class Line:
    """A line of text, which may read either way.

    Attributes:
        axis: 0 along the picture's main text angle, 1 across it.
        blobs: Rows of (along, across, width, height) relative to the band, in picture pixels.
        merit: Grows with the number of glyphs and their closeness.
    """

    band: Band
    axis: int
    blobs: Array
    merit: float

    def word_around(self, start: float, end: float) -> tuple[float, float]:
        """Widen a stretch, by a few glyphs at most, to the next clear spaces."""
        reach, space = MAX_WORD_REACH * self.band.height, MIN_WORD_SPACE * self.band.height
        sides = sorted(
            (along - width / 2, along + width / 2) for along, _, width, _ in self.blobs.tolist()
        )
        first, last = start, end
        for left, right in sides:
            last = max(last, right) if left < last + space else last
        for left, right in reversed(sides):
            first = min(first, left) if right > first - space else first
        return max(first, start - reach), min(last, end + reach)

    def part(self, start: float, end: float) -> Band:
        """The band between two places along the line, refitted to the blobs that stand there."""
        along, across, width, height = self.blobs.T
        inside = (along + width / 2 > start) & (along - width / 2 < end)
        inside &= height > 0.5 * self.band.height
        middle, offset, slope, size = (start + end) / 2, 0.0, 0.0, self.band.height
        if inside.any():
            along, across, height = along[inside] - middle, across[inside], height[inside]
            size = float(np.sort(height)[int(0.6 * len(height))])
            weight = np.minimum(height / size, size / height) ** 4
            mean_along, offset = weight @ along / weight.sum(), weight @ across / weight.sum()
            spokes = along - mean_along
            slope = (weight * spokes) @ across / ((weight * spokes) @ spokes + 4 * size**2)
            offset -= slope * mean_along
        x, y = np.array([middle, offset]) @ axes(self.band.angle)
        return Band(self.band.x + x, self.band.y + y, self.band.angle + slope, end - start, size)


@dataclass(frozen=True)
class _Chains:
    """Straight fits through groups of blobs, in (along, across) coordinates."""

    of_blob: Array
    count: Array
    start: Array
    end: Array
    level: Array
    slope: Array
    height: Array


def find_lines(blobs: Blobs, step: float) -> list[Line]:
    """Lines in both directions, best first. ``step`` is picture pixels an overview pixel."""
    if not len(blobs):
        return []
    if lone := _lone_line(blobs, step):
        return lone
    angle = text_angle(blobs)
    angles = angle, angle + math.pi / 2
    extents = [blobs.extents(each) for each in angles]
    linked = [_fit(_link(low, high), low, high) for low, high in extents]
    merits = [
        _merit(chains, *extent)[chains.of_blob]
        for chains, extent in zip(linked, extents, strict=True)
    ]
    lines = []
    for axis, (chains, (low, high)) in enumerate(zip(linked, extents, strict=True)):
        # A column of a paragraph is a chain too, but its blobs sit better in their rows.
        own, other = (
            np.bincount(chains.of_blob, merit) for merit in (merits[axis], merits[1 - axis])
        )
        is_main = merits[axis].sum() >= merits[1 - axis].sum()
        kept = own >= 0.5 * other if is_main else (own >= 1.5 * other) & (own > MIN_CROSSWISE_MERIT)
        kept = kept[chains.of_blob]
        if kept.any():
            low, high = low[kept], high[kept]
            chains = _fit(chains.of_blob[kept], low, high)
            for _ in range(2 if is_main else 1):
                chains = _fit(_join(chains)[chains.of_blob], low, high)
            lines += _lines(chains, low, high, axis, angles[axis], step)
    return sorted(lines, key=lambda line: -line.merit)


def _lone_line(blobs: Blobs, step: float) -> list[Line]:
    """In a close crop of one line, the picture's sides give the angle better than few blobs do."""
    rows, columns = blobs.paper.shape
    angle, short_side = (0.0, rows) if columns > rows else (math.pi / 2, columns)
    low, high = blobs.extents(angle)
    height = (high - low)[:, 1]
    tall = height > MIN_LONE_LINE_OF_SIDE * short_side
    if max(rows, columns) < 1.3 * short_side or not tall.any():
        return []
    chain = _fit(np.zeros(tall.sum(), int), low[tall], high[tall])
    offset = np.abs((low + high)[:, 1] / 2 - chain.level) / chain.height
    bulk = (high - low).prod(axis=1)
    kept = (offset < 0.55) & (height > 0.2 * chain.height)
    fills = chain.end - chain.start > 0.4 * max(rows, columns)
    if (
        not fills
        or bulk[tall & kept].sum() < 0.65 * bulk.sum()
        or (tall & kept).sum() < len(blobs) / 25
    ):
        return []
    low, high = low[kept], high[kept]
    return _lines(_fit(np.zeros(kept.sum(), int), low, high), low, high, 0, angle, step)


def _link(low: Array, high: Array) -> Array:
    """Group the blobs that are each other's best neighbour to the right and to the left."""
    height, centre = (high - low)[:, 1], (low + high) / 2
    left, right = _near_pairs(low, high)
    left, right = np.where(centre[left, 0] < centre[right, 0], (left, right), (right, left))
    taller, lower = np.maximum(height[left], height[right]), np.minimum(height[left], height[right])
    gap = (low[right, 0] - high[left, 0]) / taller
    shared = np.minimum(high[left, 1], high[right, 1]) - np.maximum(low[left, 1], low[right, 1])
    # Digits in boxes stand far apart, but are all of a size.
    fits = (
        (gap < np.where(shared > 0.6 * taller, MAX_JOIN_GAP, MAX_LINK_GAP))
        & (shared > 0.45 * lower)
        & (taller < MAX_HEIGHT_RATIO * lower)
    )
    cost = (np.maximum(gap, -0.1) + 0.7 * (1 - shared / taller))[fits]
    order = np.argsort(cost, kind="stable")
    before, has_next = list(range(len(low))), set()
    for first, second in zip(left[fits][order].tolist(), right[fits][order].tolist(), strict=True):
        if first not in has_next and before[second] == second:
            before[second] = first
            has_next.add(first)
    return _roots(np.array(before))


def _near_pairs(low: Array, high: Array) -> tuple[Array, Array]:
    """The pairs of blobs that share some rows and are not far apart, by a sweep from the top."""
    order = np.argsort(low[:, 1], kind="stable")
    rank = np.arange(len(order))
    later = np.searchsorted(low[order, 1], high[order, 1]) - rank - 1
    first = np.repeat(rank, later)
    second = first + 1 + np.arange(len(first)) - np.repeat(np.cumsum(later) - later, later)
    reach = MAX_JOIN_GAP / 2 * (high - low)[order, 1]
    start, end = low[order, 0] - reach, high[order, 0] + reach
    near = (start[first] < end[second]) & (start[second] < end[first])
    return order[first[near]], order[second[near]]


def _join(chains: _Chains) -> Array:
    """For each chain, the longer one that it continues or lies within; else itself."""
    length = chains.end - chains.start
    hosts = np.argsort(-length * np.sqrt(chains.height), kind="stable")
    rank = np.argsort(hosts)
    hosts = hosts[:_MAX_CHAINS]
    # Rows are guests and columns are hosts.
    start, end, height = chains.start[:, None], chains.end[:, None], chains.height[:, None]
    host_start, host_end, host_height = chains.start[hosts], chains.end[hosts], chains.height[hosts]
    gap = np.maximum(start - host_end, host_start - end) / host_height
    guest, column = np.nonzero((gap < MAX_JOIN_GAP) & (rank[:, None] > rank[hosts]))
    host, gap = hosts[column], gap[guest, column]
    near = np.clip((chains.start + chains.end)[host] / 2, chains.start[guest], chains.end[guest])
    levels = [
        chains.level[one] + chains.slope[one] * (near - (chains.start + chains.end)[one] / 2)
        for one in (guest, host)
    ]
    ratio = height[guest, 0] / chains.height[host]
    offset = np.abs(levels[0] - levels[1]) / chains.height[host]
    continues = (offset < 0.42) & (ratio > 0.5) & (ratio < 1.9)
    is_fragment = (offset < 0.55) & (ratio <= 0.5) & (gap < 0.9)
    is_fragment &= (chains.count[guest] < np.where(ratio > 0.2, 5, 2)) & (chains.count[host] > 1)
    fits = (continues | is_fragment) & (
        length[host] < 40 * chains.height[host] * chains.count[host]
    )
    order = np.argsort(-(offset + 0.2 * np.maximum(gap, 0))[fits], kind="stable")
    joined = np.arange(len(length))
    joined[guest[fits][order]] = host[fits][order]  # The cheapest is written last.
    return _roots(joined)


def _roots(parent: Array) -> Array:
    while not np.array_equal(grandparent := parent[parent], parent):
        parent = grandparent
    return parent


def _fit(groups: Array, low: Array, high: Array) -> _Chains:
    of_blob = renumbered(groups)
    count = np.bincount(of_blob)
    (width, height), (along, across) = (high - low).T, ((low + high) / 2).T
    order, firsts = np.lexsort((height, of_blob)), np.cumsum(count) - count
    # A high quantile by bulk: the height of digits and capitals, whatever specks lie between.
    bulk = np.cumsum((height * np.maximum(width, height / 2))[order], dtype=float)
    before = np.concatenate([[0], bulk])[firsts]
    size = height[order][np.searchsorted(bulk, before + 0.62 * (bulk[firsts + count - 1] - before))]
    weight = np.minimum(height / size[of_blob], size[of_blob] / height) ** 3

    def total(values: Array) -> Array:
        return np.bincount(of_blob, weight * values)

    mass = np.bincount(of_blob, weight)
    mean_along, mean_across = total(along) / mass, total(across) / mass
    spokes = along - mean_along[of_blob]
    slope = total(spokes * across) / (total(spokes**2) + 2 * size**2)
    slope = np.clip(slope, -MAX_SLOPE, MAX_SLOPE)
    start = np.minimum.reduceat(low[order, 0], firsts)
    end = np.maximum.reduceat(high[order, 0], firsts)
    level = mean_across + slope * ((start + end) / 2 - mean_along)
    return _Chains(of_blob, count, start, end, level, slope, size)


def _merit(chains: _Chains, low: Array, high: Array) -> Array:
    length = chains.end - chains.start
    inked = np.minimum(np.bincount(chains.of_blob, (high - low)[:, 0]) / length, 1)
    glyphs = np.minimum(length / chains.height, 2.5 * chains.count + 1)
    # One glyph lying on its side is about this long, and makes no line.
    merit: Array = np.clip(glyphs - 1.6, 0.05, 9) * inked**1.5
    return merit


def _lines(
    chains: _Chains, low: Array, high: Array, axis: int, angle: float, step: float
) -> list[Line]:
    length, middle = chains.end - chains.start, (chains.start + chains.end) / 2
    centres = (np.column_stack([middle, chains.level]) @ axes(angle)) * step - 0.5
    along, across = ((low + high) / 2).T
    of_blob, merit = chains.of_blob, _merit(chains, low, high)
    along = along - middle[of_blob]
    across = across - chains.level[of_blob] - chains.slope[of_blob] * along
    blobs = np.column_stack([along, across, high - low]) * step
    is_text = (length > MIN_LINE_LENGTH * chains.height) & (chains.height * step >= MIN_HEIGHT_PX)
    is_text &= (chains.height >= 4) & (length < MAX_BLOB_LENGTH * chains.height * chains.count)
    return [
        Line(
            Band(
                centres[i, 0],
                centres[i, 1],
                angle + math.atan(chains.slope[i]),
                length[i] * step,
                chains.height[i] * step,
            ),
            axis,
            blobs[of_blob == i],
            merit[i] + 0.2 * min(chains.count[i], 15),
        )
        for i in np.flatnonzero(is_text)
    ]
