"""Chooses how a picture is surveyed: as it is, in negative, from closer, or bleached."""

import statistics
from collections.abc import Iterator

import numpy as np

from zipsort.arrays import Array, Image, as_pairs
from zipsort.model.reading_model import Finder
from zipsort.stages.survey import Survey, survey_of
from zipsort.vision.pattern import darkness_of_pattern
from zipsort.vision.piece import marks_on
from zipsort.vision.polarity import lightness_along, lightness_of_marks
from zipsort.vision.sheet import Sheet

PLAIN_WINDOWS_TO_NEVER_INVERT = 150
DOUBTFUL_LIGHTNESS = 0.2  # A stamp or the piece's corners can outweigh thin writing by so much.
# In plain windows, what light marks count for. A code alone shows too few windows to settle it.
WINDOWS_FOR_LIGHT_MARKS, WINDOWS_FOR_LIGHT_LINES = 4, 20
LINES_THAT_SET_THE_SIZE = 6
# On the overview. The more of the picture that leaves out, the sooner a closer look pays.
SMALL_HEIGHT_IN_STEPS = 3
MAX_SHARE_OF_VIEW_TO_GO_CLOSER = 0.25
MIN_STEP_TO_HIDE_WRITING_PX = 3  # Digits of 12 pixels then make no line.
SHARE_TO_BLEACH = 0.95  # of a pattern's darkness; with more, thin strokes go too


def survey(image: Image, finder: Finder) -> Survey:
    """The likeliest of its ``surveys``."""
    return next(surveys(image, finder))


def surveys(image: Image, finder: Finder) -> Iterator[Survey]:
    """The likeliest first. Mostly there is just one."""
    for whole in _in_either_polarity(Sheet(image), finder):
        closer = _closer(whole)
        # From afar, the piece itself may have passed for a light mark.
        yield from _in_either_polarity(closer, finder) if closer else [whole]


def without_pattern(seen: Survey, finder: Finder) -> Survey | None:
    """If the paper has one. Rings pass for zeros and stripes for lines, and crowd the text out."""
    sheet = seen.sheet
    whole = [0, sheet.width, complex(sheet.width, sheet.height), 1j * sheet.height]
    darkness = darkness_of_pattern(sheet, seen.piece if seen.lines else whole)
    return survey_of(sheet.bleached(SHARE_TO_BLEACH * darkness), finder) if darkness else None


def _closer(whole: Survey) -> Sheet | None:
    """If the piece is small, and the overview may be too coarse for its writing."""
    if _is_coarse(whole) and len(outline := _outline(whole)):
        share_of_view = np.ptp(outline, axis=0).prod() / whole.sheet.in_view
        if share_of_view < MAX_SHARE_OF_VIEW_TO_GO_CLOSER:
            return whole.sheet.closer(outline)
    return None


def _in_either_polarity(sheet: Sheet, finder: Finder) -> list[Survey]:
    """Of the sheet, or of its negative if the scout and the marks' shade speak for that.

    The light writing may be only a camera's date stamp, so any plain dark writing still follows.
    """
    given, lightness = survey_of(sheet, finder), lightness_of_marks(sheet.overview)
    lightest = max(lightness, lightness_along(sheet, given.text[0].line.band)) if given.text else 1
    if lightest + DOUBTFUL_LIGHTNESS <= given.plain_windows / PLAIN_WINDOWS_TO_NEVER_INVERT:
        return [given]
    other = survey_of(sheet.negative(), finder)
    if not other.text:
        return [given]
    of_lines = _lightness_of_longest_lines(sheet, given, other)
    by_shade = WINDOWS_FOR_LIGHT_MARKS * lightness + WINDOWS_FOR_LIGHT_LINES * of_lines
    if other.plain_windows + by_shade <= given.plain_windows:
        return [given]
    return [other, given] if given.plain_text else [other]


def _lightness_of_longest_lines(sheet: Sheet, *surveys: Survey) -> float:
    longest = [each.text[0] for each in surveys if each.text]
    return statistics.fmean(
        [lightness_along(sheet, each.line.band) for each in longest],
        weights=[sum(each.votes) for each in longest],
    )


def _is_coarse(seen: Survey) -> bool:
    step, lines = seen.sheet.scale.step, seen.text[:LINES_THAT_SET_THE_SIZE]
    height = statistics.median([each.line.band.height / step for each in lines] or [np.inf])
    return step >= MIN_STEP_TO_HIDE_WRITING_PX or height < SMALL_HEIGHT_IN_STEPS * step


def _outline(seen: Survey) -> Array:
    """Points around the piece and all the plain writing; where none shows, around any marks."""
    if not seen.text:
        return seen.sheet.scale.in_picture(marks_on(seen.sheet.overview))
    bands = [each.line.band for each in seen.plain_text]
    ends = [end for band in bands for end in (band.start, band.end)]
    return as_pairs(np.array(seen.piece + ends))
