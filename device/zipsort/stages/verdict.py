"""Turns sightings into candidates, each with the probability that it is the destination's code."""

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
from zipsort.stages.sightings import Sighting, as_box
from zipsort.stages.survey import Survey

MAX_CANDIDATES = 5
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
    best: Sighting | None = None


def describe(sightings: list[Sighting], survey: Survey, country: Country) -> list[Evidence]:
    return [
        legibility(sighting, country) | Setting(sighting, survey, country).evidence(sightings)
        for sighting in sightings
    ]


def judge(
    sightings: list[Sighting],
    evidence: list[Evidence],
    model: ReadingModel,
    directory: Directory | None,
) -> Verdict:
    """A candidate's confidence is P(it is the destination's) × P(its digits are right)."""
    if not sightings:
        return Verdict((), Reason.NO_CODE)
    odds, right = _odds(model.ranker, evidence), _odds(model.confidence, evidence)
    right = right / (1 + right)
    order = np.argsort(-odds * right, kind="stable").tolist()
    odds_of_code: dict[str, float] = {}
    for index in order:
        odds_of_code.setdefault(sightings[index].code, odds[index])
    # At most one code is the destination's; the 1 stands for none of them.
    placed = odds / (1 + sum(odds_of_code.values()))
    guesses = [
        (min(placed[index], 1) * share, spelling, sightings[index])
        for index in order
        for spelling, share in _readings(sightings[index].spellings, right[index], directory)
    ]
    guesses.sort(key=lambda guess: -guess[0])
    candidates: dict[str, Candidate] = {}
    for confidence, spelling, sighting in guesses:
        if spelling.code not in candidates and len(candidates) < MAX_CANDIDATES:
            candidates[spelling.code] = _candidate(sighting, spelling, float(confidence))
    _, spelling, best = guesses[0]
    first = sightings.index(best)
    if odds[first] < 1 and placed[first] < right[first]:
        objection = Reason.NOT_DESTINATION if best.plausibility > 0.5 else Reason.NO_CODE
    elif directory is not None and spelling.code not in directory:
        objection = Reason.NOT_IN_DIRECTORY
    elif placed[first] < right[first] and sum(value > 1 for value in odds_of_code.values()) > 1:
        objection = Reason.SEVERAL_CODES
    else:
        objection = Reason.LOW_CONFIDENCE
    return Verdict(tuple(candidates.values()), objection, best)


def _odds(network: Classifier, evidence: list[Evidence]) -> np.ndarray:
    no, yes = network.logits(as_rows(evidence, network.network.input_names)).T
    return np.exp(np.clip(yes - no, -30, 30))  # type: ignore[no-any-return]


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
