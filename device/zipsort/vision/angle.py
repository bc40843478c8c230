"""Finds the angle at which the marks on the overview line up."""

import math

import numpy as np

from zipsort.arrays import Array
from zipsort.vision.blobs import Blobs

# Elongation is 0 for a disc and 1 for a line. Lengths are in the typical blob's.
MIN_ELONGATION, MIN_LENGTH = 0.65, 1.8
MIN_WORD_ELONGATION, MIN_WORD_LENGTH = 0.8, 0.7
MIN_WORD_PERIMETER = 3.0  # in its own lengths
_MAX_VOTERS = 110


def text_angle(blobs: Blobs) -> float:
    """The angle, up to quarter turns, along which like blobs neighbour and long blobs lie."""
    low, high = blobs.extents(0)
    centres, sizes = ((low + high) / 2).view(np.complex64)[:, 0], (high - low).max(axis=1)
    lengths = sizes / np.sort(sizes)[len(sizes) // 2]
    axes, elongation, perimeters = _shapes(blobs, centres)
    # Where letters run together, a word is of typical size, but its outline is longer than a 1's.
    is_word = (elongation > MIN_WORD_ELONGATION) & (lengths > MIN_WORD_LENGTH)
    is_word &= perimeters > MIN_WORD_PERIMETER * sizes
    is_long = is_word | (elongation > MIN_ELONGATION) & ((lengths > MIN_LENGTH) | (len(blobs) < 4))

    voters = np.arange(0, len(blobs), len(blobs) // _MAX_VOTERS + 1)
    bearings, is_near = _neighbours(voters, centres, sizes)
    # A word's nearest neighbour is in another line.
    say = (is_near & ~is_word[voters]) * np.minimum(lengths[voters], 2) ** 2
    # What lies on the brightest paper is likeliest to be the mail.
    x, y = blobs.points[blobs.starts].astype(int).T
    trust = ((blobs.paper[y, x] + 1.0) / (blobs.paper[y, x].max() + 1.0)) ** 2
    return _commonest(
        np.concatenate([bearings, axes, [0]]),
        np.concatenate([say * trust[voters], is_long * np.minimum(lengths, 5) * trust, [0.7]]),
    )


def _shapes(blobs: Blobs, centres: Array) -> tuple[Array, Array, Array]:
    """Each blob's long axis as an angle, its elongation and its perimeter."""
    counts = np.diff(blobs.starts, append=len(blobs.points))
    spokes = blobs.points.view(np.complex64)[:, 0] - np.repeat(centres, counts)
    axis = np.add.reduceat(spokes**2, blobs.starts)
    elongation = np.abs(axis) / (np.add.reduceat(np.abs(spokes) ** 2, blobs.starts) + 1)
    steps = np.abs(np.diff(spokes, append=0))
    steps[blobs.starts - 1] = 0
    return np.angle(axis) / 2, elongation, np.add.reduceat(steps, blobs.starts)


def _neighbours(voters: Array, centres: Array, sizes: Array) -> tuple[Array, Array]:
    """The angle from each voter to the nearest blob of like size, and whether that is near."""
    offsets = centres[voters, None] - centres
    unlike = np.abs(np.log(sizes[voters, None]) - np.log(sizes))
    distances = np.abs(offsets) * (1 + 2 * unlike) / sizes[voters, None]
    distances[distances < 0.3] = np.inf
    nearest = np.arange(len(voters)), distances.argmin(axis=1)
    return np.angle(offsets[nearest]), distances[nearest] < 3.5


def _commonest(angles: Array, weights: Array) -> float:
    votes = np.exp(4j * angles)  # Four times an angle is the same for all its quarter turns.
    trials = np.exp(1j * np.linspace(0, math.tau, 24, endpoint=False))
    support = weights * np.exp(4 * (np.conj(trials)[:, None] * votes).real)
    return float(np.angle(support[support.sum(axis=1).argmax()] @ votes) / 4)
