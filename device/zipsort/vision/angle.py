"""Finds the angle at which the marks on the overview line up."""

import math

import numpy as np

from zipsort.arrays import Array
from zipsort.vision.blobs import Blobs

TRIAL_STEP = math.radians(3)
TRIALS = TRIAL_STEP * np.arange(round(math.pi / TRIAL_STEP))
MAX_POINTS = 1000
TYPICAL_QUANTILE = 0.7
# Lengths are in the typical blob's.
LANE_WIDTH, EDGE_IN_LANES, LARGEST_TEXT = 0.2, 3, 4
MIN_LANE_PX = 1.5
_NORMALS = np.column_stack([-np.sin(TRIALS), np.cos(TRIALS)]).astype(np.float32)


def text_angle(blobs: Blobs) -> float:
    """The angle, up to quarter turns, along which ink and blank paper lie in the clearest lanes.

    This holds whether the blobs are letters or, in small or blurred print, whole words.
    """
    low, high = blobs.extents(0)
    sizes = (high - low).max(axis=1)
    typical = np.sort(sizes)[int(TYPICAL_QUANTILE * len(sizes))]
    sample = np.s_[:: len(blobs.points) // MAX_POINTS + 1]
    points, counts = blobs.points[sample], np.diff(blobs.starts, append=len(blobs.points))
    # What lies on the brightest paper is likeliest to be the mail.
    x, y = points.astype(int).T
    weights = ((blobs.paper[y, x] + 1.0) / (blobs.paper[y, x].max() + 1.0)) ** 2
    weights *= np.repeat(np.minimum(LARGEST_TEXT * typical / sizes, 1), counts)[sample]
    profiles = _profiles(points / max(LANE_WIDTH * typical, MIN_LANE_PX), weights)
    edges = ((profiles[:, EDGE_IN_LANES:] - profiles[:, :-EDGE_IN_LANES]) ** 2).sum(axis=1)
    # Lines stay clear at the next angle too, and a chance alignment does not.
    angle = TRIAL_STEP * _summit(2 * edges + np.roll(edges, 1) + np.roll(edges, -1))
    return (angle + math.pi / 4) % (math.pi / 2) - math.pi / 4


def _profiles(points: Array, weights: Array) -> Array:
    """[trial, lane]: the weight of the points in lanes of unit width, with blank ones around."""
    across = _NORMALS @ (points - points.mean(axis=0)).T
    reach = int(np.abs(across).max()) + EDGE_IN_LANES + 2
    lanes = (across + reach).astype(int) + 2 * reach * np.arange(len(TRIALS))[:, None]
    sums = np.bincount(lanes.ravel(), np.tile(weights, len(TRIALS)), 2 * reach * len(TRIALS))
    return sums.reshape(len(TRIALS), -1)


def _summit(ring: Array) -> float:
    """Where the parabola through the highest value and its two neighbours peaks."""
    best = int(ring.argmax())
    before, after = ring[best] - ring.take([best - 1, best + 1], mode="wrap")
    return best + float((before - after) / (2 * (before + after) + 1e-9))
