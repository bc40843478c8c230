"""Turns sightings into candidates, each with the probability that it is the destination's code."""

import math
from dataclasses import dataclass

import numpy as np

from zipsort.model.classifier import Classifier
from zipsort.model.reading_model import ReadingModel
from zipsort.postal.country import Country
from zipsort.postal.decoding import Spelling
from zipsort.postal.directory import Directory
from zipsort.reading import Candidate, Digit, Reason
from zipsort.stages.evidence import Evidence, as_rows, legibility
from zipsort.stages.setting import Setting
from zipsort.stages.sightings import Sighting, as_box, find_sightings, look_closely
from zipsort.stages.survey import Survey

MAX_CANDIDATES = 5
NO_NEED_TO_LOOK_FURTHER = 0.91
EXTRA_DIGITS_OF_A_LONG_NUMBER = 3
MIN_ODDS_TO_RECONSIDER = 0.25
SURE_ODDS, HOPELESS = 20, 0.7
CLEARLY_WRITTEN = 0.8
# Codes that are new, mistaken or foreign are written on mail although no directory has them.
SHARE_OF_UNLISTED_MAIL = 0.03
# Of the wrong readings, this share is none of the alternatives that decoding found.
SHARE_OF_UNFORESEEN_ERRORS = 0.15


@dataclass(frozen=True)
class Appraisal:
    """A sighting, the odds that it is the destination's code, and P(its digits are right)."""

    sighting: Sighting
    odds: float
    right: float

    @property
    def is_beyond_doubt(self) -> bool:
        """Whether nothing else on the piece could change the verdict much."""
        is_sure = self.right * self.odds / (1 + self.odds) > NO_NEED_TO_LOOK_FURTHER
        return is_sure or (self.odds > SURE_ODDS and self.right < HOPELESS)


@dataclass(frozen=True)
class Verdict:
    """Candidates, best first, and what to say if the first is not good enough."""

    candidates: tuple[Candidate, ...]
    objection: Reason
    best: Sighting | None = None


def describe(sighting: Sighting, survey: Survey, country: Country) -> Evidence:
    return legibility(sighting, country) | Setting(sighting, survey, country).evidence()


def appraise(
    sighting: Sighting, survey: Survey, country: Country, model: ReadingModel
) -> Appraisal:
    evidence = describe(sighting, survey, country)
    legible = _odds(model.confidence, evidence)
    odds, fits = _odds(model.ranker, evidence), 1 - sighting.overrun(country.extension)
    # The ranker is told that an extension follows, but not that a phone number goes on after it.
    return Appraisal(sighting, odds * fits / (1 + odds * (1 - fits)), legible / (1 + legible))


def weigh_up(survey: Survey, country: Country, model: ReadingModel) -> list[Appraisal]:
    """Look at zone after zone, until a code is beyond doubt or none is left."""
    appraisals: list[Appraisal] = []
    long_numbers = set()
    for closeup in look_closely(survey, country, model.digits):
        found = [
            appraise(each, survey, country, model)
            for each in find_sightings(closeup, country.choices)
        ]
        appraisals += found
        if any(appraisal.is_beyond_doubt for appraisal in found):
            return appraisals
        is_long = (
            closeup.lattice.runs(country.digits + EXTRA_DIGITS_OF_A_LONG_NUMBER)[-1].max() > 0.5
        )
        if is_long and all(appraisal.odds < 1 for appraisal in found):
            long_numbers.add(closeup.zone.run)
    # From afar, a phone or tracking number looked like a rival. Now it is known not to be one.
    return [
        appraise(each.sighting.without_rivals(long_numbers), survey, country, model)
        if long_numbers and each.odds > MIN_ODDS_TO_RECONSIDER
        else each
        for each in appraisals
    ]


