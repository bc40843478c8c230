"""Chains blobs into lines of text, at any angle."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from zipsort.arrays import Array
from zipsort.vision.angle import text_angle
from zipsort.vision.blobs import Blobs, axes
from zipsort.vision.chains import Chains, fit, join, link, merit_of
from zipsort.vision.sheet import Band, Scale

# Lengths are in heights of the text.
MIN_LINE_LENGTH = 1.4  # that of "To"
CLEAR_SHARE_OF_MERIT = 0.6
MIN_CROSSWISE_MERIT = 4.0  # about that of four close digits
MAX_BLOB_LENGTH = 16
MIN_WORD_SPACE, MAX_WORD_REACH = 0.35, 1.5
MIN_LONE_LINE_OF_SIDE = 0.27
MAX_CROP_PX = 160
MIN_HEIGHT_PX = 7.0


@dataclass(frozen=True)
class Line:
    """A line of text, which may read either way.

    Attributes:
        axis: 0 along the picture's main text angle, 1 across it.
        blobs: Rows of (along, across, width, height) relative to the band, in picture pixels. In
            a traced line they are the tracer's votes.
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
        shift = complex(middle, offset) * cmath.rect(1, self.band.angle)
        x, y, angle = self.band.x + shift.real, self.band.y + shift.imag, self.band.angle + slope
        return Band(x, y, float(angle), float(end - start), size)


def find_lines(blobs: Blobs, scale: Scale) -> list[Line]:
    """Lines in both directions, best first."""
    if not len(blobs):
        return []
    if lone := _lone_line(blobs, scale):
        return lone
    angle = text_angle(blobs)
    angles = angle, angle + math.pi / 2
    extents = [blobs.extents(each) for each in angles]
    linked = [fit(link(low, high), low, high) for low, high in extents]
    merits = [
        merit_of(chains, *extent)[chains.of_blob]
        for chains, extent in zip(linked, extents, strict=True)
    ]
    lines = []
    for axis, (chains, (low, high)) in enumerate(zip(linked, extents, strict=True)):
        own, other = (np.bincount(chains.of_blob, merits[each]) for each in (axis, 1 - axis))
        share = own.sum() / (own.sum() + other.sum())
        # A column of a paragraph is a chain too, but its blobs sit better in their rows.
        if share > CLEAR_SHARE_OF_MERIT:
            kept = np.ones(len(own), bool)
        elif share > 1 - CLEAR_SHARE_OF_MERIT:
            kept = own > 0.2 * other
        else:
            kept = (own > 1.5 * other) & (own > MIN_CROSSWISE_MERIT)
        kept = kept[chains.of_blob]
        if kept.any():
            low, high = low[kept], high[kept]
            chains = fit(chains.of_blob[kept], low, high)
            for _ in range(2 if share > 1 - CLEAR_SHARE_OF_MERIT else 1):
                chains = fit(join(chains)[chains.of_blob], low, high)
            lines += _lines(chains, low, high, axis, angles[axis], scale)
    return sorted(lines, key=lambda line: -line.merit)


def _lone_line(blobs: Blobs, scale: Scale) -> list[Line]:
    """In a close crop of one line, the picture's sides give the angle better than few blobs do."""
    rows, columns = blobs.paper.shape
    angle, short_side = (0.0, rows) if columns > rows else (math.pi / 2, columns)
    low, high = blobs.extents(angle)
    height = (high - low)[:, 1]
    tall = height > MIN_LONE_LINE_OF_SIDE * short_side
    # In a large picture, one or two tall blobs are rather the edges of something.
    if max(rows, columns) < 1.3 * short_side or tall.sum() < (3 if short_side > MAX_CROP_PX else 1):
        return []
    chain = fit(np.zeros(tall.sum(), int), low[tall], high[tall])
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
    return _lines(fit(np.zeros(kept.sum(), int), low, high), low, high, 0, angle, scale)


def _lines(
    chains: Chains, low: Array, high: Array, axis: int, angle: float, scale: Scale
) -> list[Line]:
    length, middle = chains.end - chains.start, (chains.start + chains.end) / 2
    step, centres = scale.step, np.column_stack([middle, chains.level]) @ axes(angle)
    centres = scale.in_picture(centres) - 0.5
    along, across = ((low + high) / 2).T
    of_blob, merit = chains.of_blob, merit_of(chains, low, high)
    along = along - middle[of_blob]
    across = across - chains.level[of_blob] - chains.slope[of_blob] * along
    blobs = np.column_stack([along, across, high - low]) * step
    is_text = (length > MIN_LINE_LENGTH * chains.height) & (chains.height * step >= MIN_HEIGHT_PX)
    is_text &= (chains.height >= 4) & (length < MAX_BLOB_LENGTH * chains.height * chains.count)
    angles = angle + np.arctan(chains.slope)
    bands = np.column_stack([centres, angles, length * step, chains.height * step]).tolist()
    merits = (merit + 0.2 * np.minimum(chains.count, 15)).tolist()
    return [
        Line(Band(*bands[at]), axis, blobs[of_blob == at], merits[at])
        for at in np.flatnonzero(is_text).tolist()
    ]
