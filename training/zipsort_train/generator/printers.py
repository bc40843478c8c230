"""What printers do to type that is 36 pixels high: spread it, wear it, break it into dots."""

from collections.abc import Callable
from functools import partial

import cv2
import numpy as np

from zipsort.arrays import Image
from zipsort_train.generator.chance import Chance


def pick_faults(chance: Chance) -> list[Callable[[Image], Image]]:
    """The faults of one printer, in the order in which they act."""
    shares = {
        partial(_spread, chance.choice([(2, 3), (2, 3), (3, 4), (1, 4)])): 0.16,
        partial(_coarse, chance.uniform(1.8, 3.2)): 0.1,
        partial(_dotted, *chance.choice([(3, 3), (4, 4), (4, 3), (5, 3)])): 0.04,
        partial(_worn, chance): 0.15,
        partial(_streaked, chance): 0.07,
    }
    return [fault for fault, share in shares.items() if chance.maybe(share)]


def _spread(extent: tuple[int, int], ink: Image) -> Image:
    return cv2.dilate(ink, np.ones(extent, np.uint8))


def _coarse(dot_px: float, ink: Image) -> Image:
    """A thermal head has few dots, and each is on or off."""
    dots = cv2.resize(ink, None, fx=1 / dot_px, fy=1 / dot_px, interpolation=cv2.INTER_AREA)
    dots = cv2.threshold(dots, 90, 255, cv2.THRESH_BINARY)[1]
    return cv2.resize(dots, ink.shape[::-1], interpolation=cv2.INTER_NEAREST)


def _dotted(pitch_px: int, dot_px: int, ink: Image) -> Image:
    """Pins and ink jets leave round dots on a grid."""
    grid, dots = np.s_[::pitch_px, ::pitch_px], np.zeros_like(ink)
    dots[grid] = 255 * (cv2.blur(ink, (pitch_px, pitch_px))[grid] > 80)
    return cv2.dilate(dots, cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (dot_px, dot_px)))


def _worn(chance: Chance, ink: Image) -> Image:
    cover = chance.uniform(0.6, 1) + 0.35 * chance.clouds(ink.shape, chance.scale(2.5, 7))
    return (ink * np.clip(cover, 0, 1)).astype(np.uint8)


def _streaked(chance: Chance, ink: Image) -> Image:
    """Dead dots and dirt on the head leave pale lines in the direction of the feed."""
    shape = chance.choice([(1, ink.shape[1]), (1, ink.shape[1]), (len(ink), 1)])
    return (ink * np.clip(1.3 + 0.8 * chance.clouds(shape, 2.5), 0.1, 1)).astype(np.uint8)
