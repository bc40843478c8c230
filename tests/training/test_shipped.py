import json
import shutil
from dataclasses import replace
from itertools import product
from pathlib import Path

import matplotlib
import numpy as np
import pytest

import zipsort
from zipsort.model.classifier import Classifier
from zipsort.postal.country import built_in_countries
from zipsort_train.cli import main
from zipsort_train.datasets import load_glyphs
from zipsort_train.evaluation import evaluate
from zipsort_train.generator.camera import smeared
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.crumpling import crumple
from zipsort_train.generator.mail import Mail
from zipsort_train.generator.materials import scuff
from zipsort_train.generator.page import Page, Token
from zipsort_train.generator.pens import Type
from zipsort_train.shipped.build import COURSES, PIECES, Build
from zipsort_train.shipped.judges import ENSEMBLE


@pytest.mark.parametrize(
    ("model", "data", "limit"),
    [("latin", "usps-test", 0.02), ("latin", "mnist-test", 0.006), ("farsi", "hoda-test", 0.006)],
)
def test_the_cards_error_limits_hold(shared, model, data, limit):
    assert (
        evaluate(Classifier(model), load_glyphs(shared / "data" / f"{data}.npz")).error_rate
        <= limit
    )


def test_a_seed_gives_the_same_piece_and_another_seed_another():
    mail = Mail(("FR",), kinds={"address": 1})
    assert np.array_equal(mail.piece(3).image, mail.piece(3).image)
    assert mail.piece(3).code != mail.piece(4).code


@pytest.mark.parametrize(("font", "has_accents"), [("cmr10", False), ("DejaVuSans", True)])
def test_a_font_without_accents_writes_plain_letters_and_no_boxes(monkeypatch, font, has_accents):
    path = Path(matplotlib.get_data_path()) / "fonts" / "ttf" / f"{font}.ttf"
    monkeypatch.setattr("zipsort_train.generator.pens.families", lambda *_: [[path]])
    accented, plain = (Type(Chance(1), "train").write(text).ink for text in ("Éóü", "Eou"))
    assert np.array_equal(accented, plain) != has_accents


def test_hardships_leave_the_rest_of_a_piece_as_it_was(monkeypatch):
    for moving in ("SHARE_CRUMPLED", "SHARE_SEEN_ASKEW", "MISHAPS_PER_MARK"):
        monkeypatch.setattr(f"zipsort_train.generator.mail.{moving}", 0)
    for seed in range(12):
        plain, handled = (
            Mail(("US",), kinds={"address": 1}, hardship=times).piece(seed) for times in (0, 25)
        )
        assert np.array_equal(plain.places, handled.places)
        assert not np.array_equal(plain.image, handled.image)


@pytest.mark.parametrize("digit_px", [3, 12, 60])
@pytest.mark.parametrize("seed", range(8))
def test_a_smear_spreads_light_and_loses_none(seed, digit_px):
    point = np.pad(np.ones((1, 1), np.float32), 30)
    spread = smeared(Chance(seed), point, digit_px)
    assert spread.sum() == pytest.approx(1)
    assert spread.max() < 0.8


@pytest.mark.parametrize("seed", range(6))
def test_scuffs_break_a_stroke_and_spare_the_paper(seed):
    page = Page(Chance(seed), 600, 600, (200, 200, 200))
    diagonal = np.abs(np.subtract(*np.indices((600, 600)))) < 3
    page.image[diagonal] = 0
    scuff(page, Chance(seed))
    assert (page.image[~diagonal] == 200).all()
    assert 0 < np.mean(page.image[diagonal] > 100) < 0.5


@pytest.mark.parametrize("seed", range(6))
def test_owners_and_tokens_follow_the_ink_of_a_crumpled_page(seed):
    page = Page(Chance(seed), 900, 600, (255, 255, 255))
    for index, (x, y) in enumerate(product(range(150, 800, 120), range(120, 500, 120)), 1):
        page.image[y - 5 : y + 6, x - 5 : x + 6] = 0
        page.owners[y - 5 : y + 6, x - 5 : x + 6] = index
        page.tokens.append(Token("0", middle=(x, y), size=30))
    flat = [token.middle for token in page.tokens[1:]]
    crumple(page, Chance(seed))
    spots = [np.argwhere(page.owners == at).mean(axis=0)[::-1] for at in range(1, len(flat) + 1)]
    assert np.median(page.image[page.owners > 0]) == 0
    assert np.abs(np.subtract(spots, [token.middle for token in page.tokens[1:]])).max() < 0.5
    assert np.abs(np.subtract(spots, flat)).max() > 4


