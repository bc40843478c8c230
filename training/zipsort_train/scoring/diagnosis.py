"""Says at which stage of the pipeline a code was lost."""

import math

import numpy as np

from zipsort.arrays import Image
from zipsort.model.reading_model import ReadingModel
from zipsort.postal.country import Country
from zipsort.reading import Reading
from zipsort.stages.appraisal import Place
from zipsort.stages.verdict import best_view
from zipsort.stages.zones import find_zones
from zipsort.vision.sheet import Band, axes

STAGES = {
    "lines": "no line was found at the code",
    "scout": "its line was found, but no digits were seen there",
    "glyphs": "digits were seen there, but not as many as a code has",
    "decode": "a code was seen there, but read with other digits",
    "choose": "it was read, but another candidate came first",
    "decide": "it came first, but was rejected",
}


def stage_lost(
    image: Image,
    code: str,
    place: tuple[float, float] | None,
    reading: Reading,
    country: Country,
    model: ReadingModel,
) -> str:
    """Without the code's ``place``, any line, zone or code is taken to be the code's."""
    if reading.candidates and reading.candidates[0].code == code:
        return "decide"
    text, appraisals = best_view(image, country, model)
    if any(appraisal.code == code for appraisal in appraisals):
        return "choose"
    if any(_is_near(appraisal.place, place) for appraisal in appraisals):
        return "decode"
    if any(_covers(zone.band, place) for zone in find_zones(text, country)):
        return "glyphs"
    return "scout" if any(_covers(s.line.band, place) for s in text.lines) else "lines"


def _covers(band: Band, place: tuple[float, float] | None) -> bool:
    if place is None:
        return True
    along, across = np.abs(axes(band.angle) @ np.subtract(place, (band.x, band.y)))
    return bool(along < band.length / 2 and across < band.height / 2)


def _is_near(found: Place, place: tuple[float, float] | None) -> bool:
    return place is None or math.dist(found.corners.mean(axis=0), place) < found.height
