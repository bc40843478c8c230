import shutil
import tomllib
from pathlib import Path

import numpy as np
import pytest

import zipsort
from mail_kit import envelope
from zipsort.model.classifier import find_model
from zipsort.model.layers import Linear
from zipsort_train.perceptron import export_perceptron

EVIDENCE = tomllib.loads(Path(__file__).with_name("released_evidence.toml").read_text())


@pytest.mark.parametrize("route", ["lines", "later lines", "finder"])
def test_judges_still_get_the_evidence_that_they_were_released_with(route, tmp_path):
    model = shutil.copytree(find_model("latin"), tmp_path / "model")
    for judge, text in EVIDENCE["judges"].items():
        is_later = (route, judge) == ("later lines", "lines/ranker")
        names = tuple(text.split() + is_later * EVIDENCE["later"].split())
        weights = np.tile(np.float32([0, 1e-4]), (len(names), 1))
        export_perceptron(
            [Linear(weights, np.zeros(2, np.float32))],
            np.full((4, len(names)), 128, np.uint8),
            model / judge,
            recipe="evidence",
            classes=("no", "yes"),
            input_names=names,
        )
    if route == "finder":
        shutil.rmtree(model / "lines")
    reading = zipsort.Reader(model=model).read(envelope("Portland OR 97205", sender=()))
    assert reading.candidates[0].code == "97205"
