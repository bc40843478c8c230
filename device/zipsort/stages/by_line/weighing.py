"""Ranks the finds of ever wider sweeps, and checks the digits of those that may win."""

from zipsort.model.classifier import Classifier
from zipsort.model.reading_model import ReadingModel
from zipsort.postal.country import Country
from zipsort.stages.appraisal import Appraisal
from zipsort.stages.by_line.finds import scrutinised
from zipsort.stages.by_line.legibility import legibility
from zipsort.stages.by_line.looks import Eye
from zipsort.stages.by_line.sweep import Sweep
from zipsort.stages.evidence import weighed
from zipsort.stages.survey import Survey

ODDS_TO_STOP_AT_A_GLANCE = 50
ODDS_TO_TRUST_THE_SCOUT = 1
MIN_SHARE_TO_SCRUTINISE = 0.3


def weigh_lines(
    survey: Survey, country: Country, transcriber: Classifier, model: ReadingModel
) -> list[Appraisal]:
    def ranked(sweep: Sweep) -> tuple[Sweep, list[float]]:
        return sweep, weighed(model.judges.ranker, list(map(sweep.describe, sweep.finds)))

    eye = Eye(survey.sheet, country, transcriber)
    sweep, odds = ranked(Sweep.at_a_glance(survey, eye))
    if not any(own > ODDS_TO_STOP_AT_A_GLANCE * (1 + sum(odds) - own) for own in odds):
        sweep, odds = ranked(sweep.completed())
    if sum(odds) < ODDS_TO_TRUST_THE_SCOUT:
        afresh = ranked(sweep.afresh(model.scout))
        sweep, odds = max((sweep, odds), afresh, key=lambda result: sum(result[1]))
    finds = [
        scrutinised(find, eye, model.digits)
        if own > MIN_SHARE_TO_SCRUTINISE * (1 + sum(odds))
        else find
        for find, own in zip(sweep.finds, odds, strict=True)
    ]
    legible = weighed(model.judges.confidence, [legibility(find) for find in finds])
    return [
        Appraisal(find.place, find.spellings, find.digits, find.stretch.boxes, own, of / (1 + of))
        for find, own, of in zip(finds, odds, legible, strict=True)
    ]
