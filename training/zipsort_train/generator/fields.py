"""The fields of a courier label: its addresses, and all that competes with them."""

import math
import textwrap
from dataclasses import dataclass, replace
from typing import NamedTuple

from zipsort_train.generator import ornaments
from zipsort_train.generator.addresses import (
    CODE,
    address,
    numbered,
    phone,
    random_code,
    reference,
    run_on,
    without_code,
)
from zipsort_train.generator.materials import BLACK
from zipsort_train.generator.page import Colour, Page
from zipsort_train.generator.pens import Pen
from zipsort_train.generator.scribe import Block, Scribe
from zipsort_train.generator.titles import Role, code_title, field_title, headed, heading
from zipsort_train.generator.words import word, words

PITCH_IN_HEIGHTS, MIN_LETTERS_A_LINE = 0.8, 18
# A is a capital and # a digit.
_TRACKING = [
    *("#" * 12, "AA#########AA", "#### " * 5, "(##)" + "#" * 14, "AA ### ### ### AA"),
    *("####-####-####", "#A ##### ##### #", "AAA" + "#" * 12),
]
_ROUTES = ["A##  #  AA  ###", "####  AAAAAA", "AA ### #-##", "AAA/AAA", "A-###  #", "AA-####"]
_ROUTES_WITH_CODE = ["@", "@", "@", "@   AAA/AAA", "AA  @", "###-AA-@", "AA AAAA    @"]
_TRACKING_WITH_CODE = [
    "420 @ #### #### ####",
    "(###)@.###.###.##",
    "#A# @ ###### ####",
    "(#A)AA@+########",
]
_ORIGINS = ["From @", "Mailed from ZIP @", "@", "ZIP @", "Origin: @", "Return Code\n@,#######"]


class Cell(NamedTuple):
    """The top left and the width of the room for a field, in pixels."""

    x: float
    y: float
    width: float

    def lowered(self, by: float) -> "Cell":
        return self._replace(y=self.y + by)

    def part(self, start: float, end: float = 1) -> "Cell":
        """Between two shares of its width."""
        return Cell(self.x + start * self.width, self.y, (end - start) * self.width)


