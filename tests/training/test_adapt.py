import json
from dataclasses import replace

import numpy as np
import pytest

from zipsort import Reader
from zipsort.model.classifier import Classifier
from zipsort_train import adapt as adapting
from zipsort_train.adapt import Adaptation, Tally, lines, rehearsal, tuning
from zipsort_train.bench.learning import write_addresses
from zipsort_train.cli import main
from zipsort_train.convnet.fitting import Course
from zipsort_train.datasets import load_glyphs
from zipsort_train.evaluation import evaluate
from zipsort_train.glyphs import starter_glyphs
from zipsort_train.perceptron import logits


@pytest.fixture(autouse=True)
def short_training(monkeypatch):
    monkeypatch.setattr(rehearsal, "WRITERS", 60)
    monkeypatch.setattr(tuning, "STEPS", 400)
    monkeypatch.setattr(adapting, "VARIED_GLYPHS", 1000)
    monkeypatch.setattr(lines, "REHEARSED_PIECES", 10)
    monkeypatch.setattr(lines, "CHECKED_PIECES", 5)
    for course in ("TRANSCRIBER_COURSE", "PROOFREADER_COURSE"):
        monkeypatch.setattr(lines, course, replace(getattr(lines, course), steps=5))


@pytest.fixture(scope="module")
def odd_hand(tmp_path_factory):
    # Enough that one address with two likely codes cannot outweigh all that is gained.
    return write_addresses(tmp_path_factory.mktemp("keyed"), 200)


def adapt(labels, out):
    folder = labels[0].path.parent
    rows = [f"{label.path.name},{label.code},US\n" for label in labels]
    (folder / "labels.csv").write_text("file,code,country\n" + "".join(rows))
    return main(["adapt", "latin", "--data", str(folder), "--out", str(out), "--json"])


@pytest.mark.slow
def test_an_odd_hand_is_learnt_and_real_hands_are_kept(
    odd_hand, shared, tmp_path, capsys, monkeypatch
):
    monkeypatch.undo()  # Keeping real hands takes the full rehearsal.
    out = tmp_path / "ours"
    assert adapt(odd_hand, out) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["new"]["right"] >= result["old"]["right"] + 18
    assert sum(result["new"].values()) + result["learnt"] + result["not_found"] == len(odd_hand)

    usps = load_glyphs(shared / "data" / "usps-test.npz")
    old, new = (evaluate(Classifier(model), usps).error_rate for model in ("latin", out))
    assert new <= old + 0.003
    assert (out / "finder").is_dir()
    assert Reader("FR", model=out).read(shared / "mail" / "letter-fr-2.jpg").code == "77403"


class Muddling(Course):
    def fit(self, network, *_):
        network.head.weights[:, :10] = np.roll(network.head.weights[:, :10], 1, axis=1)


@pytest.mark.parametrize(
    "spoiler",
    [
        (tuning, "KEEPING_WEIGHT", -1),
        (lines, "TRANSCRIBER_COURSE", Muddling(steps=1, size=200)),
        (lines, "PROOFREADER_COURSE", Muddling(steps=1, size=8)),
    ],
)
def test_a_model_that_training_has_spoilt_is_not_written(
    spoiler, odd_hand, tmp_path, capsys, monkeypatch
):
    monkeypatch.setattr(rehearsal, "WRITERS", 10)
    monkeypatch.setattr(*spoiler)
    assert adapt(odd_hand[:30], tmp_path / "ours") == 1
    assert "not written" in capsys.readouterr().err
    assert not (tmp_path / "ours").exists()


@pytest.mark.parametrize(
    ("new", "is_refused"),
    [(Tally(10, 0, 40), False), (Tally(9, 0, 41), True), (Tally(20, 1, 29), True)],
)
def test_fewer_reads_or_dearly_bought_ones_are_worse(new, is_refused):
    assert bool(Adaptation(100, 0, Tally(10, 0, 40), new, 0.0).refusal) == is_refused


def test_too_few_pieces_and_a_used_folder_are_explained(odd_hand, tmp_path, capsys):
    assert adapt(odd_hand[:4], tmp_path / "ours") == 2
    assert "too few pieces" in capsys.readouterr().err
    (tmp_path / "precious").touch()
    assert adapt(odd_hand, tmp_path) == 2
    assert "exists already" in capsys.readouterr().err


def test_training_starts_from_the_models_own_answers():
    model = Classifier("latin")
    rows = model.network.features.extract(starter_glyphs(0, writers=5)[0][-200:])
    difference = logits(tuning.float_layers(model), rows) - model.logits(rows)
    assert np.abs(difference).mean() < 0.05 * model.logits(rows).std()
