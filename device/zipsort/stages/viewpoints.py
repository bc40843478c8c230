"""Chooses how a picture is surveyed: as it is, in negative, traced, or from closer."""

import statistics

import numpy as np

from zipsort.arrays import Array, Image
from zipsort.model.classifier import Classifier
from zipsort.stages.survey import Survey, survey_of, traced
from zipsort.vision.blobs import find_blobs
from zipsort.vision.polarity import lightness_of_marks
from zipsort.vision.sheet import Sheet

PLAIN_WINDOWS_TO_NEVER_INVERT = 150
LINES_THAT_SET_THE_SIZE = 6
# On the overview. The more of the picture that leaves out, the sooner a closer look pays.
SMALL_HEIGHT_IN_STEPS = 3
MAX_SHARE_OF_VIEW_TO_GO_CLOSER = 0.25
MIN_STEP_TO_HIDE_WRITING_PX = 3  # Digits of 12 pixels then make no line.


def survey(image: Image, scout: Classifier) -> Survey:
    """Of the dark writing or the light, whichever the scout sees more of."""
    first = survey_of(Sheet(image), scout)
    lightness = lightness_of_marks(first.sheet.overview)
    if lightness > 0 and lightness > first.plain_windows / PLAIN_WINDOWS_TO_NEVER_INVERT:
        inverted = survey_of(first.sheet.negative(), scout)
        return inverted if inverted.plain_windows > first.plain_windows else first
    return first


def traced_survey(first: Survey, tracer: Classifier, scout: Classifier) -> Survey:
    """With the tracer's lines, which err apart from those of blobs; from closer if they are far."""
    second = traced(first.sheet, first.blobs, tracer, scout)
    if not _is_far(second):
        return second
    sheet = first.sheet.closer(_outline(second))
    return traced(sheet, find_blobs(sheet), tracer, scout)


def _is_far(text: Survey) -> bool:
    """Whether the piece is small, and the overview may be too coarse for its writing."""
    step, lines = text.sheet.scale.step, text.text[:LINES_THAT_SET_THE_SIZE]
    height = statistics.median([each.line.band.height / step for each in lines] or [np.inf])
    is_coarse = step >= MIN_STEP_TO_HIDE_WRITING_PX or height < SMALL_HEIGHT_IN_STEPS * step
    if not is_coarse or not len(text.blobs):
        return False
    share = np.ptp(_outline(text), axis=0).prod() / text.sheet.in_view
    return bool(share < MAX_SHARE_OF_VIEW_TO_GO_CLOSER)


def _outline(text: Survey) -> Array:
    """Points around the piece and all the plain writing; where none shows, around the blobs."""
    if not text.text:
        return text.sheet.scale.in_picture(text.blobs.points)
    bands = [each.line.band for each in text.plain_text]
    ends = [end for band in bands for end in (band.start, band.reversed().start)]
    return np.vstack([text.piece, *((end.real, end.imag) for end in ends)])
