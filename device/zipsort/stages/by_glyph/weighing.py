"""Appraises the sightings of zone after zone, until one is beyond doubt."""

import numpy as np

from zipsort.model.reading_model import ReadingModel
from zipsort.postal.country import Country
from zipsort.stages.appraisal import Appraisal
from zipsort.stages.by_glyph.legibility import legibility
from zipsort.stages.by_glyph.sightings import Sighting, find_sightings, look_closely
from zipsort.stages.evidence import Evidence, weighed
from zipsort.stages.rivals import rival_evidence
from zipsort.stages.setting import Setting
from zipsort.stages.survey import Survey

NO_NEED_TO_LOOK_FURTHER = 0.91
EXTRA_DIGITS_OF_A_LONG_NUMBER = 3
MIN_ODDS_TO_RECONSIDER = 0.25
SURE_ODDS, HOPELESS = 20, 0.7


def weigh_glyphs(survey: Survey, country: Country, model: ReadingModel) -> list[Appraisal]:
    appraisals: dict[Sighting, Appraisal] = {}
    long_numbers = set()
    for closeup in look_closely(survey, country, model.digits):
        found = {
            each: _appraise(each, survey, country, model)
            for each in find_sightings(closeup, country.choices)
        }
        appraisals |= found
        if any(map(_is_beyond_doubt, found.values())):
            return list(appraisals.values())
        too_many = country.digits + EXTRA_DIGITS_OF_A_LONG_NUMBER
        is_long = closeup.lattice.runs(too_many)[-1].max() > 0.5
        if is_long and all(appraisal.odds < 1 for appraisal in found.values()):
            long_numbers.add(closeup.zone.run)
    # From afar, a phone or tracking number looked like a rival. Now it is known not to be one.
    return [
        _appraise(sighting.without_rivals(long_numbers), survey, country, model)
        if long_numbers and appraisal.odds > MIN_ODDS_TO_RECONSIDER
        else appraisal
        for sighting, appraisal in appraisals.items()
    ]


def describe(sighting: Sighting, survey: Survey, country: Country) -> Evidence:
    place = sighting.place
    setting = Setting(place, survey, country).evidence()
    return legibility(sighting, country) | setting | rival_evidence(place, place.zone.rivals)


def _appraise(
    sighting: Sighting, survey: Survey, country: Country, model: ReadingModel
) -> Appraisal:
    evidence, closeup = [describe(sighting, survey, country)], sighting.closeup
    (odds,) = weighed(model.judges.ranker, evidence)
    (legible,) = weighed(model.judges.confidence, evidence)
    # The ranker is told that an extension follows, but not that a phone number goes on after it.
    fits = 1 - sighting.overrun(country.extension)
    return Appraisal(
        sighting.place,
        sighting.spellings,
        closeup.lattice.digits[list(sighting.spellings[0].glyphs)],
        np.array([closeup.to_picture(*box) for box in sighting.digit_boxes.tolist()]),
        odds * fits / (1 + odds * (1 - fits)),
        legible / (1 + legible),
    )


def _is_beyond_doubt(appraisal: Appraisal) -> bool:
    """Whether nothing else on the piece could change the verdict much."""
    is_sure = appraisal.right * appraisal.odds / (1 + appraisal.odds) > NO_NEED_TO_LOOK_FURTHER
    return is_sure or (appraisal.odds > SURE_ODDS and appraisal.right < HOPELESS)
