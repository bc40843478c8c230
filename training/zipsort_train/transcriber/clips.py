"""A stock of labelled clips, from which each step of training draws a freshly distorted tape."""

from dataclasses import dataclass
from functools import cached_property, partial

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.stages.by_line.alphabet import SHIFT_UNIT_PX
from zipsort.vision.tape import FRAME_PX, GAP_PX, ROWS
from zipsort_train.convnet.fitting import Marking
from zipsort_train.convnet.inks import SHARE_SOFTENED, misprinted, reinked, softened
from zipsort_train.convnet.stock import Stock
from zipsort_train.generator.chance import Chance
from zipsort_train.transcriber.loss import against_targets
from zipsort_train.transcriber.targets import ANYTHING, blank_targets

SHARE_UPSIDE_DOWN = 0.07
_GAP_FRAMES = GAP_PX // FRAME_PX


@dataclass(frozen=True)
class Clips:
    """A spliced tape, the targets of its frames, and how many frames each clip has with its gap."""

    tape: Image
    targets: Array
    frames: Array

    @cached_property
    def _stock(self) -> Stock:
        return Stock(self.frames)

    def exercise(self, chance: Chance, frames: int) -> tuple[Image, Marking]:
        tape, targets = self.draw(chance, frames)
        return tape, partial(against_targets, targets)

    def draw(self, chance: Chance, frames: int) -> tuple[Image, Array]:
        """A tape of about so many frames, and its targets."""
        inks, targets = [], []
        for start, end_of_gap in self._stock.draw(chance, frames):
            end = end_of_gap - _GAP_FRAMES
            ink, wanted = self.tape[FRAME_PX * start : FRAME_PX * end], self.targets[start:end]
            if chance.maybe(SHARE_UPSIDE_DOWN):
                ink, wanted = ink[::-1, ::-1], _upside_down(wanted)
            ink, wanted = varied(ink, wanted, chance)
            inks += [ink, np.zeros((GAP_PX, ROWS), np.uint8)]
            targets += [wanted, blank_targets(_GAP_FRAMES)]
        return np.vstack(inks), np.concatenate(targets)


def varied(ink: Image, targets: Array, chance: Chance) -> tuple[Image, Array]:
    """As another hand, pen or printer might have made it."""
    ink, targets = _bent(ink, targets, chance)
    if (targets["by_hand"] == 0).any():
        ink = misprinted(ink, chance)
    if chance.maybe(SHARE_SOFTENED):
        ink = softened(ink, chance)
    return reinked(ink, chance), targets


def _upside_down(targets: Array) -> Array:
    turned = blank_targets(len(targets))
    turned["character"], turned["upside_down"] = ANYTHING, 1 - targets["upside_down"][::-1]
    return turned


def _bent(ink: Image, targets: Array, chance: Chance) -> tuple[Image, Array]:
    """Slanted, squashed, waved and warped, so that each character's middle stays where it was."""
    by_hand = bool((targets["by_hand"] == 1).any())
    grid: Array = np.indices(ink.shape, np.float32)
    along, across = grid
    across -= (ROWS - 1) / 2
    zoom = 2 ** chance.gauss(0, 0.16)
    wave = chance.gauss(0, 0.8) + chance.uniform(0, 1.2) * chance.clouds((len(ink), 1), 60)
    across = (across - wave) / zoom
    along += across * chance.gauss(0, 0.1) + chance.uniform(-0.5, 0.5)
    unrest = chance.uniform(0.2, 1.5) if by_hand else chance.uniform(0, 0.3)
    along += unrest * chance.clouds(ink.shape, 9)
    across += unrest * chance.clouds(ink.shape, 9) + (ROWS - 1) / 2
    targets = targets.copy()
    targets["shift"] = zoom * targets["shift"] + wave[::FRAME_PX, 0] / SHIFT_UNIT_PX
    targets["size"] += np.log2(zoom)
    targets["width"] -= np.log2(zoom)
    source = np.ascontiguousarray(ink)
    # Cubic, or the network would never see a clip as sharp as the device cuts it.
    return cv2.remap(source, across, along, cv2.INTER_CUBIC), targets
