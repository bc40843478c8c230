"""Real people's characters from the public sets, sorted by writer."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import cv2
import numpy as np
from skimage.morphology import skeletonize

from zipsort.arrays import Array, Glyph
from zipsort_train.datasets import load_glyphs
from zipsort_train.generator.chance import Split, split_of

type Writer = dict[str, list[Glyph]]

TRACE_HEIGHT_PX = 60
_BLOT_RADIUS_OF_HEIGHT = 0.145
_GLYPHS_A_NAMELESS_WRITER = 200
# Width over height, for sets whose pictures were stretched.
_STRETCH = {"semeion": 0.7}


@dataclass(frozen=True)
class Specimens:
    """Writers by data set, and Hoda's apart as its digits are Farsi."""

    digits: dict[str, list[Writer]] = field(default_factory=dict)
    letters: list[Writer] = field(default_factory=list)
    farsi: list[Writer] = field(default_factory=list)

    def at_hand(self, weights: dict[str, int]) -> dict[str, int]:
        """The weights of those digit sets that have writers."""
        return {name: weights[name] for name, writers in self.digits.items() if writers}


@cache
def load_specimens(data: Path | None, split: Split) -> Specimens:
    """The split's writers among the sets in ``data``. Only ``test`` opens a test file."""
    if data is None:
        return Specimens()
    if split == "test":
        names = ["mnist-test", "usps-test"]
    else:
        names = ["mnist-train", "usps-train", "semeion", "optdigits", "chars74k-hnd"]
    return Specimens(
        digits={name.split("-")[0]: writers_of(data, name, split) for name in names},
        letters=writers_of(data, "chars74k-hnd", split) if split != "test" else [],
        farsi=writers_of(data, "hoda-test" if split == "test" else "hoda-train", split),
    )


def writers_of(data: Path, name: str, split: Split) -> list[Writer]:
    """Where a set names no writers, arbitrary lots of its glyphs stand in for them."""
    glyphs = load_glyphs(data / f"{name}.npz")
    lots = np.arange(len(glyphs.labels)) % (len(glyphs.labels) // _GLYPHS_A_NAMELESS_WRITER)
    writers: dict[str, Writer] = defaultdict(lambda: defaultdict(list))
    owners = lots if glyphs.writers is None else glyphs.writers
    for image, label, owner in zip(glyphs.images, glyphs.labels, owners, strict=True):
        if name in _STRETCH:
            image = cv2.resize(image, None, fx=2 * _STRETCH[name], fy=2)
        writers[f"{name} {owner}"][str(label)].append(image)
    return [
        dict(writer)
        for owner, writer in writers.items()
        if split == "test" or (split_of(owner) == "tune") == (split == "tune")
    ]


def is_blotted(glyph: Glyph) -> bool:
    """Whether a loop has filled with ink, so that the centre line would be another shape."""
    solid = cv2.resize(glyph, None, fx=2, fy=2) > 127
    thickest = cv2.distanceTransform(np.pad(solid, 1).view(np.uint8), cv2.DIST_L2, 3).max()
    return bool(thickest > _BLOT_RADIUS_OF_HEIGHT * solid.any(axis=1).sum())


def as_scanned(glyph: Glyph, height_px: float, own_px: float | None = None) -> Glyph:
    """Its ink alone, enlarged from ``own_px``, by default its own height, to ``height_px``."""
    left, top, width, height = cv2.boundingRect((glyph > 40).view(np.uint8))
    if not width:
        return glyph
    zoom = height_px / (own_px or max(height, 0.6 * width))
    crop = glyph[top : top + height, left : left + width]
    size = math.ceil(zoom * width), math.ceil(zoom * height)
    return cv2.resize(crop, size, interpolation=cv2.INTER_CUBIC)


def centre_line(glyph: Glyph, height_px: float | None = None, *, nib: float = np.inf) -> Array:
    """Points along the middle of the strokes, from the top left, in units of ``height_px``.

    By default the unit is the glyph's own height. Where the ink is wider than a pen of the radius
    ``nib``, its inside is added.
    """
    left, top, width, height = cv2.boundingRect((glyph > 100).view(np.uint8))
    if not width:
        return np.zeros((1, 2))
    zoom = TRACE_HEIGHT_PX / (height_px or height)
    crop = np.pad(glyph[top : top + height, left : left + width], 1)
    large = cv2.resize(crop, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_CUBIC)
    large = cv2.GaussianBlur(large, (0, 0), 1.2)
    solid = large > 0.52 * large.max()
    depth = cv2.distanceTransform(solid.view(np.uint8), cv2.DIST_L2, 3)
    rows, columns = np.nonzero(skeletonize(solid) | (depth > nib * TRACE_HEIGHT_PX))
    points: Array = np.column_stack([columns, rows]) / TRACE_HEIGHT_PX
    if not len(points):
        return np.zeros((1, 2))
    points -= points.min(axis=0)
    # Thinning takes half a stroke off the top and the bottom.
    return points if height_px else points / max(points[:, 1].max(), 0.75)
