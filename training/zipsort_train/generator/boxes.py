"""Draws rows of boxes with a code in them, alone or as part of an address."""

from dataclasses import dataclass

import numpy as np

from zipsort_train.generator.addresses import without_code
from zipsort_train.generator.materials import BLACK, grey, ink_colour, vary
from zipsort_train.generator.page import Colour, Page
from zipsort_train.generator.pens import DIGIT_PX, Hand, Pen
from zipsort_train.generator.scribe import Block, Scribe
from zipsort_train.generator.stencil import CELL, draw_stencil, follow_stencil
from zipsort_train.generator.titles import code_title
from zipsort_train.generator.words import words

_ROUNDNESS = {0: 0.84, 0.25: 0.06, 0.5: 0.05, 1: 0.05}
# Their small digits sit on a box's side, which can make a 6 or a 9 of a 0.
SHARE_OF_HANDS_THAT_MISS = 0.08
SHARE_FAR_FROM_THE_WORDS = 0.15  # of the boxes that go with an address
SHARE_OF_HANDS_THAT_CROSS, SHARE_OF_BOXES_RULED_SINGLY, SHARE_OPEN_AT_THE_TOP = 0.08, 0.5, 0.05


class Boxes:
    """A row of boxes for the code. Sizes are in box heights."""

    def __init__(self, scribe: Scribe) -> None:
        chance, country = scribe.chance, scribe.country
        self.scribe = scribe
        stencil = 8 * (country.code == "RU")
        self.style = chance.pick(
            {"apart": 5, "comb": 3, "ruled": 1.4, "ticks": 0.4, "stencil": stencil}
        )
        orange, pale, red = (70, 150, 245), (160, 195, 250), (60, 55, 225)
        colours = {orange: 3, pale: 2, red: 3, BLACK: 3, grey(140): 1, (170, 90, 40): 0.5}
        self.colour = vary(chance, chance.pick(colours), 10)
        self.cell = chance.uniform(0.65, 1.05)
        gap = chance.uniform(0.1, 0.35) if self.style == "apart" else 0
        if self.style == "stencil":
            self.cell, gap = CELL, chance.uniform(0.16, 0.58)
        self.roundness = chance.aside("corners").pick(_ROUNDNESS) * (self.style == "apart")
        dash = chance.uniform(0.15, 0.5) if self.style == "apart" and "-" in country.form else 0
        self.lefts = [
            cell * (self.cell + gap) + dash * sum(cell >= at for at in country.breaks)
            for cell in range(country.digits)
        ]
        self.dashes = [self.lefts[at] - (gap + dash) / 2 for at in country.breaks if dash]
        self.width = self.lefts[-1] + self.cell

    def put(
        self, page: Page, x: float, y: float, size: float, code: str | None, pen: Pen
    ) -> list[int]:
        """Draw the boxes from the top left (x, y), write the code in, and name its digits."""
        chance, ink = page.chance, ink_colour(page.chance, pen.is_hand)
        self._draw(page, x, y, size, ink)
        if isinstance(pen, Hand):
            pen.take_care()
        height, stray = chance.uniform(0.5, 0.85), 0.05 * pen.is_hand
        if pen.is_hand and chance.maybe(0.15):
            height, stray = chance.uniform(0.8, 1.1), 0.08
        elif pen.is_hand and chance.aside("aim").maybe(SHARE_OF_HANDS_THAT_MISS):
            height, stray = 0.85 * height, 0.11
        elif pen.is_hand and chance.aside("lines").maybe(SHARE_OF_HANDS_THAT_CROSS):
            height, stray = max(height, 0.7), 0.14
        if self.style == "stencil":
            pen = Hand(chance, self.scribe.split, self.scribe.specimens)
            if chance.maybe(0.85):
                follow_stencil(pen)
            height, stray = 1, 0.01
        digits = []
        for left, digit in zip(self.lefts, code or "", strict=False):
            writing = pen.write(digit)
            columns = np.flatnonzero(writing.owners.any(axis=0))
            room = (self.cell + 0.2) * DIGIT_PX / (columns[-1] - columns[0] + 1)
            fitted = size * min(height, max(room, 0.75 * height))
            middle = (columns[0] + columns[-1]) / 2 - (len(writing.ink[0]) - writing.advance) / 2
            at = (
                x
                + size * (left + self.cell / 2 + chance.gauss(0, stray))
                - middle * fitted / DIGIT_PX
            )
            base = y + size * (0.5 + chance.gauss(0, stray)) + fitted / 2
            digits += page.write(writing, at, base, fitted, ink, boxed=True)
        return digits

    def _draw(self, page: Page, x: float, y: float, size: float, ink: Colour) -> None:
        chance = page.chance
        width = size * chance.scale(0.02, 0.065)

        def rule(
            *path: tuple[float, float], colour: Colour = self.colour, thick: float = width
        ) -> None:
            points = np.array(path, float)
            if self.style == "ruled":
                points, colour = points + chance.arrays.normal(0, 0.03, points.shape), ink
            page.rule(points * size + (x, y), colour, thick)

        for dash in self.dashes:
            rule((dash - 0.1, 0.5), (dash + 0.1, 0.5))
        if self.roundness:
            for left in self.lefts:
                rule(*_outline(left, self.cell, self.roundness))
        elif self.style == "ruled" and chance.aside("singly").maybe(SHARE_OF_BOXES_RULED_SINGLY):
            for left in self.lefts:
                rule(*_open_box(left, self.cell, 0), (left, 0))
        elif self.style == "apart" and chance.aside("open").maybe(SHARE_OPEN_AT_THE_TOP):
            top = chance.uniform(0.2, 0.75)
            for left in self.lefts:
                rule(*_open_box(left, self.cell, top))
        elif self.style == "apart":
            for left in self.lefts:
                page.frame(x + left * size, y, self.cell * size, size, self.colour, width)
        elif self.style == "stencil":
            draw_stencil(page, x, y, size, self.lefts)
        else:
            for edge in (1,) if self.style == "ticks" else (0, 1):
                rule((0, edge), (self.width / 2, edge), (self.width, edge))
            for left in [*self.lefts, self.width]:
                rule((left, 0.7 if self.style == "ticks" else 0), (left, 1))


