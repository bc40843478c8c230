"""``zipsort-train fit`` and ``evaluate``, for every recipe and classifier."""

import json
import subprocess
import sys
from dataclasses import fields
from itertools import product

import cv2
import numpy as np
import pytest
from sklearn.datasets import load_digits

from zipsort.model.classifier import Classifier
from zipsort_train import classifiers
from zipsort_train.cli import fit, main
from zipsort_train.datasets import farsi, load_glyphs
from zipsort_train.recipes import RECIPES

SMALL = ["--set", "rejects=false"]


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    folder, digits = tmp_path_factory.mktemp("data"), load_digits()
    images = np.array([cv2.resize(15 * image, (16, 20)) for image in digits.images], np.uint8)
    for name, part in (("train", slice(0, 600, 2)), ("test", slice(1, 200, 2))):
        np.savez(folder / name, images=images[part], labels=digits.target[part])
    return folder


def fitted(data, folder, *words):
    assert main(["fit", *words, "--data", str(data / "train.npz"), "--out", str(folder)]) == 0
    return folder


def evaluated(capsys, folder, path, *words):
    capsys.readouterr()
    assert main(["evaluate", str(folder), "--data", str(path), "--json", *words]) == 0
    return json.loads(capsys.readouterr().out)


def assert_backends_agree(folder, data):
    glyphs = load_glyphs(data / "test.npz").images
    by_onnx, by_numpy = (Classifier(folder, name).classify(glyphs) for name in ("onnx", "numpy"))
    np.testing.assert_allclose(by_onnx, by_numpy, atol=0.01)


def test_the_help_names_what_there_is():
    assert tuple(RECIPES) == fit.RECIPE_NAMES
    assert tuple(classifiers.KINDS) == fit.CLASSIFIER_NAMES


def test_no_option_hides_another():
    for recipe, learner in product(RECIPES.values(), classifiers.KINDS.values()):
        names = [
            field.name
            for part in (recipe.features, learner, recipe.examples)
            for field in fields(part)
        ]
        assert len(set(names)) == len(names), (recipe.name, learner.name)


def test_the_help_needs_no_training_library():
    script = "import sys, zipsort_train.cli; print('sklearn' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


@pytest.mark.parametrize("recipe", RECIPES)
def test_a_recipe_learns_digits_and_knows_how_sure_it_is(recipe, data, tmp_path, capsys):
    fitted(data, tmp_path, recipe)
    assert_backends_agree(tmp_path, data)
    found = evaluated(capsys, tmp_path, data / "test.npz")
    assert found["n"] == 100
    assert found["errors"] <= {"radon-pca": 40, "moments-rbf": 35}.get(recipe, 25)
    classifier, test = Classifier(tmp_path), load_glyphs(data / "test.npz")
    chances = classifier.classify(test.images)
    right = np.mean(np.array(classifier.classes)[chances.argmax(axis=1)] == test.labels)
    assert chances.max(axis=1).mean() == pytest.approx(right, abs=0.2)
    assert classifier.classes[-1] == "other"


@pytest.mark.parametrize(
    "words",
    [
        "gradient-pca --classifier tree --set copies=0 --set components=20",
        "gradient-pca --classifier sparse --set copies=0 --set components=50 --set epochs=40",
        "radon-pca --classifier svm --set kernel=gaussian --set sigma=1 --set upright=shear",
        "radon-pca --set neighbours=3 --set detour=0.05 --set upright=none",
        "eigen --classifier subspace --set components=0.9",
        "eigen --classifier rbf --set components=scree --set centres=fixed",
        "moments-rbf --classifier perceptron --set hidden=32",
        "moments-rbf --classifier nearest --set components=20",
        "moments-rbf --set gates=hard --set phase=true",
        "crossing-sparse --classifier full --set hidden=27 --set density=yamada --set epochs=40",
    ],
)
def test_features_and_classifiers_combine(words, data, tmp_path, capsys):
    fitted(data, tmp_path, *words.split(), *SMALL)
    assert_backends_agree(tmp_path, data)
    assert evaluated(capsys, tmp_path, data / "test.npz")["errors"] <= 25


@pytest.mark.parametrize("kind", classifiers.KINDS)
def test_one_glyph_a_class_is_enough_to_fit(kind, data, tmp_path):
    pair = load_glyphs(data / "train.npz").sample(1).take(np.arange(2))
    np.savez(tmp_path / "train", images=pair.images, labels=["a", "b"])
    classifier = Classifier(fitted(tmp_path, tmp_path, "radon-pca", "--classifier", kind))
    assert classifier.classify(pair.images).argmax(axis=1).tolist() == [0, 1]


