"""Lays out courier labels: a stack of fields, in no fixed order."""

import math
import textwrap
from collections.abc import Callable
from dataclasses import dataclass, replace

from zipsort_train.generator import ornaments
from zipsort_train.generator.addresses import CODE, address, numbered, phone, random_code, reference
from zipsort_train.generator.envelope import MIN_DIGIT_PX
from zipsort_train.generator.materials import BLACK, grey, vary
from zipsort_train.generator.page import Page
from zipsort_train.generator.pens import Pen
from zipsort_train.generator.scribe import Block, Scribe
from zipsort_train.generator.titles import code_title, field_title, headed, heading
from zipsort_train.generator.words import word, words

RIGHT_EDGE = 0.96  # of the width


def label(scribe: Scribe, long_side: float, code: str | None, pen: Pen) -> Page:
    chance = scribe.chance
    shape = chance.choice([(0.67, 1), (0.67, 1), (0.55, 1), (0.85, 1), (1, 0.8)])
    page = Page(chance, long_side * shape[0], long_side * shape[1], vary(chance, grey(243), 5))
    size = max(long_side * chance.scale(0.015, 0.03), MIN_DIGIT_PX)
    colour, has_headings = vary(chance, grey(chance.uniform(10, 80)), 3), chance.maybe(0.65)
    fields = _Fields(scribe, page, pen, size, code, colour, 0.92 if has_headings else 0.15)
    addresses: list[Callable[[float], float]] = [fields.sender, fields.destination]
    if chance.maybe(0.35):
        addresses = [fields.destination_with_aside if chance.maybe(0.3) else fields.destination]
    elif chance.maybe(0.15):
        addresses = [fields.both]
    elif chance.maybe(0.25 if has_headings else 0.03):
        addresses.reverse()
    rows = addresses.copy()
    addresses_first = chance.maybe(0.45)
    for index in range(chance.randint(3, 7)):
        filler = chance.choice(
            [fields.bars, fields.bars, fields.routing, fields.table, fields.remarks]
        )
        # Most couriers put the addresses first.
        rows.insert(
            len(rows) if addresses_first and index else chance.randint(0, len(rows)), filler
        )
    y, ruled = 0.02 * page.height, chance.choice([0, 0.5, 1])
    for index, row in enumerate(rows):
        due = sum(later in addresses for later in rows[index:])
        if row in addresses or page.height - y > size * (4 + 12 * due):
            y += row(y) + size * chance.uniform(0.2, 0.9)
            if chance.maybe(ruled):
                page.rule([(0.02 * page.width, y), (0.98 * page.width, y)], BLACK, size / 9)
            y += size * chance.uniform(0.2, 0.9)
    if ruled:
        page.frame(
            0.02 * page.width,
            0.01 * page.height,
            0.96 * page.width,
            0.98 * page.height,
            BLACK,
            size / 9,
        )
    return page


