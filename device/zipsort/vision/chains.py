"""Groups blobs into straight chains. Blobs come as their least and greatest (along, across)."""

from dataclasses import dataclass

import numpy as np

from zipsort.arrays import Array, renumbered, roots

# Lengths are in heights of the text.
MAX_LINK_GAP = 1.5
MAX_JOIN_GAP = 2.6
MAX_HEIGHT_RATIO = 2.7
MAX_SLOPE = 0.35
MIN_WORD_LENGTH, MAX_WORD_OF_HOST = 2.2, 0.42
MIN_WORD_HEIGHT_PX = 6  # on the overview
MAX_BULK_OF_MEAN = 4  # A matrix code beside a line must not outvote its letters.
_MAX_CHAINS = 100


@dataclass(frozen=True)
class Chains:
    """Straight fits through groups of blobs, in (along, across) coordinates."""

    of_blob: Array
    count: Array
    start: Array
    end: Array
    level: Array
    slope: Array
    height: Array


def link(low: Array, high: Array) -> Array:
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
    return roots(np.array(before))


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


def join(chains: Chains) -> Array:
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
    # A word beside a matrix code or the edge of the paper is no fragment of that.
    is_word = (chains.height >= MIN_WORD_HEIGHT_PX) & (length > MIN_WORD_LENGTH * chains.height)
    is_fragment &= ~is_word[guest] | (ratio > MAX_WORD_OF_HOST)
    fits = (continues | is_fragment) & (
        length[host] < 40 * chains.height[host] * chains.count[host]
    )
    order = np.argsort(-(offset + 0.2 * np.maximum(gap, 0))[fits], kind="stable")
    joined = np.arange(len(length))
    joined[guest[fits][order]] = host[fits][order]  # The cheapest is written last.
    return roots(joined)


def fit(groups: Array, low: Array, high: Array) -> Chains:
    of_blob = renumbered(groups)
    count = np.bincount(of_blob)
    (width, height), (along, across) = (high - low).T, ((low + high) / 2).T
    order, firsts = np.lexsort((height, of_blob)), np.cumsum(count) - count
    # A high quantile by bulk: the height of digits and capitals, whatever specks lie between.
    bulk = height * np.maximum(width, height / 2)
    bulk = np.minimum(bulk, MAX_BULK_OF_MEAN * (np.bincount(of_blob, bulk) / count)[of_blob])
    bulk = np.cumsum(bulk[order])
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
    return Chains(of_blob, count, start, end, level, slope, size)


def merit_of(chains: Chains, low: Array, high: Array) -> Array:
    length = chains.end - chains.start
    inked = np.minimum(np.bincount(chains.of_blob, (high - low)[:, 0]) / length, 1)
    glyphs = np.minimum(length / chains.height, 2.5 * chains.count + 1)
    # One glyph lying on its side is about this long, and makes no line.
    merit: Array = np.clip(glyphs - 1.6, 0.05, 9) * inked**1.5
    return merit