def test_a_seed_repeats_a_run(data, tmp_path):
    manifests = [
        (fitted(data, tmp_path, "--seed", seed, "--set", "hidden=16") / "model.json").read_text()
        for seed in "112"
    ]
    assert manifests[0] == manifests[1] != manifests[2]


def test_without_data_a_working_model_is_trained(tmp_path):
    assert main(["fit", "--out", str(tmp_path), "--set", "copies=0", "--set", "hidden=64"]) == 0
    one = cv2.line(np.zeros((56, 24), np.uint8), (13, 15), (11, 41), 255, 3)
    ring = cv2.ellipse(np.zeros((56, 30), np.uint8), (15, 28), (8, 13), 0, 0, 360, 255, 2)
    assert Classifier(tmp_path).classify([ring, one]).argmax(axis=1).tolist() == [0, 1]


def test_postal_digits_leave_out_two_classes_and_evaluate_says_so(data, tmp_path, capsys):
    fitted(data, tmp_path, "eigen", "--set", "classes=farsi-postal", "--script", "farsi", *SMALL)
    network, labels = Classifier(tmp_path).network, load_glyphs(data / "test.npz").labels
    assert (network.classes, network.script) == (farsi.POSTAL_DIGITS, "farsi")
    found = evaluated(capsys, tmp_path, data / "test.npz")
    assert found["skipped"] == np.isin(labels, ["0", "2"]).sum() == 100 - found["n"]


def test_letters_are_learnt_and_judged_by_shape_group(data, tmp_path, capsys):
    glyphs = load_glyphs(data / "train.npz").sample(5)
    letters = np.array(list("بتثجحخدذاx"))[glyphs.labels.astype(int)]
    np.savez(tmp_path / "train", images=glyphs.images, labels=letters)
    fitted(tmp_path, tmp_path, "eigen", "--set", "classes=farsi-shapes")
    assert len(Classifier(tmp_path).classes) == 4
    found = evaluated(capsys, tmp_path, tmp_path / "train.npz")
    assert found == {"n": 45, "errors": 0, "false_rejects": 0, "skipped": 5}


def test_evaluate_counts_errors_and_false_rejects_apart_and_draws_them(data, tmp_path, capsys):
    glyphs = load_glyphs(data / "train.npz")
    labels = np.where(glyphs.labels == "9", "other", glyphs.labels)
    np.savez(tmp_path / "train", images=glyphs.images, labels=labels)
    fitted(tmp_path, tmp_path / "model", "eigen")
    known = glyphs.take(np.isin(labels, ["3", "other"])).sample(4)
    np.savez(tmp_path / "test", images=known.images, labels=["0"] * 8)
    found = evaluated(capsys, tmp_path / "model", tmp_path / "test.npz", "--out", str(tmp_path))
    assert found["false_rejects"] == 4
    assert found["errors"] >= 4
    assert all(cv2.imread(str(tmp_path / f"{n}.png")).std() for n in ("confusion", "mistakes"))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("radon-pca --set level=4", "levels=32"),
        ("radon-pca --set n=0", "a whole number from 2 to 32"),
        ("radon-pca --set components=many", "scree"),
        ("fractal-svm --set block=5", "4 or 8 or 16"),
        ("eigen --set filled", "true or false"),
        ("eigen --set classes=farsi-shapes", "two or more"),
        ("eigen --out /dev/null/model", "another --out"),
    ],
)
def test_wrong_usage_gets_a_cure_and_writes_nothing(words, message, data, tmp_path, capsys):
    places = ["--data", str(data / "train.npz"), "--out", str(tmp_path / "model")]
    assert main(["fit", *places[2:], *words.split(), *places[:2]]) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "model").exists()


def test_blank_glyphs_and_foreign_classes_are_refused(tmp_path, capsys):
    np.savez(tmp_path / "blank", images=np.zeros((4, 8, 8), np.uint8), labels=list("aabb"))
    data = ["--data", str(tmp_path / "blank.npz")]
    assert main(["fit", "eigen", *data, "--out", str(tmp_path)]) == 2
    assert "look the same" in capsys.readouterr().err
    assert main(["evaluate", "print", *data]) == 2
    assert "the data has a b" in capsys.readouterr().err
