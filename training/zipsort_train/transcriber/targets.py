"""What the transcriber should answer for each frame of a clip."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from zipsort.arrays import Array
from zipsort.stages.by_line.alphabet import ANSWERS, CHARACTERS, DASH, DOT, FOREIGN, SIGN
from zipsort.vision.tape import FRAME_PX

NOTHING, ANYTHING = -1, -2
_OTHER_ANSWERS = ANSWERS[len(CHARACTERS) :]
TARGET = np.dtype([("character", np.int8), *((name, np.float16) for name in _OTHER_ANSWERS)])
"""``character`` indexes CHARACTERS, or is NOTHING, or ANYTHING where no answer is wrong."""

# A character is to be named at least once within this reach of its middle.
MIN_REACH_PX, REACH_OF_WIDTH, MAX_REACH_OF_PITCH = 3.0, 0.2, 0.3


@dataclass(frozen=True)
class Character:
    """One of CHARACTERS in a clip, or None for ink that cannot be judged. Lengths are pixels.

    Attributes:
        answers: The values of TRAITS, MEASURES and MEANINGS; NaN for those that are not known.
    """

    text: str | None
    x: float
    width: float
    answers: tuple[float, ...] = (np.nan,) * len(_OTHER_ANSWERS)

    @property
    def is_glyph(self) -> bool:
        return self.text is not None and (self.text.isalnum() or self.text == FOREIGN)


def blank_targets(frames: int) -> Array:
    return np.full(frames, np.array((NOTHING, *Character(None, 0, 0).answers), TARGET))


def frame_targets(characters: Sequence[Character], columns: int) -> Array:
    targets = blank_targets(columns // FRAME_PX)
    names = targets["character"]
    middles = np.array([each.x for each in characters if each.is_glyph], float)
    # Later ones overwrite earlier ones, and a digit matters more than the dot beneath it.
    for each in sorted(characters, key=lambda each: (each.text is not None, each.is_glyph)):
        reach = each.width / 2
        if each.text is not None:
            pitch = np.abs(middles - each.x)[middles != each.x].min(initial=np.inf)
            reach = min(max(MIN_REACH_PX, REACH_OF_WIDTH * each.width), MAX_REACH_OF_PITCH * pitch)
        middle, reach = (each.x + 0.5) / FRAME_PX, max(reach / FRAME_PX, 0.5)
        index = ANYTHING if each.text is None else CHARACTERS.index(each.text)
        first, end = max(round(middle - reach), 0), round(middle + reach)
        # With no frame between them, two crowded 1s would be taught as one.
        while each.is_glyph and 0 < first < len(targets) and names[first - 1] == index:
            first, end = first + 1, max(end, first + 2)
        targets[first:end] = (index, *each.answers)
    return targets


@cache
def as_character(text: str) -> str:
    """The one of CHARACTERS that stands for a written character or word."""
    plain = unicodedata.normalize("NFD", text)[0].upper()[0]
    if plain.isascii() and plain.isalnum():
        return plain
    return (
        FOREIGN if plain.isalpha() else DASH if plain in "-_=" else DOT if plain in ".," else SIGN
    )
