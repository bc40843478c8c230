"""Turns appraisals into candidates, each with the probability that it is the destination's code."""

import math
from dataclasses import dataclass, replace

import numpy as np

from zipsort.arrays import Image
from zipsort.model.reading_model import ReadingModel
from zipsort.postal.country import Country
from zipsort.postal.decoding import Spelling
from zipsort.postal.directory import Directory
from zipsort.reading import Candidate, Digit, Reason, as_box
from zipsort.stages.appraisal import Appraisal, Place
from zipsort.stages.by_glyph.weighing import weigh_glyphs
from zipsort.stages.by_line.looks import Eye
from zipsort.stages.by_line.weighing import weigh_lines
from zipsort.stages.survey import Survey
from zipsort.stages.viewpoints import surveys, without_pattern

MAX_CANDIDATES = 5
CONFIDENCE_TO_NEED_NO_BLEACH, ODDS_TO_NEED_NO_BLEACH = 0.9, 40
MIN_ODDS_OF_A_CODE_TO_CONFIRM, CONFIDENCE_OF_A_NEW_CODE = 2, 0.975
CLEARLY_WRITTEN = 0.8
# Codes that are new, mistaken or foreign are written on mail although no directory has them.
SHARE_OF_UNLISTED_MAIL = 0.03
# Of the wrong readings, this share is none of the alternatives that decoding found.
SHARE_OF_UNFORESEEN_ERRORS = 0.15


@dataclass(frozen=True)
class Verdict:
    """Candidates, best first, and what to say if the first is not good enough."""

    candidates: tuple[Candidate, ...]
    objection: Reason
    best: Place | None = None


def best_view(
    picture: Image, country: Country, model: ReadingModel
) -> tuple[Survey, list[Appraisal]]:
    """The survey that likeliest shows the destination's code, and its codes."""
    views = [(text, weigh_up(text, country, model)) for text in surveys(picture, model.finder)]
    text, codes = max(views, key=lambda view: sum(code.odds * code.right for code in view[1]))
    # Bleaching comes last, as it may take pale writing with it.
    if _is_in_doubt(codes) and (bleached := without_pattern(text, model.finder)):
        retried = weigh_up(bleached, country, model, is_retry=True)
        if _confidence(retried) > _confidence_to_beat(codes):
            return bleached, retried
    return text, codes


def _is_in_doubt(codes: list[Appraisal]) -> bool:
    """Or only just good enough, as a sender's code is where a pattern hides the destination."""
    has_its_place = any(each.odds > ODDS_TO_NEED_NO_BLEACH for each in codes)
    return not has_its_place or _confidence(codes) < CONFIDENCE_TO_NEED_NO_BLEACH


def _confidence_to_beat(codes: list[Appraisal]) -> float:
    """Bleaching can also make a code of a longer number, by taking a thin 1 away."""
    has_a_code = any(each.odds > MIN_ODDS_OF_A_CODE_TO_CONFIRM for each in codes)
    return _confidence(codes) if has_a_code else CONFIDENCE_OF_A_NEW_CODE


def _confidence(codes: list[Appraisal]) -> float:
    return max((each.confidence for each in judge(codes, None).candidates), default=0)


def weigh_up(
    survey: Survey, country: Country, model: ReadingModel, *, is_retry: bool = False
) -> list[Appraisal]:
    """Every code on the piece, read in the model's own way."""
    if model.transcriber is None:
        appraisals = weigh_glyphs(survey, country, model)
    else:
        eye = Eye(survey.sheet, country, model.transcriber)
        appraisals = weigh_lines(survey, eye, model, is_retry=is_retry)
    return [each for each in appraisals if country.admits(each.code)]


def judge(appraisals: list[Appraisal], directory: Directory | None) -> Verdict:
    """A candidate's confidence is P(it is the destination's) × P(its digits are right)."""
    by_code: dict[str, Appraisal] = {}
    for appraisal in sorted(appraisals, key=lambda each: -each.odds * each.right):
        code = appraisal.code
        by_code[code] = _pooled(by_code[code], appraisal) if code in by_code else appraisal
    # At most one code is the destination's; the 1 stands for none of them.
    total = 1 + sum(appraisal.odds for appraisal in by_code.values())
    guesses = [
        (share * appraisal.odds / total, spelling, appraisal)
        for appraisal in by_code.values()
        for spelling, share in _readings(appraisal.spellings, appraisal.right, directory)
    ]
    if not guesses:
        return Verdict((), Reason.NO_CODE)
    guesses.sort(key=lambda guess: -guess[0])
    candidates: dict[str, Candidate] = {}
    for confidence, spelling, appraisal in guesses:
        if spelling.code not in candidates and len(candidates) < MAX_CANDIDATES:
            candidates[spelling.code] = _candidate(appraisal, spelling.code, confidence)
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
    return Verdict(tuple(candidates.values()), objection, best.place)


def _pooled(first: Appraisal, second: Appraisal) -> Appraisal:
    """A code that is written twice has two chances, though one hand errs alike both times."""
    apart = np.linalg.norm((first.place.corners - second.place.corners).mean(axis=0))
    if apart < 2 * first.place.zone.band.height:
        return first
    doubt = (1 - first.right) * math.sqrt(1 - second.right)
    return replace(first, odds=first.odds + second.odds, right=1 - doubt)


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


def _candidate(appraisal: Appraisal, code: str, confidence: float) -> Candidate:
    digits = tuple(
        Digit(text, float(probabilities[int(text)]), as_box(box))
        for text, probabilities, box in zip(code, appraisal.digits, appraisal.boxes, strict=True)
    )
    return Candidate(code, confidence, as_box(appraisal.place.corners), digits)
