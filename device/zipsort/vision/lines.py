"""A line of text, and the parts that can be cut from it."""

import cmath
from dataclasses import dataclass

from zipsort.arrays import Array
from zipsort.vision.sheet import Band

SLOPE_EVIDENCE_IN_HEIGHTS = 0.6  # A shorter part keeps most of its line's direction.


@dataclass(frozen=True, eq=False)
class Line:
    """It may read either way, and may bend or grow along its way.

    Attributes:
        axis: 0 along the picture's main text angle, 1 across it.
        middles: Points on it, from the band's centre, as along + i × across.
        heights: That of its text at each.
    """

    band: Band
    axis: int
    middles: Array
    heights: Array

    def part(self, start: float, end: float) -> Band:
        """The band between two places along the line, refitted to the points there."""
        centre, slope, height = complex((start + end) / 2), 0.0, self.band.height
        inside = (self.middles.real > start) & (self.middles.real < end)
        if count := int(inside.sum()):
            middles, height = self.middles[inside], float(self.heights[inside].sum()) / count
            mean = complex(middles.sum()) / count
            along = middles.real - mean.real
            spread = along @ along + count * (SLOPE_EVIDENCE_IN_HEIGHTS * height) ** 2
            slope = float(along @ middles.imag / spread)
            centre += 1j * (mean.imag + slope * (centre.real - mean.real))
        centre = self.band.centre + centre * cmath.rect(1, self.band.angle)
        return Band(centre.real, centre.imag, self.band.angle + slope, float(end - start), height)
