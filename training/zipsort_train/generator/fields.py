"""The fields of a courier label that compete with its addresses."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from zipsort.postal.country import Country
from zipsort_train.generator import ornaments
from zipsort_train.generator.addresses import CODE
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.materials import BLACK
from zipsort_train.generator.numerals import numbered, phone, reference
from zipsort_train.generator.page import Colour, Page
from zipsort_train.generator.pens import Pen
from zipsort_train.generator.scribe import Block, Scribe
from zipsort_train.generator.titles import code_title, field_title, number_title
from zipsort_train.generator.words import word, words

SHARE_OF_TRACKING_WITH_THE_ORIGIN, SHARE_OF_TOURS, SHARE_OF_BOLD_REMARKS = 0.12, 0.1, 0.25
SHARE_OF_CELLS_LIKE_A_CODE = 0.12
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
_TRACKING_WITH_ORIGIN = ["@ ## ##### #", "@ ## ##### #", "@ #### ####", "AA @ ######"]
_CODES_OF_BARS = ["(420) @", "(###) @", "@"]
_ORIGINS = ["From @", "Mailed from ZIP @", "@", "ZIP @", "Origin: @", "Return Code\n@,#######"]


class Cell(NamedTuple):
    """The top left and the width of the room for a field, in pixels."""

    x: float
    y: float
    width: float

    def lowered(self, by: float) -> Cell:
        return self._replace(y=self.y + by)

    def part(self, start: float, end: float = 1) -> Cell:
        """Between two shares of its width."""
        return Cell(self.x + start * self.width, self.y, (end - start) * self.width)


@dataclass(frozen=True)
class Fields:
    """A method that takes just a cell prints one field there, and returns its height.

    Attributes:
        code, origin: The destination's code and the sender's. Either may be printed again.
    """

    scribe: Scribe
    page: Page
    pen: Pen
    size: float
    colour: Colour
    code: str | None
    origin: str

    @property
    def chance(self) -> Chance:
        return self.page.chance

    @property
    def country(self) -> Country:
        return self.scribe.country

    def masthead(self, cell: Cell) -> float:
        chance = self.chance
        name, size = words(chance, 1, 2), self.size * chance.uniform(1.2, 2.4)
        if chance.maybe(0.4):
            ornaments.picture(self.page, cell.part(0.75).x, cell.y, 0.2 * cell.width, 1.5 * size)
        left = chance.uniform(0, 0.3) * chance.maybe(0.5)
        return self.put([name.upper() if chance.maybe(0.7) else name], cell.part(left, 0.72), size)

    def postage(self, cell: Cell) -> float:
        """A large letter for the service, and a few lines that may name the place of posting."""
        chance = self.chance
        lines = [words(chance, 2, 3).upper(), numbered(chance, "##/##/####"), words(chance, 1, 2)]
        if chance.maybe(0.4):
            lines[chance.randint(1, 2) : 2] = self._with_code(_ORIGINS)
        size = self.size * chance.uniform(0.55, 0.85)
        height = self.put(lines, cell.part(0.27, 0.65), size, self.origin)
        self.put([numbered(chance, "A")], cell.part(0.02, 0.22), 0.6 * height)
        side = min(height, 0.25 * cell.width) * chance.uniform(0.5, 1)
        ornaments.matrix_code(self.page, cell.part(0.7).x, cell.y, side)
        return height

    def bars(self, cell: Cell) -> float:
        chance = self.chance
        height, left = self.size * chance.uniform(3, 8), chance.uniform(0, 0.3)
        width = cell.width * chance.uniform(0.45, 1 - left)
        ornaments.barcode(self.page, cell.part(left).x, cell.y, width, height)
        if left > 0.2:
            ornaments.matrix_code(self.page, cell.x, cell.y, min(height, 0.17 * cell.width))
        forms = _TRACKING_WITH_CODE if self.code and chance.maybe(0.3) else _TRACKING
        code = self.code
        if chance.aside("origin").maybe(SHARE_OF_TRACKING_WITH_THE_ORIGIN):
            forms, code = _TRACKING_WITH_ORIGIN, self.origin
        below, size = cell.part(left + 0.05).lowered(height), self.size * chance.uniform(0.6, 1.1)
        return height + self.put(self._with_code(forms), below, size, code)

    def code_in_bars(self, cell: Cell) -> float:
        """The destination's code once more, with a caption and a short bar code of its own."""
        chance, size = self.chance, self.size * self.chance.uniform(0.8, 1.4)
        top = self.put([words(chance, 1, 4)], cell, 0.7 * size) * chance.maybe(0.7)
        room = cell.part(chance.uniform(0, 0.15)).lowered(top)
        top += self.put(self._with_code(_CODES_OF_BARS), room, size, self.code)
        width, height = min(size * chance.uniform(10, 18), room.width), size * chance.uniform(3, 5)
        ornaments.barcode(self.page, room.x, cell.y + top, width, height)
        return top + height

    def matrices(self, cell: Cell) -> float:
        chance = self.chance
        side = min(self.size * chance.uniform(3.5, 8), cell.width)
        for place in range(chance.randint(1, max(int(cell.width / side / 1.25), 1))):
            ornaments.matrix_code(self.page, cell.x + 1.25 * side * place, cell.y, side)
        return side

    def routing(self, cell: Cell) -> float:
        """Large signs for the depots, at times with the destination's code among them."""
        chance = self.chance
        has_code = self.code is not None and chance.maybe(0.25)
        lines = self._with_code(_ROUTES_WITH_CODE if has_code else _ROUTES)
        lines = [words(chance, 1, 3).upper()] if chance.maybe(0.3) else lines
        if not has_code and (aside := chance.aside("tour")).maybe(SHARE_OF_TOURS):
            lines = [aside.digits(self.country.digits)]
        cell = cell.part(chance.uniform(0, 0.6) * chance.maybe(0.4))
        size = self.size * chance.scale(0.9 if has_code else 1.3, 3)
        height = self.put(lines, cell, size, self.code)
        if not has_code and chance.maybe(0.3):
            self.page.invert(cell.x, cell.y, chance.uniform(0.4, 1) * cell.width, height)
        return height

    def table(self, cell: Cell) -> float:
        chance, country = self.chance, self.country
        columns, height = chance.randint(1, min(int(cell.width / self.size / 9) + 1, 4)), 0.0
        for column in range(columns):
            title, code = field_title(chance), None
            lines = [title, chance.choice([reference, reference, phone])(chance, country)]
            if self.code and chance.maybe(0.1):
                title = chance.choice([f"{word(chance)}:", code_title(chance, country)])
                lines, code = [title, CODE], self.code
            elif chance.maybe(SHARE_OF_CELLS_LIKE_A_CODE):
                lines = [number_title(chance), chance.digits(country.digits)]
            elif chance.maybe(0.05):
                lines, code = self._with_code(_ORIGINS[:2] + _ORIGINS[-2:]), self.origin
            part = cell.part((column + 0.05) / columns, (column + 0.95) / columns)
            height = max(height, self.put(lines, part, self.size * chance.uniform(0.55, 1), code))
            if column:
                wall = cell.part(column / columns).x
                self.page.rule([(wall, cell.y), (wall, cell.y + height)], BLACK, self.size / 9)
        return height

    def remarks(self, cell: Cell) -> float:
        chance, country = self.chance, self.country

        def remark() -> str:
            number = reference(chance, country)
            return chance.choice([words(chance, 1, 6), number, f"{field_title(chance)} {number}"])

        lines = [remark() for _ in range(chance.randint(1, 5))]
        size, aside = self.size * chance.uniform(0.5, 1), chance.aside("bold")
        if not aside.maybe(SHARE_OF_BOLD_REMARKS):
            return self.put(lines, cell, size)
        size = self.size * aside.uniform(1, 1.7)
        lines = [f"{field_title(aside)} {numbered(aside, aside.choice(_ROUTES))}" for _ in lines]
        height = self.put(lines[:3], cell, size)
        if aside.maybe(0.5):
            self.frame(cell, height, size)
        return height

    def block(self, lines: list[str], code: str | None) -> Block:
        pen = self.pen if self.chance.maybe(0.7) else self.scribe.pen(by_hand=False)
        return replace(self.scribe.block(lines, code, pen), colour=self.colour)

    def put(
        self,
        lines: list[str],
        cell: Cell,
        size: float,
        code: str | None = None,
        *,
        is_address: bool = False,
    ) -> float:
        block = self.block(lines, code)
        size = min(size, cell.width / block.width)
        codes = block.put(self.page, cell.x, cell.y, size)
        if code == self.code:
            (self.page.codes if is_address else self.page.repeats).extend(codes)
        return block.height * size

    def frame(self, cell: Cell, height: float, size: float) -> None:
        """Around what was printed in the cell at that size."""
        extent = cell.width + size / 2, height + 0.6 * size
        self.page.frame(cell.x - size / 2, cell.y - size / 5, *extent, BLACK, self.size / 9)

    def _with_code(self, forms: list[str]) -> list[str]:
        """The lines of one of the forms, where @ is the code, and A and # are as usual."""
        form = self.chance.choice(forms)
        return numbered(self.chance, form).replace("@", CODE).split("\n")
