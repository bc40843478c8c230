"""The features of Lacrămă and Șnep: Hu's, Zernike's and affine moment invariants."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Annotated, ClassVar, Literal

import cv2
import numpy as np

from zipsort.arrays import Array, Glyph
from zipsort.features.base import Features
from zipsort.features.shapes import INK, boxed, resized
from zipsort.features.structure import STRUCTURE_CUES, structure

PAPERS_ZERNIKE_TERMS = ((0, 0), (2, 0), (2, 2), (3, 1), (3, 3), (4, 4))
_WORKING_HEIGHT_PX = 48
_DISC_PX = 48
# An invariant is a polynomial in the moments. The root of its degree evens out their ranges.
_HU_DEGREES, _AFFINE_DEGREES = np.array([1, 2, 2, 2]), np.array([2, 4, 3, 5])


@dataclass(frozen=True)
class Moments(Features):
    """A set of invariants, then cues for the root of the tree.

    Attributes:
        moments: One family, all three, or the paper's mix of A1, A2, H1, Z00 and Z31.
        order: Use every Zernike moment up to this order, instead of the paper's six.
        phase: Keep the Zernike moments complex, so that a 6 differs from a 9.
        structure: Whether to add the cues of zones, strokes and loops.
    """

    name: ClassVar[str] = "moments"
    moments: Literal["all", "hu", "zernike", "affine", "mix"] = "all"
    order: Annotated[int, 3, 16] | Literal["paper"] = "paper"
    phase: bool = False
    structure: bool = True

    @property
    def cues(self) -> int:
        return STRUCTURE_CUES if self.structure else 0

    def extract(self, glyphs: Sequence[Glyph]) -> Array:
        if not len(glyphs):
            return self.extract([np.zeros((1, 1), np.uint8)])[:0]
        return np.array([self._row(boxed(g, _WORKING_HEIGHT_PX)) for g in glyphs], np.float32)

    def _row(self, shape: Glyph) -> Array:
        moments = cv2.moments(shape, binaryImage=True)
        hu = _root(hu_invariants(moments), _HU_DEGREES)
        affine = _root(affine_invariants(moments), _AFFINE_DEGREES)
        parts = {"hu": [hu], "affine": [affine], "zernike": [], "mix": [affine[:2], hu[:1]]}
        row = parts.get(self.moments, [hu, affine])
        if self.moments not in ("hu", "affine"):
            zernike = zernike_moments(shape, self._terms())
            row += [zernike.real, zernike.imag] if self.phase else [np.abs(zernike)]
        return np.concatenate([*row, structure(shape)] if self.structure else row)

    def _terms(self) -> tuple[tuple[int, int], ...]:
        if self.moments == "mix":
            return (0, 0), (3, 1)
        if self.order == "paper":
            return PAPERS_ZERNIKE_TERMS
        # Z11 is 0 about the centroid, and would only bring noise.
        orders = (0, *range(2, self.order + 1))
        return tuple((n, m) for n in orders for m in range(n % 2, n + 1, 2))


def hu_invariants(moments: dict[str, float]) -> Array:
    """H1 to H4: the same after a shift, a turn or a change of size."""
    return cv2.HuMoments(moments).ravel()[:4]


def affine_invariants(moments: dict[str, float]) -> Array:
    """Flusser and Suk's A1 to A4: the same after any affine map."""
    a, b, c = (moments[key] for key in ("nu20", "nu11", "nu02"))
    p, q, r, s = (moments[key] for key in ("nu30", "nu21", "nu12", "nu03"))
    return np.array(
        [
            a * c - b * b,
            (p * s) ** 2 - 6 * p * q * r * s + 4 * p * r**3 + 4 * s * q**3 - 3 * (q * r) ** 2,
            a * (q * s - r * r) - b * (p * s - q * r) + c * (p * r - q * q),
            a**3 * s * s
            + c**3 * p * p
            - 6 * b * (a * a * r * s + c * c * p * q)
            + a * a * c * (9 * r * r - 6 * q * s)
            + a * c * c * (9 * q * q - 6 * p * r)
            + 12 * b * b * (a * q * s + c * p * r)
            + a * b * c * (6 * p * s - 18 * q * r)
            - 8 * b**3 * p * s,
        ]
    )


def zernike_moments(shape: Glyph, terms: tuple[tuple[int, int], ...]) -> Array:
    """The complex Z(n, m), on the smallest disc about the centroid that holds the shape."""
    zoom = min(_DISC_PX / max(shape.shape), 1)
    shape = resized(shape, *(math.ceil(length * zoom) for length in shape.shape[::-1]))
    moments = cv2.moments(shape)
    if not moments["m00"]:
        return np.zeros(len(terms), np.complex64)
    centre_x, centre_y = moments["m10"] / moments["m00"], moments["m01"] / moments["m00"]
    y, x = np.nonzero(shape > shape.max() // 2)
    step = 2 * (np.hypot(x - centre_x, y - centre_y).max() + 0.5) / _DISC_PX
    reach = step * (_DISC_PX - 1) / 2
    to_shape = np.array([[step, 0, centre_x - reach], [0, step, centre_y - reach]])
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    disc = cv2.warpAffine(shape, to_shape, (_DISC_PX, _DISC_PX), flags=flags)
    sums: Array = disc.ravel().astype(np.float32) @ _zernike_table(terms)
    return sums.view(np.complex64)


@cache
def _zernike_table(terms: tuple[tuple[int, int], ...]) -> Array:
    """Each pixel's weight in each moment, real and imaginary parts side by side."""
    y, x = (np.indices((_DISC_PX, _DISC_PX)).reshape(2, -1) + 0.5) * 2 / _DISC_PX - 1
    radius, angle = np.hypot(x, y), np.arctan2(y, x)
    columns = []
    for n, m in terms:
        radial = sum(
            (-1) ** k
            * math.comb(n - k, k)
            * math.comb(n - 2 * k, (n - m) // 2 - k)
            * radius ** (n - 2 * k)
            for k in range((n - m) // 2 + 1)
        )
        columns.append((n + 1) / np.pi * radial * np.exp(-1j * m * angle) * (radius <= 1))
    table: Array = np.stack(columns, axis=1) * (2 / _DISC_PX) ** 2 / INK
    return table.astype(np.complex64).view(np.float32)


def _root(values: Array, degrees: Array) -> Array:
    roots: Array = np.sign(values) * np.abs(values) ** (1 / degrees)
    return roots
