"""A sheet being written on, which remembers what stands where."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.meanings import meanings_of
from zipsort_train.generator.pens import BASE_ROW, DIGIT_PX, MARGIN_PX, Writing

type Colour = tuple[float, float, float]
"""Blue, green and red, 0 to 255."""


@dataclass(frozen=True)
class Token:
    """One written character.

    Attributes:
        angle: The direction of its line, in radians.
        middle: A point on that line, half a digit above its base.
        size: The height of that line's digits.
        meaning: One of the transcriber's MEANINGS, if it is part of such a title.
    """

    text: str
    angle: float = 0.0
    middle: tuple[float, float] = (0.0, 0.0)
    size: float = 1.0
    by_hand: bool = False
    boxed: bool = False
    meaning: str | None = None


class Page:
    """Paper in pixels.

    Attributes:
        owners: Indexes ``tokens`` at each pixel.
        barred: 1 on bar codes, other than the low ones of sorting machines.
        codes, repeats: The tokens of the destination's code, in its address and elsewhere.
    """

    def __init__(self, chance: Chance, width: float, height: float, colour: Colour) -> None:
        self.chance = chance
        self.width, self.height = max(int(width), 8), max(int(height), 8)
        self.image: Image = np.empty((self.height, self.width, 3), np.uint8)
        cv2.rectangle(self.image, (0, 0), (self.width, self.height), colour, cv2.FILLED)
        self.owners: Array = np.zeros((self.height, self.width), np.uint16)
        self.barred: Array = np.zeros((self.height, self.width), np.uint8)
        self.tokens = [Token("")]
        self.codes: list[list[int]] = []
        self.repeats: list[list[int]] = []

    @property
    def usual_size(self) -> float:
        """The height of the digits in most of its writing."""
        return float(np.median([token.size for token in self.tokens[1:]] or [20]))

    def write(
        self,
        writing: Writing,
        x: float,
        y: float,
        size: float,
        colour: Colour,
        angle: float = 0,
        *,
        boxed: bool = False,
    ) -> list[int]:
        """Lay writing with digits ``size`` high on the base line from (x, y); name its digits."""
        first = len(self.tokens)
        middle = x + size / 2 * math.sin(angle), y - size / 2 * math.cos(angle)
        self.tokens += [
            Token(text, angle, middle, size, writing.by_hand, boxed, meaning)
            for text, meaning in zip(writing.tokens, meanings_of(writing.tokens), strict=True)
        ]
        zoom = size / DIGIT_PX
        turn = zoom * np.array(
            [[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]]
        )
        origin = np.array([x, y]) - turn @ (MARGIN_PX, BASE_ROW)
        rows, columns = writing.ink.shape
        corners = np.array([(0, 0), (columns, 0), (0, rows), (columns, rows)]) @ turn.T + origin
        left, top = np.maximum(corners.min(axis=0), 0).astype(int)
        right, bottom = np.minimum(corners.max(axis=0), (self.width, self.height)).astype(int)
        if right > left and bottom > top:
            matrix = np.column_stack([turn, origin - (left, top)])
            extent = int(right - left), int(bottom - top)
            ink = cv2.GaussianBlur(writing.ink, (0, 0), 0.35 / zoom) if zoom < 0.7 else writing.ink
            self.stain(cv2.warpAffine(ink, matrix, extent), left, top, colour)
            owners = cv2.warpAffine(writing.owners, matrix, extent, flags=cv2.INTER_NEAREST)
            owned = owners > 0
            self.owners[top:bottom, left:right][owned] = owners[owned].astype(np.uint16) + first - 1
        return [first + index for index, text in enumerate(writing.tokens) if text.isdigit()]

    def stain(self, ink: Array, x: float, y: float, colour: Colour) -> None:
        """Darken the paper towards ``colour`` by a coverage map whose top left is (x, y)."""
        left, top = int(x), int(y)
        ink = ink[max(-top, 0) :, max(-left, 0) :]
        paper = self.image[max(top, 0) :, max(left, 0) :][: ink.shape[0], : ink.shape[1]]
        if paper.size:
            ink = ink[: paper.shape[0], : paper.shape[1]]
            passed = [cv2.convertScaleAbs(ink, alpha=c / 255 - 1, beta=255) for c in colour]
            paper[:] = cv2.multiply(paper, cv2.merge(passed), scale=1 / 255)

    def rule(
        self, points: Array | Sequence[tuple[float, float]], colour: Colour, width: float
    ) -> None:
        """Draw a line through points. Hairlines come out paler instead of thinner."""
        path = np.asarray(points, float)
        corner = np.floor(path.min(axis=0) - width - 2)
        columns, rows = np.ceil(path.max(axis=0) - corner + width + 2).astype(int)
        ink = np.zeros((rows, columns), np.uint8)
        sixteenths = np.rint(16 * (path - corner)).astype(np.int32)
        cover = 255 * min(width / 1.3, 1)
        cv2.polylines(ink, [sixteenths], False, cover, max(int(width), 1), cv2.LINE_AA, shift=4)
        self.stain(ink, corner[0], corner[1], colour)

    def frame(self, x: float, y: float, w: float, h: float, colour: Colour, width: float) -> None:
        corners = [(x, y), (x + w, y), (x + w, y + h), (x, y + h), (x, y)]
        for side in range(4):
            self.rule(corners[side : side + 2], colour, width)

    def cover(self, x: float, y: float, w: float, h: float, colour: Colour) -> None:
        """Stick something opaque on."""
        corners = (int(x), int(y)), (int(x + w), int(y + h))
        cv2.rectangle(self.image, *corners, colour, cv2.FILLED)
        for known in (self.owners, self.barred):
            cv2.rectangle(known, *corners, 0, cv2.FILLED)

    def invert(self, x: float, y: float, w: float, h: float) -> None:
        """Turn an area white on black, which the reader takes for no text."""
        area = np.s_[int(y) : int(y + h), int(x) : int(x + w)]
        self.image[area], self.owners[area] = 255 - self.image[area], 0
