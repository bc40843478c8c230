"""Traces the smaller sizes first, and the largest only where they show that it is needed."""

import numpy as np

from zipsort.arrays import Array
from zipsort.model.classifier import Classifier
from zipsort.vision.lanes import CELLS_A_STEP, LANE_PX, STEP_PX, STEPS_ACROSS, Lanes
from zipsort.vision.traces import ANSWERS, FINER

MIN_STEPS_TO_FOCUS = 40  # With fewer, it is quicker to trace them all in one go.
MIN_LOG_ODDS_OF_FINER = -2.0  # A needless step costs time, but a missed one may cost the code.
_WITH_NEIGHBOURS = np.ones(3, bool)
# A step at the second size covers two steps of two lanes at the first. As x + iy, by row.
_QUARTERS = LANE_PX * np.arange(2) + 1j * STEP_PX * np.arange(CELLS_A_STEP)[:, None]


def from_coarse_to_fine(lanes: Lanes, tracer: Classifier) -> tuple[Lanes, Array]:
    """The steps that were traced, and the tracer's scores. An older tracer meets them all."""
    is_traced = lanes.zooms > 1
    count = len(lanes) - int(np.count_nonzero(is_traced))
    if not MIN_STEPS_TO_FOCUS <= count < len(lanes) or FINER not in tracer.classes:
        return lanes, lanes.answers(tracer.scores)
    fine, coarse = lanes[:count], lanes[count:]
    scores = coarse.answers(tracer.scores)
    cleared = _cleared(coarse, scores, tracer.network.score_unit)
    # What is too faint to show from afar was never cleared.
    is_open = [corner not in cleared for corner in fine.corners.tolist()]
    is_traced[:count] = np.convolve(is_open, _WITH_NEIGHBOURS, "same")
    if needed := fine[is_traced[:count]]:
        scores = np.concatenate([needed.answers(tracer.scores), scores])
    return lanes[is_traced], scores


def _cleared(coarse: Lanes, scores: Array, unit: float) -> set[complex]:
    """The corners of the largest size's steps in which the second size shows nothing finer."""
    second = int(np.count_nonzero(coarse.zooms == 2))
    finer = scores[:second, ..., ANSWERS.index(FINER)].swapaxes(1, 2)
    likeliest = finer.reshape(second, *_QUARTERS.shape, STEPS_ACROSS).max(axis=-1)
    corners = coarse.corners[:second, None, None] + _QUARTERS
    return set(corners[likeliest <= MIN_LOG_ODDS_OF_FINER / unit].tolist())
