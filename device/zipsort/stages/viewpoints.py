"""Chooses how a picture is surveyed: as it is, in negative, from closer, softly or from afar."""

import statistics
from collections.abc import Callable

import numpy as np

from zipsort.arrays import Array, Image
from zipsort.model.classifier import Classifier
from zipsort.stages.survey import Survey, survey_of, survey_of_blobs
from zipsort.vision.inking import SHARP, SOFT, TIDY
from zipsort.vision.polarity import lightness_of_marks
from zipsort.vision.sheet import Sheet

MAX_BLOBS_TO_SURVEY_AGAIN = 280  # On a crowded label it would double the time, and seldom pay.
MAX_PLAIN_WINDOWS_TO_STEP_BACK = 15  # as in two words
BORDER_OF_SIDE, MIN_CLUTTER_AT_BORDER = 0.1, 120  # The clutter is in blobs.
MAX_WRITING_IN_CLUTTER = 0.4  # of its blobs
PLAIN_WINDOWS_DESPITE_CLUTTER = 90  # With so many, it has done little harm.
MIN_WRITING_LEFT_BY_TIDYING = 0.93
OUTSIZE_OF_SIDE, MIN_PLAIN_SHARE_OF_A_TALL_LINE = 0.05, 0.3
MIN_PLAIN_WINDOWS_GAINED = 4
PLAIN_WINDOWS_TO_NEVER_INVERT = 150
LINES_THAT_SET_THE_SIZE = 6
# On the overview. The more of the picture that leaves out, the sooner a closer look pays.
SMALL_HEIGHT_IN_STEPS = 3
MAX_SHARE_OF_VIEW_TO_GO_CLOSER = 0.25
MIN_STEP_TO_HIDE_WRITING_PX = 3  # Digits of 12 pixels then make no line.


def survey(image: Image, scout: Classifier) -> Survey:
    """Of the dark writing or the light, whichever the scout sees more of."""
    first = survey_of(Sheet(image), SHARP, scout)
    lightness = lightness_of_marks(first.sheet.overview)
    if lightness > 0 and lightness > first.plain_windows / PLAIN_WINDOWS_TO_NEVER_INVERT:
        inverted = survey_of(first.sheet.negative(), SHARP, scout)
        return inverted if inverted.plain_windows > first.plain_windows else first
    return first


def of_the_piece(first: Survey, scout: Classifier) -> Survey:
    """Without the clutter around it, and from closer if it is far; else the same survey."""
    best, inking = first, SHARP
    if first.plain_windows < PLAIN_WINDOWS_DESPITE_CLUTTER and _is_cluttered(first):
        tidied = survey_of(first.sheet, TIDY, scout)
        # A rule alone can wipe out the destination and leave the sender.
        if tidied.plain_windows >= MIN_WRITING_LEFT_BY_TIDYING * first.plain_windows:
            best, inking = tidied, TIDY
    if _is_far(best):
        best = survey_of(best.sheet.closer(_outline(best)), inking, scout)
    is_plain = best.plain_windows >= PLAIN_WINDOWS_DESPITE_CLUTTER
    return best if is_plain else _without_outsize_marks(best, scout)


def further_surveys(first: Survey) -> list[Callable[[Survey, Classifier], Survey]]:
    """The other ways of surveying that are worth a try where the first has shown no code."""
    is_worth_trying = {
        resurvey: len(first.blobs) <= MAX_BLOBS_TO_SURVEY_AGAIN,
        survey_from_afar: first.plain_windows <= MAX_PLAIN_WINDOWS_TO_STEP_BACK,
    }
    return [again for again, is_worth in is_worth_trying.items() if is_worth]


def resurvey(first: Survey, scout: Classifier) -> Survey:
    """The same picture, seen so that dots run together and patterns fade. It errs otherwise."""
    return survey_of(first.sheet, SOFT, scout)


def survey_from_afar(first: Survey, scout: Classifier) -> Survey:
    """For writing so large that its strokes passed for dark paper, or its dots for glyphs."""
    return survey_of(first.sheet.from_afar(), SOFT, scout)


def _without_outsize_marks(first: Survey, scout: Classifier) -> Survey:
    """Shadows, folds and things beside the piece make huge lines, which swallow true ones."""
    outsize = OUTSIZE_OF_SIDE * max(first.sheet.overview.shape)
    tall = (s for s in first.lines if s.line.band.height > outsize * first.sheet.scale.step)
    if all(s.plain_windows > MIN_PLAIN_SHARE_OF_A_TALL_LINE * len(s.windows) for s in tall):
        return first
    low, high = first.blobs.extents(first.angle)
    rest = survey_of_blobs(first.sheet, first.blobs.only((high - low).min(axis=1) < outsize), scout)
    return rest if rest.plain_windows > first.plain_windows + MIN_PLAIN_WINDOWS_GAINED else first


def _is_cluttered(first: Survey) -> bool:
    """Whether many blobs lie near the picture's border, and most of all are no writing."""
    blobs, written = first.blobs, sum(len(each.line.blobs) for each in first.plain_text)
    places = blobs.points[blobs.starts] / blobs.paper.shape[::-1]
    at_border = (np.minimum(places, 1 - places) < BORDER_OF_SIDE).any(axis=1).sum()
    return bool(at_border > MIN_CLUTTER_AT_BORDER and written < MAX_WRITING_IN_CLUTTER * len(blobs))


def _is_far(first: Survey) -> bool:
    """Whether the piece is small, and the overview may be too coarse for its writing."""
    step, lines = first.sheet.scale.step, first.text[:LINES_THAT_SET_THE_SIZE]
    height = statistics.median([each.line.band.height / step for each in lines] or [np.inf])
    is_coarse = step >= MIN_STEP_TO_HIDE_WRITING_PX or height < SMALL_HEIGHT_IN_STEPS * step
    if not is_coarse or not len(first.blobs):
        return False
    share = np.ptp(_outline(first), axis=0).prod() / first.sheet.in_view
    return bool(share < MAX_SHARE_OF_VIEW_TO_GO_CLOSER)


def _outline(first: Survey) -> Array:
    """Points around the piece and all the plain writing; where none shows, around the blobs."""
    if not first.text:
        return first.sheet.scale.in_picture(first.blobs.points)
    bands = [each.line.band for each in first.plain_text]
    ends = [end for band in bands for end in (band.start, band.reversed().start)]
    return np.vstack([first.piece, *((end.real, end.imag) for end in ends)])
