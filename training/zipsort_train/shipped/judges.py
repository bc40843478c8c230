"""Fits a ranker and a confidence to gathered evidence."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from zipsort.model.layers import Linear
from zipsort.model.reading_model import CONFIDENCE, RANKER
from zipsort_train.perceptron import Perceptron, averaged, export_perceptron
from zipsort_train.ranking import Contests, Ranking, calibrated
from zipsort_train.shipped.harvest import Rows

RANKING = Ranking(hidden=(160, 32), epochs=14)
TRUSTING = Perceptron(components=None, hidden=(32,), epochs=40, penalty=0.04, rate=3e-3)
# Generated mail has twice the traps of real mail, we judge.
PRIOR_ODDS = {RANKER: 2, CONFIDENCE: 1}
ENSEMBLE = {RANKER: 2, CONFIDENCE: 4}
HELD_BACK_ONE_IN, _CONTESTS_A_STRETCH = 7, 50


def fit_judges(found: Rows, folder: Path, seed: int) -> None:
    for judge in PRIOR_ODDS:
        fit_judge(judge, found, folder, seed)


def fit_judge(judge: str, found: Rows, folder: Path, seed: int) -> None:
    """The mean of several perceptrons, calibrated on rows that none was fitted on."""
    contests = Contests(*(found[f"{judge} {key}"] for key in ("rows", "labels", "sizes")))
    # The contests of one piece are neighbours, so whole stretches are held back.
    held = (np.arange(len(contests)) // _CONTESTS_A_STRETCH + 1) % HELD_BACK_ONE_IN == 0
    members = [_member(judge, contests[~held], seed + each) for each in range(ENSEMBLE[judge])]
    export_perceptron(
        calibrated(averaged(members), contests[held], PRIOR_ODDS[judge]),
        contests.rows,
        folder / judge,
        recipe="evidence",
        classes=("no", "yes"),
        input_names=tuple(found[f"{judge} names"].tolist()),
    )


def _member(judge: str, contests: Contests, seed: int) -> list[Linear]:
    if judge == RANKER:
        return replace(RANKING, seed=seed).fit(contests)
    return replace(TRUSTING, seed=seed).fit(contests.rows, contests.labels.astype(int), judge)
