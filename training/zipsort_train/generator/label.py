"""Lays out courier labels: rows of fields, in the many orders that couriers use."""

from collections.abc import Callable, Sequence

from zipsort_train.generator.addresses import customs_of, senders_code
from zipsort_train.generator.envelope import MIN_DIGIT_PX
from zipsort_train.generator.fields import Cell, Fields
from zipsort_train.generator.materials import BLACK, grey, vary
from zipsort_train.generator.page import Page
from zipsort_train.generator.parties import Parties
from zipsort_train.generator.pens import Pen
from zipsort_train.generator.scribe import Scribe
from zipsort_train.generator.titles import Role

type Field = Callable[[Cell], float]

_SHAPES = {(0.67, 1): 5, (0.55, 1): 1.5, (0.8, 1): 1.5, (1, 0.72): 1.5}
_HEADED: dict[tuple[Role, ...], float] = {
    ("destination", "sender"): 6,
    ("destination",): 1.2,
    ("sender",): 0.8,
    (): 2,
}
SHARE_OF_LETTERHEADS = 0.35  # of the senders that come first and have no heading
SHARE_STAGGERED = 0.12  # The lower address then stands to the right, as on an envelope.
ROOM_FOR_AN_ADDRESS, ROOM_FOR_A_FILLER = 11, 5  # in digit heights


def label(scribe: Scribe, long_side: float, code: str | None, pen: Pen) -> Page:
    chance = scribe.chance
    width, height = (long_side * side for side in chance.pick(_SHAPES))
    page = Page(chance, width, height, vary(chance, grey(243), 5))
    size = max(long_side * chance.scale(0.013, 0.025), MIN_DIGIT_PX)
    colour, origin = (
        vary(chance, grey(chance.uniform(10, 80)), 3),
        senders_code(chance, scribe.country, code),
    )
    fields = Fields(scribe, page, pen, size, colour, code, origin)
    parties = Parties(fields, frozenset(chance.pick(_HEADED)))
    layout = _Layout(parties, share_ruled=chance.choice([0, 0.5, 1]))
    layout.fill(Cell(0.04 * width, 0.02 * height, 0.92 * width))
    if layout.share_ruled and chance.maybe(0.7):
        page.frame(0.02 * width, 0.01 * height, 0.96 * width, 0.98 * height, BLACK, size / 9)
    return page


class _Layout:
    def __init__(self, parties: Parties, share_ruled: float) -> None:
        self.parties, self.fields, self.share_ruled = parties, parties.fields, share_ruled
        self.page, self.chance = self.fields.page, self.fields.chance

    def fill(self, cell: Cell) -> None:
        """The addresses are always printed, and the other rows as far as there is room."""
        fields, chance = self.fields, self.chance
        addresses = self._addresses()
        head: list[Field] = [
            fields.masthead,
            fields.masthead,
            fields.postage,
            fields.bars,
            fields.routing,
        ]
        rows = chance.sample(head, chance.pick({0: 2, 1: 4, 2: 3, 3: 1}))
        if len(addresses) == 1 and chance.maybe(0.5):
            rows += [self._filler() for _ in range(chance.randint(1, 6))]
        for each in addresses:
            between = chance.pick({0: 8, 1: 2, 2: 1, 3: 1})
            rows += [each, *(self._filler() for _ in range(between))]
        rows += [fields.bars, *(self._filler() for _ in range(chance.randint(0, 5)))]
        for index, row in enumerate(rows):
            due = sum(later in addresses for later in rows[index:])
            needed = fields.size * (ROOM_FOR_A_FILLER + ROOM_FOR_AN_ADDRESS * due)
            if row in addresses or self.page.height - cell.y > needed:
                cell = cell.lowered(self._ruled_off(row, cell))

    def _addresses(self) -> list[Field]:
        """The rows that hold them, from the top."""
        parties, chance = self.parties, self.chance
        # Where the sender comes last, it mostly says so.
        share_last = customs_of(self.fields.country).sender_last
        is_last = chance.maybe(share_last if parties.headed else share_last / 3)
        is_firm = "sender" not in parties.headed and chance.aside().maybe(SHARE_OF_LETTERHEADS)
        first: Field = parties.letterhead if is_firm else parties.sender
        second: Field = parties.destination
        if is_last:
            first, second = second, chance.pick({parties.sender: 3, parties.small_print: 1})
        again = [parties.small_print] * chance.maybe(0.3 if is_last else 0.04)
        form = chance.pick({"stacked": 6, "alone": 2.4, "aside": 1.2, "abreast": 0.7})
        if form == "alone":
            return [self._accompanied(chance.pick({parties.destination: 2, parties.entry: 1}))]
        if form == "aside":
            return [self._destination_with_aside]
        if form == "abreast":
            return [self._abreast(first, second, 0.5), *again]
        if (aside := chance.aside("staggered")).maybe(SHARE_STAGGERED):
            share = aside.uniform(0.45, 0.55)
            upper = self._abreast(first, self._filler(), share)
            return [upper, self._abreast(self._filler(), second, share - 0.15), *again]
        if self.page.width > self.page.height:
            beside = self._stacked([self._filler() for _ in range(chance.randint(2, 4))])
            both = self._stacked([first, second])
            return [self._abreast(both, beside, chance.uniform(0.4, 0.6)), *again]
        return [self._accompanied(first), self._accompanied(second), *again]

    def _filler(self) -> Field:
        fields = self.fields
        weights = {fields.bars: 3, fields.routing: 2, fields.table: 2, fields.remarks: 2}
        return self.chance.pick(weights | {fields.matrices: 0.7, fields.code_in_bars: 0.4})

    def _accompanied(self, address: Field) -> Field:
        fields, chance = self.fields, self.chance
        if chance.maybe(0.08):
            return self._abreast(fields.matrices, address, chance.uniform(0.12, 0.25))
        if chance.maybe(0.35):
            other = chance.choice([fields.matrices, fields.routing, fields.remarks, fields.table])
            return self._abreast(address, other, chance.uniform(0.55, 0.78))
        return address

    def _destination_with_aside(self, cell: Cell) -> float:
        height = self.parties.destination(cell.part(0, 0.72))
        room = (self.page.height - cell.y) * self.chance.uniform(0.3, 0.95)
        return max(height, self.parties.aside(cell.part(0.75), max(room, height)))

    def _abreast(self, left: Field, right: Field, share: float) -> Field:
        def both(cell: Cell) -> float:
            height = max(left(cell.part(0, share - 0.02)), right(cell.part(share + 0.02)))
            wall = cell.part(share).x
            self._maybe_rule((wall, cell.y), (wall, cell.y + height))
            return height

        return both

    def _stacked(self, rows: Sequence[Field]) -> Field:
        def column(cell: Cell) -> float:
            height = 0.0
            for row in rows:
                height += self._ruled_off(row, cell.lowered(height))
            return height

        return column

    def _ruled_off(self, row: Field, cell: Cell) -> float:
        """The height of the row with the space beneath it."""
        size, chance = self.fields.size, self.chance
        height = row(cell) + size * chance.scale(0.2, 2.5)
        self._maybe_rule((cell.x, cell.y + height), (cell.x + cell.width, cell.y + height))
        return height + size * chance.uniform(0.2, 0.9)

    def _maybe_rule(self, *ends: tuple[float, float]) -> None:
        if self.chance.maybe(self.share_ruled):
            self.page.rule(ends, BLACK, self.fields.size / 9)
