import shutil
import tomllib
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest

import zipsort
from mail_kit import any_script, blank, envelope, write
from zipsort.features.ribbon import window_features
from zipsort.model.classifier import Classifier, find_model
from zipsort.model.folder import read_folder, write_folder
from zipsort.model.layers import FixedDense, Linear
from zipsort.model.reading_model import ReadingModel
from zipsort.pictures import write_picture
from zipsort.postal.country import load_country
from zipsort.stages.by_line import weighing
from zipsort.stages.by_line.alphabet import MEANINGS
from zipsort.stages.by_line.direction import runs_leftwards
from zipsort.stages.by_line.looks import Eye
from zipsort.stages.focusing import from_coarse_to_fine
from zipsort.stages.scouting import SCOUT_CLASSES
from zipsort.stages.viewpoints import survey
from zipsort.vision.lanes import CELLS_A_STEP, make_lanes
from zipsort.vision.sheet import Sheet
from zipsort.vision.traces import ANSWERS, BARS, FINER
from zipsort_train.adapt import lines
from zipsort_train.convnet.network import ConvNet
from zipsort_train.convnet.storing import export_convnet
from zipsort_train.export.graph import to_onnx
from zipsort_train.generator.mail import Mail
from zipsort_train.perceptron import Perceptron, export_perceptron
from zipsort_train.scoring.labels import Label
from zipsort_train.shipped.examples import scout_rows
from zipsort_train.shipped.harvest import joined
from zipsort_train.tracer.design import TRACER_DESIGN

EVIDENCE = tomllib.loads(Path(__file__).with_name("released_evidence.toml").read_text())


def with_released_judges(route, tmp_path):
    """They ask for the evidence of their day, and are never sure."""
    model = shutil.copytree(find_model("latin"), tmp_path / route)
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
    return model


@pytest.mark.parametrize("route", ["lines", "later lines", "finder"])
def test_judges_still_get_the_evidence_that_they_were_released_with(route, tmp_path):
    model = with_released_judges(route, tmp_path)
    reading = zipsort.Reader(model=model).read(envelope("Portland OR 97205", sender=()))
    assert reading.candidates[0].code == "97205"


def test_a_ranker_that_knows_no_headings_is_shown_fewer_zones(tmp_path):
    image = write(blank(600, 900), [f"Portland OR 972{row:02}" for row in range(12)], 60, 40)

    def zones_seen(model):
        with patch.object(Eye, "look_at", autospec=True, side_effect=Eye.look_at) as look_at:
            zipsort.Reader(model=model).read(image)
        aims = [aim for call in look_at.call_args_list for aim in call.args[1]]
        return len({aim.zone.run for aim in aims if aim.zone.run.span})

    assert zones_seen(with_released_judges("lines", tmp_path)) == 7
    assert zones_seen("latin") > 7


def keep_answers(folder, is_kept):
    """Make a stored network an older one, which gave fewer."""
    network, _ = read_folder(folder)
    *layers, last = network.layers
    kept = [at for at, name in enumerate(network.classes) if is_kept(at, name)]
    last = FixedDense(last.weights[:, kept], last.bias[kept])
    classes = tuple(network.classes[at] for at in kept)
    network = replace(network, classes=classes, layers=(*layers, last))
    write_folder(folder, network, to_onnx(network))
    return network


@pytest.fixture
def short_courses(monkeypatch):
    monkeypatch.setattr(lines, "REHEARSED_PIECES", 4)
    monkeypatch.setattr(lines, "CHECKED_PIECES", 2)
    for course in ("TRANSCRIBER_COURSE", "PROOFREADER_COURSE"):
        monkeypatch.setattr(lines, course, replace(getattr(lines, course), steps=2))


