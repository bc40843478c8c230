"""Varies the ink of a tape, so that a network meets more pens and printers than were generated."""

import cmath
import math
from collections.abc import Callable

import cv2
import numpy as np

from zipsort.arrays import Image
from zipsort.vision.sheet import ink_of, levelled
from zipsort.vision.tape import DIGIT_PX
from zipsort_train.generator.chance import Chance

SHARE_SOFTENED, _SOFTNESS_IN_HEIGHTS = 0.12, (0.03, 0.08)
_SLIP_IN_HEIGHTS = (0.05, 0.17)


def in_dots(ink: Image, chance: Chance) -> Image:
    """As from pins whose dots do not touch, seven to nine of them to a digit's height."""
    pitch, blur = DIGIT_PX / chance.uniform(6.3, 9), chance.uniform(0.4, 0.9)
    along, across = (
        0.5 + 0.5 * np.cos(math.tau * (np.arange(size) / pitch + chance.random()))
        for size in ink.shape
    )
    dots = cv2.GaussianBlur(ink, (3, 3), blur) * np.outer(along, across) ** chance.uniform(0.5, 1.3)
    return levelled(dots.T.astype(np.uint8), DIGIT_PX).T


def pitted(ink: Image, chance: Chance) -> Image:
    """As from a thermal head on rough paper: strokes are ragged, and thin ones break."""
    cover = 0.85 + chance.uniform(0.15, 0.35) * chance.clouds(ink.shape, chance.scale(1.8, 3.5))
    worn = cv2.GaussianBlur(ink, (3, 3), chance.uniform(0.3, 0.8)) / 255 * cover.clip(0.1, 1.15)
    thinned = 255 * worn.clip(0, 1) ** chance.uniform(1, 1.6)
    return levelled(thinned.T.astype(np.uint8), DIGIT_PX).T


def bled(ink: Image, chance: Chance) -> Image:
    """As from too much ink or heat: strokes swell, loops shrink to specks, and neighbours touch."""
    wider, share = cv2.dilate(ink, np.ones((3, 1), np.uint8)), chance.uniform(0.3, 1)
    # Less up and down, or the line would outgrow the size that it is labelled with.
    swollen = cv2.addWeighted(
        cv2.dilate(wider, np.ones((1, 3), np.uint8)), share, wider, 1 - share, 0
    )
    return levelled(cv2.GaussianBlur(swollen, (3, 3), chance.uniform(0.3, 0.7)).T, DIGIT_PX).T


def ghosted(ink: Image, chance: Chance) -> Image:
    """As when the paper slips in the printer, or moves between two flashes of a lamp."""
    slip = cmath.rect(DIGIT_PX * chance.uniform(*_SLIP_IN_HEIGHTS), chance.uniform(0, math.tau))
    first, second = (
        cv2.warpAffine(ink, np.array([[1, 0, half.real], [0, 1, half.imag]]), ink.shape[::-1])
        for half in (slip / 2, -slip / 2)
    )
    return cv2.max(first, cv2.convertScaleAbs(second, alpha=chance.uniform(0.5, 1)))


def _as_printed(ink: Image, _: Chance) -> Image:
    return ink


MISPRINTS: dict[Callable[[Image, Chance], Image], float] = {
    _as_printed: 68,
    pitted: 18,
    in_dots: 8,
    bled: 4,
    ghosted: 2,
}


def misprinted(ink: Image, chance: Chance) -> Image:
    return chance.pick(MISPRINTS)(ink, chance)


def softened(ink: Image, chance: Chance) -> Image:
    """As through a lens out of focus: loops close, and thin strokes sink into the noise."""
    soft = cv2.GaussianBlur(ink, (0, 0), DIGIT_PX * chance.uniform(*_SOFTNESS_IN_HEIGHTS))
    noise = chance.uniform(0, 4) * chance.clouds(ink.shape, chance.scale(1.2, 3))
    grey = cv2.convertScaleAbs(230 - chance.uniform(0.4, 0.85) * soft + noise)
    return levelled(ink_of(grey.T, DIGIT_PX), DIGIT_PX).T


def reinked(ink: Image, chance: Chance) -> Image:
    """Sharper or softer, bolder or fainter, and uneven in strength."""
    if chance.maybe(0.35):
        edge = chance.uniform(-0.6, 1.2)
        ink = cv2.addWeighted(ink, 1 + edge, cv2.GaussianBlur(ink, (5, 5), 1.1), -edge, 0)
    if chance.maybe(0.5):
        curve = 255 * chance.scale(0.85, 1.15) * np.linspace(0, 1, 256) ** chance.scale(0.65, 1.7)
        ink = cv2.LUT(ink, curve.clip(0, 255).astype(np.uint8))
    if chance.maybe(0.3):
        strength = 0.9 + chance.uniform(0.1, 0.3) * chance.clouds(ink.shape, chance.scale(3, 14))
        ink = cv2.convertScaleAbs(ink * strength.clip(0.2, 1.2))
    return ink
