"""``zipsort-train papers`` on tiny samples, and the printed characters."""

import cv2
import numpy as np
import pytest

from zipsort.errors import ConfigError
from zipsort.model.classifier import Classifier
from zipsort.text import read_print
from zipsort_train.cli import main
from zipsort_train.printed import CHARACTERS, FACES, font_file, typeset

ALPHABETS = {
    **dict.fromkeys(["mnist", "usps", "hoda"], "1369"),
    "ahcd": "ابتم",
    "ocr-letters": "acbdg",
    "chars74k": "acobdgA",
}


@pytest.fixture(scope="module")
def sets(tmp_path_factory):
    """Scribbles under the names of the real sets, which a fresh checkout lacks."""
    folder, random = tmp_path_factory.mktemp("sets"), np.random.default_rng(0)
    for name, alphabet in ALPHABETS.items():
        paths = np.tile(random.integers(4, 24, (len(alphabet), 5, 2)), (40, 1, 1))
        paths += random.integers(-2, 3, paths.shape)
        images = [cv2.polylines(np.zeros((28, 28), np.uint8), [p], False, 255, 2) for p in paths]
        writers = np.arange(len(paths)) // len(alphabet)
        for split in ("train", "test", "hnd"):
            np.savez(
                folder / f"{name}-{split}",
                images=images,
                labels=list(alphabet) * 40,
                writers=writers,
            )
    return folder


@pytest.mark.parametrize(
    ("paper", "published"),
    [("guu", "(96.24)"), ("mozaffari", "(92.71)"), ("lacrama", "(93.75)"), ("miciak", "64 levels")],
)
def test_our_figures_stand_beside_the_published_ones(paper, published, sets, capsys):
    assert main(["papers", paper, "--quick", "--data", str(sets)]) == 0
    printed = capsys.readouterr().out
    assert published in printed
    assert "nan" not in printed


def test_the_comparison_is_printed_and_drawn(sets, tmp_path, capsys):
    words = ["--quick", "--data", str(sets), "--plot", str(tmp_path / "plot.png")]
    assert main(["papers", "comparison", *words]) == 0
    assert "`crossing-sparse`" in capsys.readouterr().out
    assert cv2.imread(str(tmp_path / "plot.png")).std() > 0


def test_a_missing_set_and_an_unknown_paper_are_named(tmp_path, capsys):
    assert main(["papers", "guu", "--data", str(tmp_path)]) == 2
    assert "mnist-train.npz" in capsys.readouterr().err
    assert main(["papers", "lecun"]) == 2
    assert "choose from guu" in capsys.readouterr().err


@pytest.mark.parametrize("points", [48, 72])
@pytest.mark.parametrize("name", [name for names in FACES.values() for name in names])
def test_the_shipped_model_reads_each_face_with_kerning_and_spaces(name, points):
    try:
        font = font_file(name)
    except ConfigError as error:
        pytest.skip(str(error))
    classifier = Classifier("print")
    for text in ("PIC 16 F877A", CHARACTERS, "AVATAR 1101 XXIII O0"):
        assert read_print(255 - typeset(text, font, points), classifier) == [text]
