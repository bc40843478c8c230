"""Lays out courier labels: a stack of fields, in no fixed order."""

import math
import textwrap
from dataclasses import dataclass, replace

from zipsort_train.generator import ornaments
from zipsort_train.generator.addresses import (
    CODE,
    address,
    code_title,
    numbered,
    phone,
    random_code,
    reference,
)
from zipsort_train.generator.envelope import MIN_DIGIT_PX
from zipsort_train.generator.materials import BLACK, grey, vary
from zipsort_train.generator.page import Page
from zipsort_train.generator.pens import Pen
from zipsort_train.generator.scribe import Block, Scribe
from zipsort_train.generator.words import word, words


def label(scribe: Scribe, long_side: float, code: str | None, pen: Pen) -> Page:
    chance = scribe.chance
    shape = chance.choice([(0.67, 1), (0.67, 1), (0.55, 1), (0.85, 1), (1, 0.8)])
    page = Page(chance, long_side * shape[0], long_side * shape[1], vary(chance, grey(243), 5))
    size = max(long_side * chance.scale(0.015, 0.03), MIN_DIGIT_PX)
    fields = _Fields(scribe, page, pen, size, code, vary(chance, grey(chance.uniform(10, 80)), 3))
    rows = [fields.sender] * chance.maybe(0.65) + [fields.destination]
    if chance.maybe(0.05):
        rows.reverse()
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
        due = sum(later in (fields.sender, fields.destination) for later in rows[index:])
        if row in (fields.sender, fields.destination) or page.height - y > size * (4 + 12 * due):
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

    def destination(self, y: float) -> float:
        chance, country = self.page.chance, self.scribe.country
        lines = address(chance, country)
        if chance.maybe(0.1):
            title = f"{word(chance)} {code_title(chance)}{chance.choice([': ', '    ', ' :-   '])}"
            lines = lines if chance.maybe(0.4) else [line for line in lines if CODE not in line]
            lines.append(title + CODE)
        elif chance.maybe(0.6 if country.place == "end" and not country.extension else 0.1):
            lines = [lines[0], *textwrap.wrap(", ".join(lines[1:]), chance.randint(28, 50))]
        if chance.maybe(0.6):
            lines.insert(0, chance.choice(["To:", "SHIP TO:", "Deliver to", word(chance) + ":"]))
        if chance.maybe(0.25):
            lines += [words(chance, 1, 1) for _ in range(chance.randint(1, 7))]
        block = self._block(lines, self.code)
        size = self.size * chance.uniform(0.85, 1.25)
        height = self._put(block, chance.pick({0.05: 3, 0.2: 1}), y, size, counts=country.digits)
        if chance.maybe(0.15):
            aside = self._block(address(chance, country), random_code(chance, country))
            small = min(
                0.6 * size, 0.2 * self.page.width / aside.height, 1.5 * height / aside.width
            )
            if block.width * size < 0.55 * self.page.width:
                aside.put(self.page, 0.97 * self.page.width, y, small, angle=math.pi / 2)
        return height

    def sender(self, y: float) -> float:
        chance, country = self.page.chance, self.scribe.country
        lines = ["From:"] * chance.maybe(0.6) + address(chance, country)
        block = self._block(lines, random_code(chance, country))
        return self._put(
            block, chance.pick({0.05: 3, 0.2: 1}), y, self.size * chance.uniform(0.6, 0.95)
        )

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
            block = self._block([word(chance) + ":", value], self.code)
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

    def _block(self, lines: list[str], code: str | None = None) -> Block:
        pen = self.pen if self.page.chance.maybe(0.7) else self.scribe.pen(by_hand=False)
        return replace(self.scribe.block(lines, code, pen), colour=self.colour)

    def _put(self, block: Block, left: float, y: float, size: float, counts: int = 0) -> float:
        size = min(size, (0.96 - left) * self.page.width / block.width)
        block.put(self.page, left * self.page.width, y, size, counts=counts)
        return block.height * size
