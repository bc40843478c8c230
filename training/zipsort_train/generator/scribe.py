"""Sets lines of text, and places them on a page."""

import math
import re
from dataclasses import dataclass, replace

from zipsort.postal.country import Area, Country
from zipsort_train.generator.addresses import CODE, slip, spell_code
from zipsort_train.generator.chance import Chance, Split
from zipsort_train.generator.materials import ink_colour
from zipsort_train.generator.page import Colour, Page
from zipsort_train.generator.pens import DIGIT_PX, Facsimile, Hand, Pen, Type, Writing
from zipsort_train.generator.specimens import Specimens
from zipsort_train.generator.words import runs_leftwards

SHARE_OF_FACSIMILES, SHARE_DOUBLE_SPACED, SHARE_OF_CODES_SET_APART = 0.3, 0.06, 0.04
SHARE_OF_CRAMPED_HANDS, SHARE_OF_LARGE_CODES, SHARE_OF_CODES_OFF_THE_LINE = 0.07, 0.12, 0.15
SHARE_OF_WESTERN_DIGITS = 0.15  # of the printers of Farsi mail
_STATE_AT_THE_END = re.compile(r"\b[A-Z]{2} $")


@dataclass(frozen=True)
class Run:
    """Writing at a place in its block, measured in digit heights. It may begin with a code."""

    writing: Writing
    x: float
    y: float
    size: float
    digits_of_code: int = 0
    row: int = 0

    @property
    def end(self) -> float:
        return self.x + self.size * self.writing.advance / DIGIT_PX


@dataclass(frozen=True)
class Block:
    """Lines of text, set but not yet placed. Sizes are in digit heights."""

    runs: list[Run]
    width: float
    height: float
    by_hand: bool
    colour: Colour

    @property
    def extent(self) -> complex:
        return complex(self.width, self.height)

    def moved(self, to: complex, zoom: float = 1) -> Block:
        """Its writing so many times as large, from x + iy on. The room before that stays blank."""
        runs = [
            replace(run, x=to.real + zoom * run.x, y=to.imag + zoom * run.y, size=zoom * run.size)
            for run in self.runs
        ]
        end = to + zoom * self.extent
        return replace(self, runs=runs, width=end.real, height=end.imag)

    def beneath(self, title: Block, zoom: float, indent: float = 0) -> Block:
        """With a title above it, whose writing is so many times as large."""
        title = title.moved(indent, zoom)
        text = self.moved(title.height * 1j)
        return replace(text, runs=title.runs + text.runs, width=max(text.width, title.width))

    def flush_right(self) -> Block:
        ends = {run.row: run.end for run in self.runs}
        runs = [replace(run, x=run.x + self.width - ends[run.row]) for run in self.runs]
        return replace(self, runs=runs)

    def joined(self, other: Block) -> Block:
        width, height = max(self.width, other.width), max(self.height, other.height)
        return replace(self, runs=self.runs + other.runs, width=width, height=height)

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
        is_western = self.chance.aside("western").maybe(SHARE_OF_WESTERN_DIGITS)
        return Type(self.chance, self.split, farsi and not is_western)

    def block(self, lines: list[str], code: str | None, pen: Pen, keys: Pen | None = None) -> Block:
        """Set lines with ``code`` in the place of CODE. ``keys`` prints what precedes a tab."""
        chance, runs, y, width = self.chance, [], 1.1, 1.0
        leading = chance.uniform(1.55, 2.7) if pen.is_hand else chance.uniform(1.4, 2.2)
        step = chance.uniform(0, 1.5) if pen.is_hand and chance.maybe(0.3) else 0
        aside = chance.aside("block")
        if pen.is_hand and aside.maybe(SHARE_OF_CRAMPED_HANDS):
            leading = aside.uniform(1.25, 1.55)
        elif aside.maybe(SHARE_DOUBLE_SPACED):
            leading *= aside.uniform(1.4, 2)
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
            if spelt and aside.maybe(SHARE_OF_CODES_SET_APART):
                gap = " " * aside.randint(4, 16)
                before, after = (before + gap, after) if before else (before, gap + after)
            parts = (key and f"{key} ", 0.75), (before, 1), (spelt, code_size), (after, 1)
            for index, (text, size) in enumerate(parts):
                if text.strip():
                    writing = (keys if index == 0 and keys else pen).write(text)
                    is_code = index == 2
                    digits = len(code or "") * is_code
                    runs.append(Run(writing, x, y + drop * is_code, size, digits, row))
                    x = runs[-1].end
            width = max(width, x)
            y += max(drop, 0) + leading * (chance.scale(0.93, 1.12) if pen.is_hand else 1)
        block = Block(runs, width, y - leading + 0.4, pen.is_hand, ink_colour(chance, pen.is_hand))
        return block.flush_right() if runs_leftwards("".join(lines)) else block

    def columns(self, lines: list[str], pen: Pen) -> Block:
        """Set lines downwards, the first on the right, with every character upright."""
        chance, runs = self.chance, []
        pitch, leading = chance.uniform(1.3, 1.7), chance.uniform(1.9, 3.2)
        for column, line in enumerate(reversed(lines)):
            top = 1.1 + chance.uniform(0, 5) * (column < len(lines) - 1)
            for place, character in enumerate(line):
                if character != " ":
                    x = column * leading + chance.gauss(0, 0.06) * pen.is_hand
                    runs.append(Run(pen.write(character), x, top + place * pitch, 1))
        width, height = max(run.end for run in runs), max(run.y for run in runs) + 0.4
        return Block(runs, width, height, pen.is_hand, ink_colour(chance, pen.is_hand))


def _standing_out(chance: Chance, size: float) -> tuple[float, float]:
    """A handwritten code's size, and how far it stands below its line, in the words' heights."""
    if chance.maybe(SHARE_OF_LARGE_CODES):
        size = chance.scale(1.35, 2.2)
        return size, (size - 1) * chance.uniform(0, 0.8)
    return size, chance.gauss(0, 0.25) * chance.maybe(SHARE_OF_CODES_OFF_THE_LINE)
