"""Ranks the finds of ever wider sweeps, and checks the digits of those that may win."""

from zipsort.model.classifier import Classifier
from zipsort.model.reading_model import ReadingModel
from zipsort.postal.country import Country
from zipsort.stages.appraisal import Appraisal
from zipsort.stages.by_line.finds import Find, scrutinised
from zipsort.stages.by_line.legibility import legibility
from zipsort.stages.by_line.looks import Eye
from zipsort.stages.by_line.sweep import Sweep
from zipsort.stages.evidence import weighed
from zipsort.stages.survey import Survey

ODDS_TO_STOP_AT_A_GLANCE = 25
ODDS_TO_TRUST_THE_SCOUT = 1
ODDS_TO_TRUST_THE_DIGITS = 50
MIN_SHARE_TO_SCRUTINISE = 0.3
MAX_BLOBS_TO_SURVEY_AGAIN = 280  # On a crowded label it would double the time, and seldom pay.


def weigh_lines(
    survey: Survey, country: Country, transcriber: Classifier, model: ReadingModel
) -> list[Appraisal]:
    def ranked(sweep: Sweep) -> tuple[Sweep, list[float]]:
        return sweep, weighed(model.judges.ranker, list(map(sweep.describe, sweep.finds)))

    def odds_of_right(finds: list[Find]) -> list[float]:
        return weighed(model.judges.confidence, list(map(legibility, finds)))

    eye = Eye(survey.sheet, country, transcriber)
    sweep, odds = ranked(Sweep.at_a_glance(survey, eye))
    if not any(own > ODDS_TO_STOP_AT_A_GLANCE * (1 + sum(odds) - own) for own in odds):
        sweep, odds = ranked(sweep.completed())
    if sum(odds) < ODDS_TO_TRUST_THE_SCOUT and len(survey.blobs) <= MAX_BLOBS_TO_SURVEY_AGAIN:
        afresh = ranked(sweep.afresh(model.scout))
        sweep, odds = max((sweep, odds), afresh, key=lambda result: sum(result[1]))
    appraisals = []
    for find, own, legible in zip(sweep.finds, odds, odds_of_right(sweep.finds), strict=True):
        if own > MIN_SHARE_TO_SCRUTINISE * (1 + sum(odds)) and legible < ODDS_TO_TRUST_THE_DIGITS:
            find = scrutinised(find, eye, model.digits)
            [legible] = odds_of_right([find])
        right = legible / (1 + legible)
        appraisals.append(
            Appraisal(find.place, find.spellings, find.digits, find.stretch.boxes, own, right)
        )
    return appraisals