@pytest.mark.parametrize(
    ("part", "is_kept"),
    [
        ("proofreader", lambda at, _: at < 10),
        ("transcriber", lambda _, name: name not in MEANINGS),
    ],
)
@pytest.mark.usefixtures("short_courses")
def test_a_network_with_fewer_answers_still_reads_and_learns(part, is_kept, tmp_path, monkeypatch):
    model, out = (shutil.copytree(find_model("latin"), tmp_path / name) for name in ("old", "new"))
    network = keep_answers(model / "lines" / part, is_kept)
    write_picture(path := tmp_path / "piece.png", envelope("Portland OR 97205"))
    lines.adapt_lines(model, [Label(path, "97205", "US", "letter")], out, seed=0)
    assert Classifier(out / "lines" / part).classes == network.classes
    monkeypatch.setattr(weighing, "ODDS_TO_NEED_NO_PROOF", np.inf)
    assert [zipsort.Reader(model=each).read(path).code for each in (model, out)] == ["97205"] * 2


@pytest.mark.parametrize(("script", "leftwards"), [(None, False), ("farsi", True)])
@pytest.mark.usefixtures("short_courses")
def test_a_farsi_transcriber_keeps_its_direction_also_when_adapted(script, leftwards, tmp_path):
    model, out = (shutil.copytree(find_model("farsi"), tmp_path / name) for name in ("old", "new"))
    network = replace(read_folder(folder := model / "lines" / "transcriber")[0], script=script)
    write_folder(folder, network, to_onnx(network))
    image = write(blank(), ["تهران خیابان بهار کوچه سوم", "۱۹۶۸۷۴۳۸۱۵"], 380, 300, font=any_script)
    write_picture(path := tmp_path / "piece.png", image)
    lines.adapt_lines(model, [Label(path, "1968743815", "IR", "letter")], out, seed=0)
    for each in map(ReadingModel, (model, out)):
        text = survey(image, each.finder)
        eye = Eye(text.sheet, load_country("IR"), each.transcriber)
        assert runs_leftwards(text, eye) == leftwards
    assert zipsort.Reader("IR", model=model).read(image).code == "1968743815"


def test_a_tracer_that_knows_no_bar_codes_gives_way_to_the_shipped_one(tmp_path):
    model = shutil.copytree(find_model("latin"), tmp_path / "model")
    design = replace(TRACER_DESIGN, outputs=ANSWERS[: ANSWERS.index(BARS)] * CELLS_A_STEP**2)
    older = ConvNet.untrained(design, np.random.default_rng(0))
    older.head.weights[:] = 1
    ink = np.random.default_rng(0).integers(0, 256, (80, design.height), np.uint8)
    export_convnet(older, design, ink, model / "finder" / "tracer")
    assert zipsort.Reader(model=model).read(envelope("Portland OR 97205")).code == "97205"


def test_a_tracer_that_knows_nothing_finer_meets_every_step(tmp_path):
    folder = shutil.copytree(find_model("latin"), tmp_path / "model") / "finder" / "tracer"
    keep_answers(folder, lambda _, name: name != FINER)
    image = envelope("Portland OR 97205")
    lanes = make_lanes(Sheet(image).overview)
    old, new = (ReadingModel(model).finder.tracer for model in (tmp_path / "model", "latin"))
    assert len(from_coarse_to_fine(lanes, new)[0]) < len(lanes)
    assert len(from_coarse_to_fine(lanes, old)[0]) == len(lanes)
    assert zipsort.Reader(model=tmp_path / "model").read(image).code == "97205"


def test_a_scout_that_is_a_perceptron_still_finds_codes(tmp_path):
    mail = Mail(("US",), kinds={"address": 1}, share_by_hand=0, hardship=0)
    found = joined([scout_rows(mail.piece(seed), find_model("latin")) for seed in range(80)])
    rows, model = window_features(found["tape"].T.copy()), tmp_path / "model"
    layers = Perceptron(components=64, hidden=(64,)).fit(rows, found["labels"])
    scout = shutil.copytree(find_model("latin"), model) / "finder" / "scout"
    export_perceptron(layers, rows, scout, recipe="ribbon-pca", classes=SCOUT_CLASSES)
    reading = zipsort.Reader(model=model).read(envelope("Portland OR 97205"))
    assert reading.candidates[0].code == "97205"
