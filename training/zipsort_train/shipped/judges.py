"""Fits a ranker and a confidence to gathered evidence."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from zipsort.model.reading_model import CONFIDENCE, RANKER
from zipsort_train.perceptron import Perceptron, averaged, calibrated, export_perceptron
from zipsort_train.shipped.harvest import Rows

SETTINGS = {
    RANKER: Perceptron(
        components=None, hidden=(96, 16), epochs=20, penalty=0.03, blend=0.3, rate=3e-3
    ),
    CONFIDENCE: Perceptron(components=None, hidden=(32,), epochs=40, penalty=0.04, rate=3e-3),
}
# Generated mail has twice the traps of real mail, we judge. Its stroke shapes are no strangers to
# the networks, so real hands are misread a little more often than it suggests.
PRIOR_ODDS = {RANKER: 2, CONFIDENCE: 0.8}
ENSEMBLE = 4
HELD_BACK_ONE_IN, _ROWS_A_STRETCH = 7, 50


def fit_judges(found: Rows, folder: Path, seed: int) -> None:
    """Each is the mean of several perceptrons, calibrated on rows that none was fitted on."""
    for judge, settings in SETTINGS.items():
        rows, labels, names = (found[f"{judge} {key}"] for key in ("rows", "labels", "names"))
        # Rows of one piece are neighbours, so whole stretches are held back.
        held = np.arange(len(rows)) // _ROWS_A_STRETCH % HELD_BACK_ONE_IN == 0
        members = [
            replace(settings, seed=seed + member).fit(rows[~held], labels[~held].astype(int), judge)
            for member in range(ENSEMBLE)
        ]
        export_perceptron(
            calibrated(averaged(members), rows[held], labels[held], PRIOR_ODDS[judge]),
            rows,
            folder / judge,
            recipe="evidence",
            classes=("no", "yes"),
            input_names=tuple(names.tolist()),
        )
