"""Stand-ins for a model's training sets: glyphs on which its old answers are to be kept."""

import cv2
import numpy as np

from zipsort.arrays import Array, Glyph
from zipsort.model.network import Network
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.pens import Hand
from zipsort_train.generator.specimens import Specimens
from zipsort_train.glyphs import DIGITS, starter_glyphs, with_variations, written

WRITERS = 400
COARSE_HEIGHTS_PX = (12, 24)
SURE = 0.9


def rehearsal_glyphs(network: Network, seed: int) -> list[Glyph]:
    """Digits and non-digits in many hands, fonts and resolutions. They need no labels."""
    chance = Chance(f"rehearsal {seed}")
    glyphs, labels = starter_glyphs(seed, WRITERS)
    names = labels.tolist()
    if network.script == "farsi":
        for _ in range(WRITERS):
            hand = Hand(chance, "train", Specimens(), farsi=True)
            glyphs += [written(hand, digit) for digit in DIGITS]
            names += DIGITS
    coarse = [_coarse(glyph, chance) for glyph in glyphs]
    return with_variations(glyphs + coarse, names * 2, seed=seed, copies=1)[0]


def forgotten_share(before: Array, after: Array) -> float:
    """Of the rows of probabilities that were sure before, those whose best class has changed."""
    was_sure = before.max(axis=1) >= SURE
    return float(np.mean((before.argmax(axis=1) != after.argmax(axis=1))[was_sure]))


def _coarse(glyph: Glyph, chance: Chance) -> Glyph:
    """As a thick pen and a camera far away would show it."""
    left, top, width, height = cv2.boundingRect(glyph)
    if not height:
        return glyph
    ink = cv2.copyMakeBorder(
        glyph[top : top + height, left : left + width], 2, 2, 2, 2, cv2.BORDER_CONSTANT
    )
    thick = cv2.dilate(ink, cv2.getStructuringElement(cv2.MORPH_RECT, [chance.randint(1, 3)] * 2))
    scale = chance.uniform(*COARSE_HEIGHTS_PX) / len(thick)
    size = [max(round(side * scale), 1) for side in thick.shape[::-1]]
    return cv2.resize(thick, size, interpolation=cv2.INTER_AREA)
