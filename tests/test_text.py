from pathlib import Path

import cv2
import numpy as np
import pytest

from zipsort.cli import main
from zipsort.model.classifier import Classifier
from zipsort.text import read_print

CHIP = Path(__file__).parents[1] / "examples" / "chip.png"
LINE = "PIC 16 F877A"


@pytest.fixture(scope="module")
def classifier():
    return Classifier("print")


@pytest.fixture
def chip():
    return cv2.imread(str(CHIP), cv2.IMREAD_GRAYSCALE)


@pytest.mark.parametrize("backend", [[], ["--backend", "numpy"]])
def test_the_command_prints_the_line(backend, capsys):
    assert main(["text", str(CHIP), *backend]) == 0
    assert capsys.readouterr().out == f"{LINE}\n"


@pytest.mark.parametrize(
    "change",
    [
        lambda grey: 255 - grey,
        lambda grey: cv2.merge([grey // 2, grey, grey]),
        lambda grey: cv2.resize(grey, None, fx=0.6, fy=0.6, interpolation=cv2.INTER_AREA),
        lambda grey: cv2.GaussianBlur(grey, (0, 0), 1.2),
        lambda grey: (grey * 0.7 + np.random.default_rng(0).integers(0, 60, grey.shape)).astype(
            "B"
        ),
    ],
    ids=["light on dark", "colour", "smaller", "blurred", "grainy"],
)
def test_print_as_it_is_really_pictured(change, chip, classifier):
    assert read_print(change(chip), classifier) == [LINE]


def test_lines_come_top_first_without_rules_and_specks(chip, classifier):
    page = np.vstack([chip, chip])
    page[len(chip) : len(chip) + 2, 10:-10] = page[5:8, 40:43] = 0
    assert read_print(page, classifier) == [LINE, LINE]


def test_blank_paper_has_no_text(classifier):
    paper = np.random.default_rng(0).integers(220, 250, (90, 300), np.uint8)
    assert read_print(paper, classifier) == []


def test_a_blot_that_is_no_character_is_marked(classifier):
    page = np.pad(np.zeros((30, 200), np.uint8), 20, constant_values=255)
    assert read_print(page, classifier) == ["?"]


def test_a_file_that_is_no_picture_is_named(tmp_path, capsys):
    (tmp_path / "note.png").write_text("hello")
    assert main(["text", str(tmp_path / "note.png")]) == 1
    assert "note.png" in capsys.readouterr().err