@dataclass(frozen=True)
class _Fields:
    """Each method prints one field from a given level down, and returns its height."""

    scribe: Scribe
    page: Page
    pen: Pen
    size: float
    code: str | None
    colour: tuple[float, float, float]
    share_headed: float

    def destination(self, y: float, right: float = RIGHT_EDGE, left: float | None = None) -> float:
        chance, country = self.page.chance, self.scribe.country
        lines = address(chance, country)
        if chance.maybe(0.1):
            key = f"{word(chance)} {code_title(chance)}{chance.choice([': ', '    ', ' :-   '])}"
            lines = lines if chance.maybe(0.4) else [line for line in lines if CODE not in line]
            lines.append(key + CODE)
        elif chance.maybe(0.6 if country.place == "end" and not country.extension else 0.1):
            lines = self._run_on(lines)
        if chance.maybe(0.25):
            lines += [words(chance, 1, 1) for _ in range(chance.randint(1, 7))]
        title = heading(chance, "destination") if chance.maybe(self.share_headed) else None
        size = self.size * chance.uniform(0.85, 1.25)
        return self._address(title, lines, self.code, (left, y, right), size, country.digits)

    def sender(self, y: float, right: float = RIGHT_EDGE, left: float | None = None) -> float:
        chance, country = self.page.chance, self.scribe.country
        lines = address(chance, country)
        lines = self._run_on(lines) if chance.maybe(0.15) else lines
        title = heading(chance, "sender") if chance.maybe(self.share_headed) else None
        # Where headings tell the two apart, their sizes need not.
        size = self.size * chance.uniform(0.6, 1.1 if title else 0.95)
        return self._address(title, lines, random_code(chance, country), (left, y, right), size)

    def both(self, y: float) -> float:
        """Side by side."""
        first, second = self.sender, self.destination
        if self.share_headed > 0.5 and self.page.chance.maybe(0.4):
            first, second = second, first
        return max(first(y, 0.48, 0.05), second(y, RIGHT_EDGE, 0.53))

    def destination_with_aside(self, y: float) -> float:
        """The sender's address runs down the edge."""
        chance, country = self.page.chance, self.scribe.country
        height = self.destination(y, 0.72)
        aside = self._block(address(chance, country), random_code(chance, country))
        size = min(
            0.6 * self.size, 0.2 * self.page.width / aside.height, 1.5 * height / aside.width
        )
        aside.put(self.page, 0.97 * self.page.width, y, size, angle=math.pi / 2)
        return height

    def bars(self, y: float) -> float:
        chance, width = self.page.chance, self.page.width
        height, left = self.size * chance.uniform(2.5, 6), chance.uniform(0.05, 0.3)
        ornaments.barcode(self.page, left * width, y, width * chance.uniform(0.4, 0.68), height)
        if left > 0.22:
            ornaments.matrix_code(self.page, 0.04 * width, y, min(height, 0.17 * width))
        number = numbered(
            chance, chance.choice(["#" * 12, "AA#########AA", "#### " * 5, "(##)" + "#" * 14])
        )
        return height + self._put(
            self._block([number]), left + 0.05, y + height, self.size * chance.uniform(0.6, 1)
        )

    def routing(self, y: float) -> float:
        chance = self.page.chance
        form = chance.choice(
            ["A##  #  AA  ###", "####  AAAAAA", "AA ### #-##", "AAA/AAA", "A-###  #"]
        )
        text = words(chance, 1, 3).upper() if chance.maybe(0.4) else numbered(chance, form)
        height = self._put(self._block([text]), 0.05, y, self.size * chance.uniform(1.3, 2.6))
        if chance.maybe(0.3):
            self.page.invert(
                0.03 * self.page.width, y, chance.uniform(0.4, 0.94) * self.page.width, height
            )
        return height

    def table(self, y: float) -> float:
        chance, country, height = self.page.chance, self.scribe.country, 0.0
        columns = chance.randint(2, 3)
        for column in range(columns):
            repeats = self.code is not None and chance.maybe(0.15)
            value = (
                CODE if repeats else chance.choice([reference, reference, phone])(chance, country)
            )
            block = self._block([field_title(chance), value], self.code)
            left, size = 0.05 + 0.92 * column / columns, self.size * chance.uniform(0.55, 1)
            size = min(size, 0.85 * self.page.width / columns / block.width)
            height = max(height, self._put(block, left, y, size, counts=country.digits))
            if column:
                wall = (left - 0.015) * self.page.width
                self.page.rule([(wall, y), (wall, y + height)], BLACK, self.size / 9)
        return height

    def remarks(self, y: float) -> float:
        chance = self.page.chance
        lines = [
            words(chance, 1, 6) if chance.maybe(0.6) else reference(chance, self.scribe.country)
            for _ in range(chance.randint(1, 4))
        ]
        return self._put(self._block(lines), 0.05, y, self.size * chance.uniform(0.5, 1))

    def _run_on(self, lines: list[str]) -> list[str]:
        return [lines[0], *textwrap.wrap(", ".join(lines[1:]), self.page.chance.randint(28, 50))]

    def _address(
        self,
        title: str | None,
        lines: list[str],
        code: str | None,
        bounds: tuple[float | None, float, float],
        size: float,
        counts: int = 0,
    ) -> float:
        """Between a left and a right share of the width, with its title above or in the margin."""
        chance, (left, y, right) = self.page.chance, bounds
        if title and left is None and chance.maybe(0.3):
            margin = self._block(title.split(" ", chance.maybe(0.5)))
            self._put(margin, 0.04, y, size * chance.uniform(0.6, 1), right=0.2)
            left = 0.22
        elif title:
            lines = headed(chance, title, lines)
        left = left or chance.pick({0.05: 3, 0.2: 1})
        return self._put(self._block(lines, code), left, y, size, counts, right)

    def _block(self, lines: list[str], code: str | None = None) -> Block:
        pen = self.pen if self.page.chance.maybe(0.7) else self.scribe.pen(by_hand=False)
        return replace(self.scribe.block(lines, code, pen), colour=self.colour)

    def _put(
        self,
        block: Block,
        left: float,
        y: float,
        size: float,
        counts: int = 0,
        right: float = RIGHT_EDGE,
    ) -> float:
        size = min(size, (right - left) * self.page.width / block.width)
        block.put(self.page, left * self.page.width, y, size, counts=counts)
        return block.height * size
