"""Says at which stage of the pipeline a code was lost."""

import numpy as np

from zipsort.arrays import Image
from zipsort.model.reading_model import ReadingModel
from zipsort.postal.country import Country
from zipsort.reading import Reading
from zipsort.stages.alignment import align
from zipsort.stages.sightings import find_sightings, look_closely
from zipsort.stages.survey import survey
from zipsort.vision.blobs import axes
from zipsort.vision.sheet import Band

STAGES = {
    "lines": "no line was found at the code",
    "scout": "its line was found, but no digits were seen there",
    "glyphs": "it was looked at, but no cut of the ink spells it",
    "decode": "the glyphs can spell it, but another reading came first",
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
    """Without the code's ``place``, any line and any zone is taken to be the code's."""
    if reading.candidates and reading.candidates[0].code == code:
        return "decide"
    text = survey(image, model.scout)
    closeups = list(look_closely(text, country, model.digits))
    if any(s.code == code for each in closeups for s in find_sightings(each, country.choices)):
        return "choose"
    if align(closeups, code) is not None:
        return "decode"
    if any(_covers(closeup.zone.band, place) for closeup in closeups):
        return "glyphs"
    return "scout" if any(_covers(s.line.band, place) for s in text.lines) else "lines"


def _covers(band: Band, place: tuple[float, float] | None) -> bool:
    if place is None:
        return True
    along, across = np.abs(axes(band.angle) @ np.subtract(place, (band.x, band.y)))
    return bool(along < band.length / 2 and across < band.height / 2)