@pytest.mark.parametrize("country", built_in_countries())
def test_every_country_gets_mail_with_its_code_in_view(country):
    for seed, kind in enumerate(("envelope", "label", "address", "code", "parcel", "printed")):
        piece = Mail((country,), kinds={kind: 1}, share_without_code=0).piece(seed)
        assert piece.country.parse(piece.code) == piece.code
        middles = [place.mean(axis=0) for place in piece.places]
        assert any(((middle > 0) & (middle < piece.image.shape[1::-1])).all() for middle in middles)


def test_iranian_codes_are_read_with_the_farsi_model(shared):
    mail = Mail(
        ("IR",), "test", shared / "data", {"code": 1}, share_without_code=0, share_by_hand=1
    )
    reader, pieces = zipsort.Reader("IR"), [mail.piece(seed) for seed in range(30)]
    assert sum(reader.read(piece.image).code == piece.code for piece in pieces) >= 14


@pytest.mark.slow
def test_a_tiny_build_gives_a_model_that_finds_codes(tmp_path, monkeypatch):
    # These take half the time of a build, and a clear print needs little of them.
    monkeypatch.setitem(PIECES, "finds", [(kinds, count // 3) for kinds, count in PIECES["finds"]])
    course = COURSES["latin", "proofreader"]
    monkeypatch.setitem(COURSES, ("latin", "proofreader"), replace(course, lots=1, size=16))
    monkeypatch.setitem(ENSEMBLE, "confidence", 1)
    # In so short a course, what the transcriber learns would otherwise be mostly luck.
    course = COURSES["latin", "transcriber"]
    finer = replace(course, steps=2 * course.steps, size=course.size // 3)
    monkeypatch.setitem(COURSES, ("latin", "transcriber"), finer)
    zipsort.Reader().read(np.zeros((2000, 2000), np.uint8))  # Starts OpenCV's threads.
    Build("latin", None, tmp_path / "model", tmp_path / "cache", scale=0.0025, jobs=1).run()
    reader = zipsort.Reader(model=tmp_path / "model", min_confidence=0)
    mail = Mail(("US",), kinds={"code": 1}, share_without_code=0, share_by_hand=0)
    pieces = [mail.piece(seed) for seed in range(200)]
    assert sum(reader.read(piece.image).code == piece.code for piece in pieces) >= 50


def test_score_counts_right_wrong_and_rejected(tmp_path, capsys):
    shutil.copytree(zipsort.__path__[0] + "/samples", tmp_path, dirs_exist_ok=True)
    header, first, second, *others = (tmp_path / "labels.csv").read_text().splitlines()
    mislabelled = second.split(",")[0] + ",11111,US"
    (tmp_path / "labels.csv").write_text("\n".join([header, first, mislabelled, *others]))
    plot, misses = tmp_path / "plot.png", tmp_path / "misses"
    assert (
        main(["score", str(tmp_path), "--json", "--plot", str(plot), "--annotate", str(misses)])
        == 0
    )
    found = json.loads(capsys.readouterr().out)
    assert (found["right"], found["wrong"], found["rejected"]) == (4, 1, 1)
    assert sum(found["lost"].values()) == len(list(misses.iterdir())) == 1
    assert plot.read_bytes().startswith(b"\x89PNG")


def test_score_names_the_line_of_a_code_that_lost_its_zero(tmp_path, capsys):
    (tmp_path / "labels.csv").write_text("file,code\na.jpg,2115\n")
    assert main(["score", str(tmp_path)]) == 2
    assert "labels.csv, line 2" in capsys.readouterr().err


def test_generated_mail_can_be_scored_and_is_never_overwritten(tmp_path, capsys):
    assert main(["generate", str(tmp_path), "--count", "4", "--country", "DE"]) == 0
    assert main(["score", str(tmp_path)]) == 0
    assert "lost at" in capsys.readouterr().out
    assert main(["generate", str(tmp_path)]) == 2
