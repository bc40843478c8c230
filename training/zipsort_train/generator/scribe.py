"""Sets addresses and boxed codes on a page."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from zipsort.postal.country import Area, Country
from zipsort_train.generator.addresses import CODE, slip, spell_code
from zipsort_train.generator.chance import Chance, Split
from zipsort_train.generator.materials import BLACK, grey, ink_colour, vary
from zipsort_train.generator.page import Colour, Page
from zipsort_train.generator.pens import DIGIT_PX, Facsimile, Hand, Pen, Type, Writing
from zipsort_train.generator.specimens import Specimens

SHARE_OF_FACSIMILES = 0.3
SHARE_OF_CRAMPED_HANDS, SHARE_OF_LARGE_CODES, SHARE_OF_CODES_OFF_THE_LINE = 0.07, 0.12, 0.15
_STATE_AT_THE_END = re.compile(r"\b[A-Z]{2} $")


@dataclass(frozen=True)
class Run:
    """Writing at a place in its block, measured in digit heights. It may begin with a code."""

    writing: Writing
    x: float
    y: float
    size: float
    digits_of_code: int


@dataclass(frozen=True)
class Block:
    """Lines of text, set but not yet placed. Sizes are in digit heights."""

    runs: list[Run]
    width: float
    height: float
    by_hand: bool
    colour: Colour

    def beneath(self, title: "Block", zoom: float, indent: float = 0) -> "Block":
        """With a title above it, whose writing is so many times as large."""
        drop = zoom * title.height
        runs = [
            replace(run, x=indent + zoom * run.x, y=zoom * run.y, size=zoom * run.size)
            for run in title.runs
        ]
        runs += [replace(run, y=run.y + drop) for run in self.runs]
        width = max(self.width, indent + zoom * title.width)
        return replace(self, runs=runs, width=width, height=self.height + drop)

    def fitted(self, page: Page, area: Area, size: float) -> tuple[float, float, float]:
        """A place for it inside the area, and the size at which it fits."""
        left, right = area[0] * page.width, area[2] * page.width
        top, bottom = area[1] * page.height, area[3] * page.height
        size = min(size, (right - left) / self.width, (bottom - top) / self.height)
        x = page.chance.uniform(left, right - self.width * size)
        return x, page.chance.uniform(top, bottom - self.height * size), size

    def put(
        self, page: Page, x: float, y: float, size: float, *, angle: float = 0
    ) -> list[list[int]]:
        """Place the top left at (x, y), and name the digits of each writing of its code."""
        codes = []
        cos, sin = math.cos(angle), math.sin(angle)
        for run in self.runs:
            at = x + size * (run.x * cos - run.y * sin), y + size * (run.x * sin + run.y * cos)
            sway = page.chance.gauss(0, 0.012) * self.by_hand
            digits = page.write(run.writing, *at, size * run.size, self.colour, angle + sway)
            if run.digits_of_code:
                codes.append(digits[: run.digits_of_code])
        return codes


@dataclass(frozen=True)
class Scribe:
    """Everything needed to write one piece of mail for one country."""

    chance: Chance
    country: Country
    split: Split
    specimens: Specimens

    def pen(self, by_hand: bool) -> Pen:
        farsi = self.country.model == "farsi"
        if by_hand:
            kind = Facsimile if self.chance.maybe(SHARE_OF_FACSIMILES) else Hand
            return kind(self.chance, self.split, self.specimens, farsi)
        return Type(self.chance, self.split, farsi)

    def block(self, lines: list[str], code: str | None, pen: Pen, keys: Pen | None = None) -> Block:
        """Set lines with ``code`` in the place of CODE. ``keys`` prints what precedes a tab."""
        chance, runs, y, width = self.chance, [], 1.1, 1.0
        leading = chance.uniform(1.55, 2.7) if pen.is_hand else chance.uniform(1.4, 2.2)
        step = chance.uniform(0, 1.5) if pen.is_hand and chance.maybe(0.3) else 0
        aside = chance.aside("block")
        if pen.is_hand and aside.maybe(SHARE_OF_CRAMPED_HANDS):
            leading = aside.uniform(1.25, 1.55)
        for row, line in enumerate(lines):
            x = row * step + abs(chance.gauss(0, 0.4)) * pen.is_hand
            key, _, line = line.rpartition("\t")
            before, marker, after = line.partition(CODE)
            spelt = ""
            if marker and code:
                follows_state = bool(_STATE_AT_THE_END.search(before))
                spelt = spell_code(chance, self.country, code, follows_state)
            elif marker:
                spelt = slip(chance, self.country)
            code_size = chance.scale(0.9, 1.35) if pen.is_hand else chance.pick({1: 12, 1.3: 1})
            drop = 0.0
            if spelt and pen.is_hand:
                code_size, drop = _standing_out(aside, code_size)
                # It may come near the line above, but does not run into it.
                y += max(code_size - drop + 0.1 - (leading if row else y), 0)
            if after.startswith(" ") and chance.maybe(0.2):
                after = " " * chance.randint(1, 2) + after
            parts = (key and f"{key} ", 0.75), (before, 1), (spelt, code_size), (after, 1)
            for index, (text, size) in enumerate(parts):
                if text.strip():
                    writing = (keys if index == 0 and keys else pen).write(text)
                    is_code = index == 2
                    digits = len(code or "") * is_code
                    runs.append(Run(writing, x, y + drop * is_code, size, digits))
                    x += size * writing.advance / DIGIT_PX
            width = max(width, x)
            y += max(drop, 0) + leading * (chance.scale(0.93, 1.12) if pen.is_hand else 1)
        return Block(runs, width, y - leading + 0.4, pen.is_hand, ink_colour(chance, pen.is_hand))


def _standing_out(chance: Chance, size: float) -> tuple[float, float]:
    """A handwritten code's size, and how far it stands below its line, in the words' heights."""
    if chance.maybe(SHARE_OF_LARGE_CODES):
        size = chance.scale(1.35, 2.2)
        return size, (size - 1) * chance.uniform(0, 0.8)
    return size, chance.gauss(0, 0.25) * chance.maybe(SHARE_OF_CODES_OFF_THE_LINE)


class Boxes:
    """A row of boxes for the code. Sizes are in box heights."""

    def __init__(self, scribe: Scribe) -> None:
        chance, country = scribe.chance, scribe.country
        self.scribe = scribe
        stencil = 8 * (country.code == "RU")
        self.style = chance.pick(
            {"apart": 5, "comb": 3, "ruled": 1, "ticks": 0.4, "stencil": stencil}
        )
        orange, pale, red = (70, 150, 245), (160, 195, 250), (60, 55, 225)
        colours = {orange: 3, pale: 2, red: 3, BLACK: 3, grey(140): 1, (170, 90, 40): 0.5}
        self.colour = vary(chance, chance.pick(colours), 10)
        self.cell = chance.uniform(0.65, 1.05)
        gap = chance.uniform(0.1, 0.35) if self.style == "apart" else 0
        if self.style == "stencil":
            self.cell, gap = 0.5, chance.uniform(0.3, 0.45)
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
        if self.style == "stencil":
            pen = Hand(chance, self.scribe.split, self.scribe.specimens)
            if chance.maybe(0.85):
                pen.use_stencil()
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
        if self.style == "apart":
            for left in self.lefts:
                page.frame(x + left * size, y, self.cell * size, size, self.colour, width)
        elif self.style == "stencil":
            self._draw_stencil(page, x, y, size)
        else:
            for edge in (1,) if self.style == "ticks" else (0, 1):
                rule((0, edge), (self.width / 2, edge), (self.width, edge))
            for left in [*self.lefts, self.width]:
                rule((left, 0.7 if self.style == "ticks" else 0), (left, 1))

    def _draw_stencil(self, page: Page, x: float, y: float, size: float) -> None:
        chance = page.chance
        steps = np.linspace(0, 0.5, chance.randint(5, 8))
        dots = [(side, step + half) for side in (0, 0.5) for half in (0, 0.5) for step in steps]
        dots += [(step, level) for level in (0, 0.5, 1) for step in steps]
        dots += [(step, level - step) for level in (0.5, 1) for step in steps]
        colour, radius = (
            grey(chance.uniform(20, 140)),
            max(size * chance.uniform(0.008, 0.018), 0.5),
        )
        has_bars = chance.maybe(0.6)
        for left in self.lefts:
            for across, down in dots:
                centre = x + (left + across) * size, y + down * size
                page.cover(
                    centre[0] - radius, centre[1] - radius, 2 * radius - 1, 2 * radius - 1, colour
                )
            if has_bars:
                page.cover(x + (left - 0.1) * size, y - 0.4 * size, 0.7 * size, 0.2 * size, BLACK)
