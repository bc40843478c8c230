"""Finds a piece's ink again after the piece has moved."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import cv2
import numpy as np

from zipsort.arrays import Array
from zipsort.station.triggers.scene import WRITING_PX, Mask, area, grow, halve, share

ROUGH_TURN = 4
MATCH_SLACK_PX = 5
MAX_STRAY_SHARE = 0.3


@dataclass(frozen=True)
class Movement:
    """A turn about the middle of the view, in degrees, then a shift in pixels."""

    turn: float = 0.0
    right: float = 0.0
    down: float = 0.0

    @property
    def distance(self) -> float:
        return math.hypot(self.right, self.down)

    def apply(self, mask: Mask) -> Mask:
        height, width = mask.shape
        matrix = cv2.getRotationMatrix2D((width / 2, height / 2), self.turn, 1)
        shift = np.array([[0, 0, self.right], [0, 0, self.down]])
        return cv2.warpAffine(mask, matrix + shift, (width, height), flags=cv2.INTER_NEAREST)


def find_movement(before: Mask, after: Mask, max_turn: int = 0) -> Movement | None:
    """The movement that lays the most ink on ink, if that accounts for the writing in view."""
    target = _spectrum(after)

    def best_of(turns: Iterable[int]) -> tuple[tuple[float, int, int], int]:
        return max((_peak(_spectrum(Movement(turn).apply(before)), target), turn) for turn in turns)

    rough = best_of(range(-max_turn, max_turn + 1, ROUGH_TURN))
    (_, right, down), turn = best_of(range(rough[1] - 2, rough[1] + 3)) if max_turn else rough
    movement = Movement(turn, right, down)
    moved = movement.apply(before)
    strays = (moved & ~grow(after, MATCH_SLACK_PX), after & ~grow(moved, MATCH_SLACK_PX))
    mostly_fits = max(share(strays[0], moved), share(strays[1], after)) <= MAX_STRAY_SHARE
    # Ink may have gone under a hand or out of view, but not been replaced by other ink.
    is_replaced = min(map(area, strays)) >= WRITING_PX
    return movement if mostly_fits and not is_replaced else None


def _spectrum(ink: Mask) -> Array:
    small = halve(ink).astype(np.float32)
    # Padding keeps long shifts from wrapping round.
    rows, columns = (cv2.getOptimalDFTSize(2 * side) for side in small.shape)
    padded = np.zeros((rows, columns), np.float32)
    padded[: small.shape[0], : small.shape[1]] = small
    return cv2.dft(padded)


def _peak(before: Array, after: Array) -> tuple[float, int, int]:
    overlap = cv2.idft(cv2.mulSpectrums(after, before, 0, conjB=True), flags=cv2.DFT_REAL_OUTPUT)
    _, height, _, place = cv2.minMaxLoc(overlap)
    right, down = (
        2 * ((at + side // 2) % side - side // 2)
        for at, side in zip(place, overlap.shape[::-1], strict=True)
    )
    return height, right, down
