"""Finds the generator's fonts, and draws their characters."""

import os
import tomllib
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

import matplotlib
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from zipsort.arrays import Array
from zipsort_train.generator.chance import Split, split_of

CATALOGUE = tomllib.loads(Path(__file__).with_name("fonts.toml").read_text())
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "zipsort"
FONT_HOME = CACHE / "fonts"
FONTSOURCE = FONT_HOME / "node_modules" / "@fontsource"
SYSTEM_FONTS = Path("/usr/share/fonts")
_BUNDLED = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
_BUNDLED_NAMES = ("DejaVuSans", "DejaVuSans-Bold", "DejaVuSerif", "DejaVuSansMono", "STIXGeneral")
_STYLES = ("400-normal", "700-normal", "300-normal", "400-italic")
# The others have so few fonts of one kind that print and handwriting share them.
_RICH_SCRIPTS = "latin", "chinese-simplified", "japanese"
_MIN_FAMILIES_TO_SPLIT = 10
_IN_NO_FONT, _PROBE_PX = "\uffff", 20


@dataclass(frozen=True)
class Sprite:
    """Drawn text. ``left`` and ``top`` place its ink relative to the pen on the base line."""

    ink: Array
    left: int
    top: int
    advance: float


@cache
def families(kind: str, script: str, split: Split) -> list[list[Path]]:
    """The files of each ``hand`` or ``print`` family. Without fetched fonts, matplotlib's."""
    kinds = [kind] if script in _RICH_SCRIPTS else ["hand", "print"]
    found = {
        name: [FONTSOURCE / name / "files" / f"{name}-{script}-{style}.woff2" for style in _STYLES]
        for each in kinds
        for name in CATALOGUE["fontsource"][each]
    }
    if script == "latin":
        found |= _from_debian(kind)
    elif script in _RICH_SCRIPTS and kind == "print":
        found = _from_debian(script) | found
    found = {name: [path for path in paths if path.exists()] for name, paths in found.items()}
    found = {name: paths for name, paths in found.items() if paths}
    # A script with few families keeps its last out of training, for tuning and testing both.
    if len(found) >= _MIN_FAMILIES_TO_SPLIT:
        chosen = [paths for name, paths in found.items() if split_of(name) == split]
        if split == "tune":
            # Its few families alone would lend their quirks too much weight.
            chosen = 4 * chosen + families(kind, script, "train")
    else:
        chosen = list(found.values())[:-1] if split == "train" else list(found.values())[-2:]
    if chosen or found:
        return chosen or list(found.values())
    if kind == "hand":
        return families("print", script, split)
    names = _BUNDLED_NAMES if script == "latin" else _BUNDLED_NAMES[:2]
    return [[_BUNDLED / f"{name}.ttf"] for name in names]


def _from_debian(group: str) -> dict[str, list[Path]]:
    return {name: sorted(SYSTEM_FONTS.rglob(name)) for name in CATALOGUE["debian"][group]}


def missing_fonts() -> list[str]:
    """The catalogue's entries that are not on this machine."""
    fontsource, groups = CATALOGUE["fontsource"], CATALOGUE["debian"].keys() - {"packages"}
    return [
        *(name for name in fontsource["hand"] + fontsource["print"] if not _is_fetched(name)),
        *(n for group in sorted(groups) for n, paths in _from_debian(group).items() if not paths),
    ]


def _is_fetched(family: str) -> bool:
    """In a form that ``families`` finds, or it would be left out without a word."""
    return any((FONTSOURCE / family / "files").glob(f"{family}-*-normal.woff2"))


@cache
def as_spelt_in(path: Path, token: str) -> str:
    """Without its accent where the font lacks that letter, and would draw a box or nothing."""
    plain = unicodedata.normalize("NFD", token.replace("ß", "s")).encode("ascii", "ignore").decode()
    if plain in ("", token):
        return token
    drawn, missing = (sprite(path, each, _PROBE_PX).ink for each in (token, _IN_NO_FONT))
    return plain if np.array_equal(drawn, missing) else token


@lru_cache(maxsize=60_000)
def sprite(path: Path, text: str, height: int) -> Sprite:
    """Draw text at the size that makes the font's digits ``height`` pixels high."""
    font = _font(path, height)
    left, top, right, bottom = map(int, font.getbbox(text, anchor="ls"))
    canvas = Image.new("L", (max(right - left, 1), max(bottom - top, 1)))
    ImageDraw.Draw(canvas).text((-left, -top), text, 255, font, anchor="ls")
    return Sprite(np.asarray(canvas), left, top, font.getlength(text))


@cache
def _font(path: Path, height: int) -> ImageFont.FreeTypeFont:
    trial_size = 100
    trial = ImageFont.truetype(path, trial_size)
    is_latin = "-latin-" in path.name or path.suffix != ".woff2"
    if not is_latin and "-arabic-" not in path.name:
        return trial.font_variant(size=1.3 * height)
    ink_heights = [trial.getmask(digit).size[1] for digit in ("3568" if is_latin else "۱۳۷۹")]
    return trial.font_variant(size=trial_size * height / max(np.median(ink_heights), 35))
