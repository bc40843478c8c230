"""Cuts the overview, at every size, into lanes, and lays them end to end for the tracer."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.vision.sheet import box, paper_behind
from zipsort.vision.sizes import halved

# The tracer moves by steps, and answers for each cell of a step. It needs a margin to either side.
STEP_PX, CELL_PX, STEPS_ACROSS, MARGIN_PX = 8, 4, 17, 30
LANE_PX, CELLS_A_STEP = STEPS_ACROSS * STEP_PX, STEP_PX // CELL_PX
COLUMNS = LANE_PX + 2 * MARGIN_PX
USUAL_HEIGHT_PX = 7.5  # Each line is traced at the sizes where it is about this high.
PAPER_WINDOW_PX = 9
MAX_CONTRAST_OF_BLANK = 15  # grey levels
MIN_CONTRAST_TO_STRETCH = 24  # grey levels; fainter marks do not reach full strength
USUAL_RANGE, MAX_GAIN = 180, 5  # grey levels, and times
FULL_STRENGTH = 200
MIN_INKED_PX = 10  # in one step of a lane; a little more than a rule along it has
STEPS_A_PART, _STEPS_OF_OVERLAP = 320, math.ceil(MARGIN_PX / STEP_PX)


@dataclass(frozen=True)
class Lanes:
    """Steps of lanes, with the blank stretches left out.

    Attributes:
        contrast: [step, row, column].
        corners: Where on the overview each step's lane begins, as x + iy.
        zooms: How many of the overview's pixels make one of that step's.
    """

    contrast: Image
    corners: Array
    zooms: Array

    def __len__(self) -> int:
        return len(self.zooms)

    def __getitem__(self, steps: Array | slice) -> "Lanes":
        return Lanes(self.contrast[steps], self.corners[steps], self.zooms[steps])

    @cached_property
    def ink(self) -> Image:
        """Evened from a whole number of cells before each lane, so that they lie as on a size."""
        spare = MARGIN_PX % CELL_PX
        ink = _evened(self.contrast.reshape(-1, COLUMNS)[:, spare : COLUMNS - spare])
        return cv2.copyMakeBorder(ink, 0, 0, spare, spare, cv2.BORDER_REPLICATE)

    def answers(self, network: Callable[[Image], Array]) -> Array:
        """[step, across, row, column, answer], asked in overlapping parts, which bounds memory."""
        steps, parts = self.ink.reshape(-1, STEP_PX, COLUMNS), []
        for start in range(0, len(steps), STEPS_A_PART):
            first = max(start - _STEPS_OF_OVERLAP, 0)
            part = steps[first : start + STEPS_A_PART + _STEPS_OF_OVERLAP]
            answers = network(part.reshape(-1, COLUMNS))[(start - first) * STEPS_ACROSS :]
            parts.append(answers[: STEPS_A_PART * STEPS_ACROSS])
        return np.vstack(parts).reshape(len(self), STEPS_ACROSS, CELLS_A_STEP, CELLS_A_STEP, -1)


def make_lanes(overview: Image) -> Lanes:
    """The largest size first."""
    lanes = [
        (part, zoom * complex(left, -STEP_PX), zoom)
        for zoom, grey in pyramid(overview)
        for left, part in _cut_into_lanes(_contrast(grey))
    ]
    parts, corners, zooms = zip(*lanes, strict=True)
    contrast, starts = np.concatenate(parts), np.cumsum([0, *map(len, parts)]) // STEP_PX
    steps = np.flatnonzero(_is_near_writing(contrast))
    lane = starts.searchsorted(steps, side="right") - 1
    zoom = np.take(zooms, lane)
    return Lanes(
        contrast.reshape(-1, STEP_PX, COLUMNS)[steps],
        np.take(corners, lane) + 1j * STEP_PX * zoom * (steps - starts[lane]),
        zoom,
    )


def _cut_into_lanes(ink: Image) -> list[tuple[int, Image]]:
    """Each with its first column. They have their margins, and a blank step at either end."""
    rows, columns = ink.shape
    beyond = -rows % STEP_PX + STEP_PX, -columns % LANE_PX + MARGIN_PX
    ink = cv2.copyMakeBorder(ink, STEP_PX, beyond[0], MARGIN_PX, beyond[1], cv2.BORDER_CONSTANT)
    return [(left, ink[:, left : left + COLUMNS]) for left in range(0, columns, LANE_PX)]


def _is_near_writing(lanes: Image) -> Array:
    """For each step, whether it or a neighbour holds more ink than specks or an edge leave."""
    within = lanes[:, MARGIN_PX:-MARGIN_PX]
    _, is_ink = cv2.threshold(within, MAX_CONTRAST_OF_BLANK, 1, cv2.THRESH_BINARY)
    inked = cv2.reduce(is_ink.reshape(-1, STEP_PX * LANE_PX), 1, cv2.REDUCE_SUM, dtype=cv2.CV_32F)
    return cv2.dilate(inked, box(1, 3)) >= MIN_INKED_PX


def pyramid(overview: Image) -> Iterator[tuple[int, Image]]:
    """Halved until a line would fill it, each with the number of pixels that make one."""
    zoom, grey = 1, _brightened(overview)
    while True:
        yield zoom, grey
        if min(grey.shape) < math.sqrt(2) * USUAL_HEIGHT_PX:
            return
        zoom, grey = 2 * zoom, halved(grey)


def _brightened(grey: Image) -> Image:
    """A dim or hazy picture with the usual range of greys, or its ink would pass for blank."""
    darkest, lightest, *_ = cv2.minMaxLoc(grey)
    gain = min(USUAL_RANGE / (lightest - darkest + 1), MAX_GAIN)
    return cv2.convertScaleAbs(grey, alpha=gain, beta=-gain * darkest) if gain > 1 else grey


def even_ink(grey: Image) -> Image:
    """Thin dark marks, stretched so that the strongest nearby have their full strength."""
    return _evened(_contrast(grey))


def _contrast(grey: Image) -> Image:
    # Carried on outwards, or a wedge of dark ground at the picture's edge would pass for ink.
    reach = PAPER_WINDOW_PX - 1
    wider = cv2.copyMakeBorder(grey, reach, reach, reach, reach, cv2.BORDER_REPLICATE)
    return cv2.subtract(paper_behind(wider, PAPER_WINDOW_PX)[reach:-reach, reach:-reach], grey)


def _evened(contrast: Image) -> Image:
    peaks = cv2.dilate(contrast, box(PAPER_WINDOW_PX, PAPER_WINDOW_PX))[::CELL_PX, ::CELL_PX]
    peaks = np.maximum(cv2.blur(peaks, (3, 3)), MIN_CONTRAST_TO_STRETCH)
    return cv2.divide(contrast, cv2.resize(peaks, contrast.shape[::-1]), scale=FULL_STRENGTH)
