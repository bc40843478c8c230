"""Varies the ink of a tape, so that a network meets more pens and printers than were generated."""

import math

import cv2
import numpy as np

from zipsort.arrays import Image
from zipsort.vision.sheet import ink_of, levelled
from zipsort.vision.tape import DIGIT_PX
from zipsort_train.generator.chance import Chance

SHARE_OF_PRINT_IN_DOTS, SHARE_OF_PRINT_PITTED = 0.08, 0.2
SHARE_SOFTENED, _SOFTNESS_IN_HEIGHTS = 0.12, (0.03, 0.08)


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


def misprinted(ink: Image, chance: Chance) -> Image:
    """Print that is now and then in dots, or pitted."""
    if chance.maybe(SHARE_OF_PRINT_IN_DOTS):
        return in_dots(ink, chance)
    return pitted(ink, chance) if chance.maybe(SHARE_OF_PRINT_PITTED) else ink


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
