"""Cuts every line out small and lays them end to end, for the scout to skim in one pass."""

from dataclasses import dataclass

import numpy as np

from zipsort.arrays import Array, Image
from zipsort.features.ribbon import DIGIT_PX, ROWS, STRIDE_PX
from zipsort.vision.lines import Line
from zipsort.vision.sheet import Sheet, ink_of, levelled

MAX_WINDOWS = 1100
MARGIN_IN_HEIGHTS = 0.8


@dataclass(frozen=True)
class Ribbon:
    """The ink of ``lines``; the windows of line i are ``bounds[i]`` to ``bounds[i + 1]``."""

    ink: Image
    lines: list[Line]
    bounds: list[int]
    to_picture: list[Array]


def make_ribbon(sheet: Sheet, lines: list[Line]) -> Ribbon:
    """As many of the lines, in their order, as the time allows."""
    strips: list[Image] = []
    bounds, maps = [0], []
    for line in lines:
        heights = line.band.heights + 2 * MARGIN_IN_HEIGHTS
        windows = int(heights * DIGIT_PX / STRIDE_PX) + 1
        if strips and bounds[-1] + windows > MAX_WINDOWS:
            break
        maps.append(line.band.to_picture(DIGIT_PX, ROWS, windows * STRIDE_PX))
        strips.append(sheet.cut(maps[-1], ROWS, windows * STRIDE_PX))
        bounds.append(bounds[-1] + windows)
    ink = ink_of(np.hstack(strips), DIGIT_PX)
    return Ribbon(levelled(ink, DIGIT_PX), lines[: len(strips)], bounds, maps)
