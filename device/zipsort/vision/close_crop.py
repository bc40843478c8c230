"""Frames the one line of a picture that shows little else, such as a code cut from a form."""

import cmath
import math

import numpy as np

from zipsort.vision.lines import Line
from zipsort.vision.sheet import Band, Sheet
from zipsort.vision.traces import MIN_HEIGHT_PX

MIN_ELONGATION, MAX_ELONGATION, MAX_TILT_RADIANS = 1.3, 20, 0.18
# As shares of the picture's short side.
LEAST_HEIGHT, USUAL_HEIGHT = 0.27, 0.7
REACH_IN_HEIGHTS = 0.7  # from a line's middle, within which another is a part of it
# All the lines hold at most so many times its glyphs, or it is a paragraph seen from afar.
MAX_GLYPHS_OF_MAIN = 3
MAX_HEIGHT_OF_ANOTHER, MIN_GLYPHS_OF_ANOTHER = 0.5, 3  # in heights of the frame, and in its own


def framed(sheet: Sheet, lines: list[Line]) -> list[Line]:
    """In a close crop, one line from end to end; in any other picture, the lines as they are.

    A few glyphs of unlike sizes give the tracer little to go by, so the picture's sides count too.
    """
    short, long = sorted((sheet.width, sheet.height))
    if short < MIN_HEIGHT_PX or not MIN_ELONGATION < long / short < MAX_ELONGATION:
        return lines
    angle = 0.0 if sheet.width == long else math.pi / 2
    frame = Band((sheet.width - 1) / 2, (sheet.height - 1) / 2, angle, long, USUAL_HEIGHT * short)
    bands = [line.band for line in lines]
    # The best, and not the largest, which may be the same writing as it looks from too far.
    main = bands[0] if bands else frame
    tilt = math.remainder(main.angle - angle, math.pi)
    is_alone = all(abs(_aside(band, main)) < REACH_IN_HEIGHTS * main.height for band in bands)
    is_alone &= sum(band.heights for band in bands) < MAX_GLYPHS_OF_MAIN * main.heights
    if not is_alone or main.height < LEAST_HEIGHT * short or abs(tilt) > MAX_TILT_RADIANS:
        return lines
    centre = frame.centre + 1j * cmath.rect(_aside(main, frame) / 2, angle)
    band = Band(
        centre.real, centre.imag, angle + tilt / 2, long, math.sqrt(main.height * frame.height)
    )
    # From afar, a patterned ground looks like a line too, and the code on it like a part of that.
    smaller = [
        line
        for line in lines
        if line.band.height < MAX_HEIGHT_OF_ANOTHER * band.height
        and line.band.heights > MIN_GLYPHS_OF_ANOTHER
    ]
    return [Line(band, 0, np.zeros(0, complex), np.zeros(0)), *smaller]


def _aside(band: Band, of: Band) -> float:
    return ((band.centre - of.centre) * cmath.rect(1, -of.angle)).imag