def judge(appraisals: list[Appraisal], directory: Directory | None) -> Verdict:
    """A candidate's confidence is P(it is the destination's) × P(its digits are right)."""
    by_code: dict[str, Appraisal] = {}
    for appraisal in sorted(appraisals, key=lambda each: -each.odds * each.right):
        code = appraisal.sighting.code
        by_code[code] = _pooled(by_code[code], appraisal) if code in by_code else appraisal
    # At most one code is the destination's; the 1 stands for none of them.
    total = 1 + sum(appraisal.odds for appraisal in by_code.values())
    guesses = [
        (share * appraisal.odds / total, spelling, appraisal)
        for appraisal in by_code.values()
        for spelling, share in _readings(appraisal.sighting.spellings, appraisal.right, directory)
    ]
    if not guesses:
        return Verdict((), Reason.NO_CODE)
    guesses.sort(key=lambda guess: -guess[0])
    candidates: dict[str, Candidate] = {}
    for confidence, spelling, appraisal in guesses:
        if spelling.code not in candidates and len(candidates) < MAX_CANDIDATES:
            candidates[spelling.code] = _candidate(appraisal.sighting, spelling, confidence)
    _, spelling, best = guesses[0]
    place_is_the_doubt = best.odds / total < best.right
    if place_is_the_doubt and best.odds < 1:
        objection = Reason.NOT_DESTINATION if best.right > 0.5 else Reason.NO_CODE
    elif directory is not None and spelling.code not in directory:
        objection = Reason.NOT_IN_DIRECTORY
    elif place_is_the_doubt and sum(each.odds > 1 for each in by_code.values()) > 1:
        objection = Reason.SEVERAL_CODES
    else:
        objection = Reason.LOW_CONFIDENCE
    return Verdict(tuple(candidates.values()), objection, best.sighting)


def _pooled(first: Appraisal, second: Appraisal) -> Appraisal:
    """A code that is written twice has two chances, though one hand errs alike both times."""
    apart = np.linalg.norm((first.sighting.corners - second.sighting.corners).mean(axis=0))
    if apart < 2 * first.sighting.closeup.zone.band.height:
        return first
    doubt = (1 - first.right) * math.sqrt(1 - second.right)
    return Appraisal(first.sighting, first.odds + second.odds, 1 - doubt)


def _odds(network: Classifier, evidence: Evidence) -> float:
    no, yes = network.logits(as_rows([evidence], network.network.input_names))[0]
    return math.exp(min(max(yes - no, -30), 30))


def _readings(
    spellings: list[Spelling], right: float, directory: Directory | None
) -> list[tuple[Spelling, float]]:
    """The probability of each spelling, given that of the first, and given the directory."""
    best, *others = spellings
    foreseen = (1 - right) * (1 - SHARE_OF_UNFORESEEN_ERRORS)
    rest = max(sum(other.probability for other in others), 1e-12)
    shares = [right] + [
        min(
            foreseen * other.probability / rest,
            right * other.probability / best.probability * 3,
            right,
        )
        for other in others
    ]
    if directory is not None and (best.code in directory or right < CLEARLY_WRITTEN):
        # An unforeseen code is listed as often as any code is, and rarely less often than this.
        listed = max(len(directory) / 10 ** len(best.code), 0.3)
        unforeseen = (1 - sum(shares)) * listed
        shares = [
            share * (1 if spelling.code in directory else SHARE_OF_UNLISTED_MAIL)
            for spelling, share in zip(spellings, shares, strict=True)
        ]
        total = sum(shares) + unforeseen
        shares = [share / total for share in shares]
    return list(zip(spellings, shares, strict=True))[: 2 * MAX_CANDIDATES]


def _candidate(sighting: Sighting, spelling: Spelling, confidence: float) -> Candidate:
    closeup = sighting.closeup
    digits = tuple(
        Digit(text, float(closeup.lattice.digits[glyph, int(text)]), box)
        for text, glyph, box in zip(
            spelling.code, spelling.glyphs, sighting.digit_places, strict=True
        )
    )
    return Candidate(spelling.code, confidence, as_box(sighting.corners), digits)