def _open_box(left: float, width: float, top: float) -> list[tuple[float, float]]:
    return [(left, top), (left, 1), (left + width, 1), (left + width, top)]


def _outline(left: float, width: float, roundness: float) -> list[tuple[float, float]]:
    """Of a box 1 high, whose corners' arcs take that share of its sides."""
    arcs = np.exp(0.5j * np.pi * (np.arange(4)[:, None] + np.linspace(0, 1, 6)))
    centres = (1 - roundness) * np.array([[1 + 1j], [-1 + 1j], [-1 - 1j], [1 - 1j]])
    points = (centres + roundness * arcs).ravel()
    return [(left + width * (1 + p.real) / 2, (1 + p.imag) / 2) for p in (*points, points[0])]


@dataclass(frozen=True)
class BoxedBlock(Block):
    """Lines of text, and boxes that are ``box_height`` high with their top left ``at`` x + iy."""

    boxes: Boxes
    at: complex
    box_height: float
    code: str | None
    pen: Pen

    @classmethod
    def of(
        cls, text: Block, boxes: Boxes, at: complex, box_height: float, code: str | None, pen: Pen
    ) -> BoxedBlock:
        end = at + box_height * complex(boxes.width, 1)
        extent = max(text.width, end.real), max(text.height, end.imag)
        return cls(text.runs, *extent, text.by_hand, text.colour, boxes, at, box_height, code, pen)

    def put(
        self, page: Page, x: float, y: float, size: float, *, angle: float = 0
    ) -> list[list[int]]:
        """It keeps level with its boxes, whatever the angle."""
        codes, at = super().put(page, x, y, size), complex(x, y) + size * self.at
        digits = self.boxes.put(page, at.real, at.imag, size * self.box_height, self.code, self.pen)
        return [*codes, digits] if digits else codes


def boxed_address(scribe: Scribe, lines: list[str], code: str | None, pen: Pen) -> BoxedBlock:
    """With boxes in place of its code's line: beneath the others, or at times above them."""
    chance, boxes = scribe.chance, Boxes(scribe)
    text = scribe.block(without_code(lines), None, pen)
    height, gap = chance.uniform(1.4, 2.4), chance.scale(0.3, 3)
    if (aside := chance.aside("far")).maybe(SHARE_FAR_FROM_THE_WORDS):
        gap = aside.uniform(3, 7)
    indent = chance.uniform(0, 10) * chance.maybe(0.3)
    if chance.maybe(0.5 if scribe.country.line == "first" else 0.15):
        text, top = text.moved((height + gap) * 1j), 0.0
    else:
        top = text.height + gap
    base = (top + height - 1.4) * 1j
    if chance.maybe(0.3):
        title = scribe.block(
            [code_title(chance, scribe.country) + ":"], None, scribe.pen(by_hand=False)
        )
        title = title.moved(indent + base)
        text, indent = text.joined(title), title.width + chance.scale(0.4, 2)
    if chance.maybe(0.5 if scribe.country.place == "start" else 0.1):
        town = scribe.block([words(chance, 1, 2)], None, pen)
        start = indent + height * boxes.width + chance.scale(0.6, 2.5)
        text = text.joined(town.moved(start + base))
    return BoxedBlock.of(text, boxes, complex(indent, top), height, code, pen)
