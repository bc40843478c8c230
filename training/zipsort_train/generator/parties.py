"""The two addresses of a courier label, in the forms that each may take."""

import math
import textwrap
from dataclasses import dataclass

from zipsort_train.generator import ornaments
from zipsort_train.generator.addresses import CODE, address, random_code, run_on, without_code
from zipsort_train.generator.fields import Cell, Fields
from zipsort_train.generator.numerals import phone, reference
from zipsort_train.generator.titles import Role, code_title, field_title, headed, heading
from zipsort_train.generator.words import led_in, runs_leftwards, word, words

PITCH_IN_HEIGHTS, MIN_LETTERS_A_LINE = 0.8, 18
SHARE_OF_CODES_IN_A_FIELD = 0.07


@dataclass(frozen=True)
class Parties:
    """Each public method prints one address in a cell, and returns its height.

    Attributes:
        headed: The addresses that have a heading.
    """

    fields: Fields
    headed: frozenset[Role]

    def destination(self, cell: Cell) -> float:
        chance = self.fields.chance
        lines, size = self._address_lines(), self.fields.size * chance.uniform(0.85, 1.25)
        if chance.maybe(0.15):
            lines += [words(chance, 1, 1) for _ in range(chance.randint(1, 7))]
        return self._address("destination", lines, self.fields.code, cell, size)

    def sender(self, cell: Cell) -> float:
        # Where headings tell the two apart, their sizes need not.
        size = self.fields.size * self.fields.chance.uniform(0.55, 1.1 if self.headed else 0.9)
        return self._address("sender", self._address_lines(), self.fields.origin, cell, size)

    def letterhead(self, cell: Cell) -> float:
        """The sender as a firm, whose name is large and stands beside its emblem."""
        fields, chance = self.fields, self.fields.chance
        lines = address(chance, fields.country)
        name = words(chance, 1, 3) if CODE in lines[0] else lines.pop(0)
        side = min(fields.size * chance.uniform(3, 6), 0.2 * cell.width) * chance.maybe(0.7)
        if side:
            ornaments.picture(fields.page, cell.x, cell.y, side, side)
        room = cell.part(side / cell.width * chance.uniform(1.2, 1.7))
        top = fields.put([name], room, fields.size * chance.uniform(1.2, 2.2))
        size = fields.size * chance.uniform(0.6, 1.05)
        return max(top + fields.put(lines, room.lowered(top), size, fields.origin), side)

    def entry(self, cell: Cell) -> float:
        """The destination as one more entry of a form, no larger than the others."""
        size = self.fields.size * self.fields.chance.uniform(0.55, 0.95)
        return self._address("destination", [self._run_on()], self.fields.code, cell, size)

    def small_print(self, cell: Cell) -> float:
        """Where it is to be returned, or who sold it."""
        fields, chance, country = self.fields, self.fields.chance, self.fields.country
        title = heading(chance, country, "sender")
        first, *others = textwrap.wrap(self._run_on(), chance.randint(40, 80) - len(title))
        lines = [led_in(title, first), *others]
        code = fields.origin if chance.maybe(0.8) else random_code(chance, country)
        return fields.put(lines, cell, fields.size * chance.uniform(0.55, 0.9), code)

    def aside(self, cell: Cell, length: float) -> float:
        """The sender's address, running down the cell's right edge for at most that length."""
        fields, chance = self.fields, self.fields.chance
        lines = address(chance, fields.country)
        lines[0] += "".join(
            f"   {reference(chance, fields.country)}"
            for _ in range(chance.pick({0: 3, 1: 1, 2: 1}))
        )
        if "sender" in self.headed:
            lines = headed(chance, heading(chance, fields.country, "sender"), lines)
        block, size = fields.block(lines, fields.origin), fields.size * chance.uniform(0.6, 0.95)
        size = min(size, cell.width / block.height, length / block.width)
        block.put(fields.page, cell.x + cell.width, cell.y, size, angle=math.pi / 2)
        return size * block.width

    def _run_on(self) -> str:
        chance = self.fields.chance
        return run_on(chance, address(chance, self.fields.country, extras=False))

    def _address_lines(self) -> list[str]:
        chance, country = self.fields.chance, self.fields.country
        lines = address(chance, country)
        if chance.maybe(0.12):
            title, joint = code_title(chance, country), chance.choice([":", ": ", "    ", " :-   "])
            lines = lines if chance.maybe(0.3) else without_code(lines)
            if chance.maybe(0.5):
                lines = [f"{field_title(chance)} {line}" for line in lines]
            lines.append(f"{word(chance)} " * chance.maybe(0.4) + led_in(title, CODE, joint))
        elif chance.maybe(0.4 if country.place == "end" and not country.extension else 0.08):
            lines = [lines[0], *textwrap.wrap(", ".join(lines[1:]), chance.randint(28, 50))]
        if chance.maybe(0.2):
            lines.insert(chance.choice([1, len(lines)]), phone(chance, country))
        return lines

    def _address(
        self, role: Role, lines: list[str], code: str | None, cell: Cell, size: float
    ) -> float:
        """With any heading above it, in its first line or in the margin."""
        fields, chance = self.fields, self.fields.chance
        room = cell.part(chance.pick({0: 3, 0.12: 1}))
        styles = {"first": 4, "above": 3, "margin": 2.5, "inverted": 1, "centred": 0.4}
        style = chance.pick(styles) if role in self.headed else None
        title = heading(chance, fields.country, role)
        # The other styles put it at the left.
        style = "first" if style and runs_leftwards(title) else style
        title_size = size * chance.uniform(0.6, 1.05)
        if style == "first":
            lines = headed(chance, title, lines)
        elif style == "margin":
            fields.put(title.split(" ", chance.maybe(0.5)), cell.part(0, 0.16), title_size)
            room = cell.part(0.18)
        elif style:
            width = min(len(title) * title_size, cell.width)
            indent = (1 - width / cell.width) / 2 * (style == "centred")
            height = fields.put([title], cell.part(indent), title_size)
            if style != "above":
                fields.page.invert(cell.x, cell.y, cell.width if indent else width, height)
            room = room.lowered(height + size * chance.uniform(0.1, 1.2))
        height = self._lines(role, lines, code, room, size)
        if chance.maybe(0.12):
            fields.frame(room, height, size)
        return room.y + height - cell.y

    def _lines(
        self, role: Role, lines: list[str], code: str | None, room: Cell, size: float
    ) -> float:
        """The code's line may be larger, or the code have a field of its own."""
        fields, chance = self.fields, self.fields.chance
        letters = max(int(room.width / size / PITCH_IN_HEIGHTS), MIN_LETTERS_A_LINE)
        lines = [part for line in lines for part in textwrap.wrap(line, letters)]
        stress = role == "destination" and chance.maybe(0.2) and CODE in lines[-1]
        aside, others = chance.aside("field"), without_code(lines)
        if aside.maybe(SHARE_OF_CODES_IN_A_FIELD) and others:
            above = fields.put(others, room, size) + size * aside.scale(0.6, 4)
            field = room.part(aside.uniform(0, 0.6) * aside.maybe(0.6)).lowered(above)
            size *= aside.uniform(1, 1.9)
            height = fields.put([CODE], field, size, code, is_address=True)
            if aside.maybe(0.6):
                width = size * (fields.country.digits + aside.uniform(1, 4))
                fields.frame(field._replace(width=min(width, field.width)), height, size)
            return above + height
        above = 0.0
        if stress and len(lines) > 1:
            above = fields.put(lines[:-1], room, size) + size * chance.scale(0.2, 5)
            lines, size = lines[-1:], size * chance.uniform(1, 1.5)
        return above + fields.put(lines, room.lowered(above), size, code, is_address=True)
