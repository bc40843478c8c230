"""Draws printed capitals and digits, and builds the shipped ``print`` model from them."""

import string
from itertools import chain
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from zipsort.arrays import Glyph
from zipsort.errors import ConfigError
from zipsort_train.datasets import GlyphSet
from zipsort_train.generator.fonts import FONTSOURCE, SYSTEM_FONTS
from zipsort_train.recipes import recipe_named
from zipsort_train.recipes.fitting import fit

CHARACTERS = string.ascii_uppercase + string.digits
# Free faces in place of the paper's. Arial's 1 has no foot, like that of Nimbus Sans.
FACES = {
    "Times": ("tinos-latin-400-normal.woff2", "NimbusRoman-Regular.otf"),
    "Arial": ("arimo-latin-400-normal.woff2", "NimbusSans-Regular.otf"),
    "Arial Black": ("archivo-black-latin-400-normal.woff2",),
}
_BOLD_FONTS = (
    "tinos-latin-700-normal.woff2",
    "arimo-latin-700-normal.woff2",
    "NimbusSans-Bold.otf",
)
_PIXELS_A_POINT = 96 / 72
# 48 and 72 points are left out, for testing.
_TRAINING_POINTS = (22, 30, 40, 60, 90)
# Blur in pixels a point, and the gamma that then thins or thickens the strokes.
_INKINGS = ((0.0, 1.0), (0.02, 0.55), (0.012, 1.5))
PRINT_RECIPE = recipe_named("eigen", "subspace", ["components=140", "stretch=false"])


def font_file(name: str) -> Path:
    """The font of this file name, among the fetched ones and the system's."""
    for path in (*FONTSOURCE.glob(f"*/files/{name}"), *SYSTEM_FONTS.rglob(name)):
        return path
    raise ConfigError(
        f"{name}: no such font; install fonts-urw-base35, and run `zipsort-train models "
        "--fetch-fonts` for the others"
    )


def typeset(text: str, font: Path, points: float) -> Glyph:
    """Bright text on 0, as a 96 dpi screen shows it."""
    face = ImageFont.truetype(font, round(points * _PIXELS_A_POINT))
    left, top, right, bottom = map(int, face.getbbox(text))
    margin = round(points / 4)
    canvas = Image.new("L", (right - left + 2 * margin, bottom - top + 2 * margin))
    ImageDraw.Draw(canvas).text((margin - left, margin - top), text, 255, face)
    return np.asarray(canvas)


def printed_glyphs() -> GlyphSet:
    """Every character of each font, in several sizes and inkings."""
    images = []
    for font in map(font_file, chain(*FACES.values(), _BOLD_FONTS)):
        for points in _TRAINING_POINTS:
            clean = [typeset(character, font, points) for character in CHARACTERS]
            for blur, gamma in _INKINGS:
                images += [_inked(glyph, blur * points, gamma) for glyph in clean]
    return GlyphSet(images, np.resize(list(CHARACTERS), len(images)))


def build_print_model(folder: Path, seed: int = 0) -> None:
    """Write the shipped model's files into the folder. Its card is left as it is."""
    fit(PRINT_RECIPE, printed_glyphs(), folder, seed=seed, script=None)


def _inked(glyph: Glyph, blur_px: float, gamma: float) -> Glyph:
    if not blur_px:
        return glyph
    curve = 255 * np.linspace(0, 1, 256) ** gamma
    return cv2.LUT(cv2.GaussianBlur(glyph, (0, 0), blur_px), curve.astype(np.uint8))