@dataclass(frozen=True)
class Fields:
    """Each public method prints one field in a cell, and returns its height.

    Attributes:
        code, origin: The destination's code and the sender's. Either may be printed again.
        headed: The addresses that have a heading.
    """

    scribe: Scribe
    page: Page
    pen: Pen
    size: float
    colour: Colour
    code: str | None
    origin: str
    headed: frozenset[Role]

    def destination(self, cell: Cell) -> float:
        chance = self.page.chance
        lines, size = self._address_lines(), self.size * chance.uniform(0.85, 1.25)
        if chance.maybe(0.15):
            lines += [words(chance, 1, 1) for _ in range(chance.randint(1, 7))]
        return self._address("destination", lines, self.code, cell, size)

    def sender(self, cell: Cell) -> float:
        # Where headings tell the two apart, their sizes need not.
        size = self.size * self.page.chance.uniform(0.55, 1.1 if self.headed else 0.9)
        return self._address("sender", self._address_lines(), self.origin, cell, size)

    def entry(self, cell: Cell) -> float:
        """The destination as one more entry of a form, no larger than the others."""
        size = self.size * self.page.chance.uniform(0.55, 0.95)
        return self._address("destination", [self._run_on()], self.code, cell, size)

    def small_print(self, cell: Cell) -> float:
        """Where it is to be returned, or who sold it."""
        chance, country = self.page.chance, self.scribe.country
        lines = textwrap.wrap(
            f"{heading(chance, country, 'sender')} {self._run_on()}", chance.randint(40, 80)
        )
        code = self.origin if chance.maybe(0.8) else random_code(chance, country)
        return self._put(lines, cell, self.size * chance.uniform(0.55, 0.9), code)

    def aside(self, cell: Cell, length: float) -> None:
        """The sender's address, running down the cell's right edge."""
        chance = self.page.chance
        lines = address(chance, self.scribe.country)
        if "sender" in self.headed:
            lines = headed(chance, heading(chance, self.scribe.country, "sender"), lines)
        block = self._block(lines, self.origin)
        size = min(0.65 * self.size, cell.width / block.height, length / block.width)
        block.put(self.page, cell.x + cell.width, cell.y, size, angle=math.pi / 2)

    def masthead(self, cell: Cell) -> float:
        chance = self.page.chance
        name, size = words(chance, 1, 2), self.size * chance.uniform(1.2, 2.4)
        if chance.maybe(0.4):
            ornaments.picture(self.page, cell.part(0.75).x, cell.y, 0.2 * cell.width, 1.5 * size)
        left = chance.uniform(0, 0.3) * chance.maybe(0.5)
        return self._put([name.upper() if chance.maybe(0.7) else name], cell.part(left, 0.72), size)

    def postage(self, cell: Cell) -> float:
        """A large letter for the service, and a few lines that may name the place of posting."""
        chance = self.page.chance
        lines = [words(chance, 2, 3).upper(), numbered(chance, "##/##/####"), words(chance, 1, 2)]
        if chance.maybe(0.4):
            lines[chance.randint(1, 2) : 2] = self._with_code(_ORIGINS)
        size = self.size * chance.uniform(0.55, 0.85)
        height = self._put(lines, cell.part(0.27, 0.65), size, self.origin)
        self._put([numbered(chance, "A")], cell.part(0.02, 0.22), 0.6 * height)
        side = min(height, 0.25 * cell.width) * chance.uniform(0.5, 1)
        ornaments.matrix_code(self.page, cell.part(0.7).x, cell.y, side)
        return height

    def bars(self, cell: Cell) -> float:
        chance = self.page.chance
        height, left = self.size * chance.uniform(3, 8), chance.uniform(0, 0.3)
        width = cell.width * chance.uniform(0.45, 1 - left)
        ornaments.barcode(self.page, cell.part(left).x, cell.y, width, height)
        if left > 0.2:
            ornaments.matrix_code(self.page, cell.x, cell.y, min(height, 0.17 * cell.width))
        forms = _TRACKING_WITH_CODE if self.code and chance.maybe(0.3) else _TRACKING
        below, size = cell.part(left + 0.05).lowered(height), self.size * chance.uniform(0.6, 1.1)
        return height + self._put(self._with_code(forms), below, size, self.code)

    def matrices(self, cell: Cell) -> float:
        chance = self.page.chance
        side = min(self.size * chance.uniform(3.5, 8), cell.width)
        for place in range(chance.randint(1, max(int(cell.width / side / 1.25), 1))):
            ornaments.matrix_code(self.page, cell.x + 1.25 * side * place, cell.y, side)
        return side

    def routing(self, cell: Cell) -> float:
        """Large signs for the depots, at times with the destination's code among them."""
        chance = self.page.chance
        has_code = self.code is not None and chance.maybe(0.25)
        lines = self._with_code(_ROUTES_WITH_CODE if has_code else _ROUTES)
        lines = [words(chance, 1, 3).upper()] if chance.maybe(0.3) else lines
        cell = cell.part(chance.uniform(0, 0.6) * chance.maybe(0.4))
        size = self.size * chance.scale(0.9 if has_code else 1.3, 3)
        height = self._put(lines, cell, size, self.code)
        if not has_code and chance.maybe(0.3):
            self.page.invert(cell.x, cell.y, chance.uniform(0.4, 1) * cell.width, height)
        return height

    def table(self, cell: Cell) -> float:
        chance, country = self.page.chance, self.scribe.country
        columns, height = chance.randint(1, min(int(cell.width / self.size / 9) + 1, 4)), 0.0
        for column in range(columns):
            title, code = field_title(chance), None
            lines = [title, chance.choice([reference, reference, phone])(chance, country)]
            if self.code and chance.maybe(0.1):
                lines, code = [chance.choice([title, code_title(chance, country)]), CODE], self.code
            elif chance.maybe(0.05):
                lines, code = self._with_code(_ORIGINS[:2] + _ORIGINS[-2:]), self.origin
            part = cell.part((column + 0.05) / columns, (column + 0.95) / columns)
            height = max(height, self._put(lines, part, self.size * chance.uniform(0.55, 1), code))
            if column:
                wall = cell.part(column / columns).x
                self.page.rule([(wall, cell.y), (wall, cell.y + height)], BLACK, self.size / 9)
        return height

    def remarks(self, cell: Cell) -> float:
        chance, country = self.page.chance, self.scribe.country

        def remark() -> str:
            number = reference(chance, country)
            return chance.choice([words(chance, 1, 6), number, f"{field_title(chance)} {number}"])

        lines = [remark() for _ in range(chance.randint(1, 5))]
        return self._put(lines, cell, self.size * chance.uniform(0.5, 1))

    def _run_on(self) -> str:
        chance = self.page.chance
        return run_on(chance, address(chance, self.scribe.country, extras=False))

    def _address_lines(self) -> list[str]:
        chance, country = self.page.chance, self.scribe.country
        lines = address(chance, country)
        if chance.maybe(0.12):
            key = code_title(chance, country) + chance.choice([":", ": ", "    ", " :-   "])
            lines = lines if chance.maybe(0.3) else without_code(lines)
            if chance.maybe(0.5):
                lines = [f"{field_title(chance)} {line}" for line in lines]
            lines.append(f"{word(chance)} " * chance.maybe(0.4) + key + CODE)
        elif chance.maybe(0.4 if country.place == "end" and not country.extension else 0.08):
            lines = [lines[0], *textwrap.wrap(", ".join(lines[1:]), chance.randint(28, 50))]
        if chance.maybe(0.2):
            lines.insert(chance.choice([1, len(lines)]), phone(chance, country))
        return lines

    def _address(
        self, role: Role, lines: list[str], code: str | None, cell: Cell, size: float
    ) -> float:
        """With any heading above it, in its first line or in the margin."""
        chance, room = self.page.chance, cell.part(self.page.chance.pick({0: 3, 0.12: 1}))
        styles = {"first": 4, "above": 3, "margin": 2.5, "inverted": 1}
        style = chance.pick(styles) if role in self.headed else None
        title = heading(chance, self.scribe.country, role)
        title_size = size * chance.uniform(0.6, 1.05)
        if style == "first":
            lines = headed(chance, title, lines)
        elif style == "margin":
            self._put(title.split(" ", chance.maybe(0.5)), cell.part(0, 0.16), title_size)
            room = cell.part(0.18)
        elif style:
            height = self._put([title], cell, title_size)
            if style == "inverted":
                self.page.invert(cell.x, cell.y, min(len(title) * title_size, cell.width), height)
            room = room.lowered(height + size * chance.uniform(0.1, 1.2))
        top, letters = room.y, max(int(room.width / size / PITCH_IN_HEIGHTS), MIN_LETTERS_A_LINE)
        lines = [part for line in lines for part in textwrap.wrap(line, letters)]
        stress = role == "destination" and chance.maybe(0.2) and CODE in lines[-1]
        if stress and len(lines) > 1:
            room = room.lowered(self._put(lines[:-1], room, size) + size * chance.scale(0.2, 5))
            lines, size = lines[-1:], size * chance.uniform(1, 1.5)
        bottom = room.y + self._put(lines, room, size, code, is_address=True)
        if chance.maybe(0.12):
            extent = room.width + size / 2, bottom - top + 0.6 * size
            self.page.frame(room.x - size / 2, top - size / 5, *extent, BLACK, self.size / 9)
        return bottom - cell.y

    def _with_code(self, forms: list[str]) -> list[str]:
        """The lines of one of the forms, where @ is the code, and A and # are as usual."""
        form = self.page.chance.choice(forms)
        return numbered(self.page.chance, form).replace("@", CODE).split("\n")

    def _block(self, lines: list[str], code: str | None) -> Block:
        pen = self.pen if self.page.chance.maybe(0.7) else self.scribe.pen(by_hand=False)
        return replace(self.scribe.block(lines, code, pen), colour=self.colour)

    def _put(
        self,
        lines: list[str],
        cell: Cell,
        size: float,
        code: str | None = None,
        *,
        is_address: bool = False,
    ) -> float:
        block = self._block(lines, code)
        size = min(size, cell.width / block.width)
        codes = block.put(self.page, cell.x, cell.y, size)
        if code == self.code:
            (self.page.codes if is_address else self.page.repeats).extend(codes)
        return block.height * size
