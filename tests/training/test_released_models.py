import shutil
import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import zipsort
from mail_kit import envelope
from zipsort.features.ribbon import window_features
from zipsort.model.classifier import find_model
from zipsort.model.layers import Linear
from zipsort.stages.survey import SCOUT_CLASSES
from zipsort.vision.traces import ANSWERS, CELLS_A_STEP
from zipsort_train.convnet.network import ConvNet
from zipsort_train.convnet.storing import export_convnet
from zipsort_train.generator.mail import Mail
from zipsort_train.perceptron import Perceptron, export_perceptron
from zipsort_train.shipped.examples import scout_rows
from zipsort_train.shipped.harvest import joined
from zipsort_train.tracer.design import TRACER_DESIGN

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
    shutil.rmtree(model / "finder" / "tracer")
    if route == "finder":
        shutil.rmtree(model / "lines")
    reading = zipsort.Reader(model=model).read(envelope("Portland OR 97205", sender=()))
    assert reading.candidates[0].code == "97205"


def test_a_tracer_that_knows_no_bar_codes_gives_way_to_the_shipped_one(tmp_path):
    model = shutil.copytree(find_model("latin"), tmp_path / "model")
    design = replace(TRACER_DESIGN, outputs=ANSWERS[:-1] * CELLS_A_STEP**2)
    older = ConvNet.untrained(design, np.random.default_rng(0))
    older.head.weights[:] = 1
    ink = np.random.default_rng(0).integers(0, 256, (80, design.height), np.uint8)
    export_convnet(older, design, ink, model / "finder" / "tracer")
    assert zipsort.Reader(model=model).read(envelope("Portland OR 97205")).code == "97205"


def test_a_scout_that_is_a_perceptron_still_finds_codes(tmp_path):
    mail = Mail(("US",), kinds={"address": 1}, share_by_hand=0, hardship=0)
    found = joined([scout_rows(mail.piece(seed), find_model("latin")) for seed in range(80)])
    rows, model = window_features(found["tape"].T.copy()), tmp_path / "model"
    layers = Perceptron(components=64, hidden=(64,)).fit(rows, found["labels"])
    scout = shutil.copytree(find_model("latin"), model) / "finder" / "scout"
    export_perceptron(layers, rows, scout, recipe="ribbon-pca", classes=SCOUT_CLASSES)
    reading = zipsort.Reader(model=model).read(envelope("Portland OR 97205"))
    assert reading.candidates[0].code == "97205"
