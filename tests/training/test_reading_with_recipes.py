"""``zipsort read --model`` with a model of each recipe."""

import json
import string
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from zipsort.cli import main
from zipsort_train.datasets import GlyphSet
from zipsort_train.printed import typeset
from zipsort_train.recipes import RECIPES, recipe_named
from zipsort_train.recipes.fitting import fit

FONT = Path(matplotlib.get_data_path()) / "fonts" / "ttf" / "DejaVuSans.ttf"
ADDRESS = "Parcel Office\n18 Mill Road\nSpringfield IL 62704"


@pytest.mark.parametrize("name", RECIPES)
def test_a_model_of_one_font_reads_an_envelope_in_that_font(name, tmp_path, capsys):
    envelope = Image.new("L", (1100, 520), 240)
    ImageDraw.Draw(envelope).text((380, 230), ADDRESS, 20, ImageFont.truetype(FONT, 34), spacing=16)
    envelope.save(tmp_path / "letter.png")
    images = [
        typeset(digit, FONT, points) for points in range(20, 32, 2) for digit in string.digits
    ]
    # Labels in reverse prove that this model, and not the shipped one, names the digits.
    glyphs = GlyphSet(images, np.resize(list(string.digits[::-1]), len(images)))
    fit(recipe_named(name, settings=["copies=3"]), glyphs, tmp_path)
    assert main(["read", str(tmp_path / "letter.png"), "--model", str(tmp_path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["candidates"][0]["code"] == "37295"
