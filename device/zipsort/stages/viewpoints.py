"""Chooses how a picture is surveyed: as it is, in negative, from closer, softly or from afar."""

from collections.abc import Callable

import numpy as np

from zipsort.arrays import Array, Image
from zipsort.model.classifier import Classifier
from zipsort.stages.survey import Survey, survey_of
from zipsort.vision.blobs import axes
from zipsort.vision.inking import SHARP, SOFT, TIDY
from zipsort.vision.polarity import lightness_of_marks
from zipsort.vision.sheet import Sheet

MAX_BLOBS_TO_SURVEY_AGAIN = 280  # On a crowded label it would double the time, and seldom pay.
MAX_WINDOWS_TO_STEP_BACK = 70  # of text, as in a line or two
MIN_STRAYS_OF_CLUTTER, MIN_STRAYS_OF_WRITING = 150, 1.5  # in blobs
MIN_WRITING_LEFT_BY_TIDYING = 0.93
LINES_THAT_SET_THE_SIZE = 6
MAX_HEIGHT_TO_GO_CLOSER_PX = 9  # on the overview
MAX_SHARE_OF_VIEW_TO_GO_CLOSER, MIN_STEP_TO_GO_CLOSER_PX = 0.25, 1.4


def survey(image: Image, scout: Classifier) -> Survey:
    """Where another way of seeing the picture may serve better, the scout decides."""
    sheet, inking = Sheet(image), SHARP
    best = survey_of(sheet, inking, scout)
    if lightness_of_marks(sheet.overview) > 0:
        inverted = survey_of(sheet.negative(), inking, scout)
        best = max(best, inverted, key=_plain_windows)
    if _is_cluttered(best):
        tidied = survey_of(best.sheet, TIDY, scout)
        if _plain_windows(tidied) >= MIN_WRITING_LEFT_BY_TIDYING * _plain_windows(best):
            best, inking = tidied, TIDY
    if _is_far(best):
        return survey_of(best.sheet.closer(_outline(best)), inking, scout)
    return best


def further_surveys(first: Survey) -> list[Callable[[Survey, Classifier], Survey]]:
    """The other ways of surveying that are worth a try where the first has shown no code."""
    is_worth_trying = {
        resurvey: len(first.blobs) <= MAX_BLOBS_TO_SURVEY_AGAIN,
        survey_from_afar: first.votes.sum() <= MAX_WINDOWS_TO_STEP_BACK,
    }
    return [again for again, is_worth in is_worth_trying.items() if is_worth]


def resurvey(first: Survey, scout: Classifier) -> Survey:
    """The same picture, seen so that dots run together and patterns fade. It errs otherwise."""
    return survey_of(first.sheet, SOFT, scout)


def survey_from_afar(first: Survey, scout: Classifier) -> Survey:
    """For writing so large that its strokes passed for dark paper, or its dots for glyphs."""
    return survey_of(first.sheet.from_afar(), SOFT, scout)


def _plain_windows(seen: Survey) -> int:
    return sum(each.plain_windows for each in seen.lines)


def _is_cluttered(first: Survey) -> bool:
    """Whether most of its many blobs are no writing."""
    written = sum(len(each.line.blobs) for each in first.plain_text)
    return len(first.blobs) - written > max(MIN_STRAYS_OF_CLUTTER, MIN_STRAYS_OF_WRITING * written)


def _is_far(first: Survey) -> bool:
    """Whether the writing is small on the overview, and would gain from one of the piece alone."""
    step = first.sheet.scale.step
    if step < MIN_STEP_TO_GO_CLOSER_PX or not first.text:
        return False
    height = np.median([each.line.band.height for each in first.text[:LINES_THAT_SET_THE_SIZE]])
    if height >= MAX_HEIGHT_TO_GO_CLOSER_PX * step:
        return False
    share = np.ptp(_outline(first), axis=0).prod() / first.sheet.in_view
    return bool(share < MAX_SHARE_OF_VIEW_TO_GO_CLOSER)


def _outline(first: Survey) -> Array:
    """Points around the piece and all the plain writing, should some stand apart from it."""
    ends = [
        (band.x, band.y) + way * band.length / 2 * axes(band.angle)[0]
        for band in (each.line.band for each in first.plain_text)
        for way in (-1, 1)
    ]
    return np.vstack([first.piece, *ends])
