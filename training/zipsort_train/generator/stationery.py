"""Lays out the envelopes that a country's post prescribes, with a printed place for each part."""

from dataclasses import dataclass

from zipsort.postal.country import Area
from zipsort.stages.by_line.alphabet import CODE_TITLE, DESTINATION, SENDER
from zipsort_train.generator.addresses import (
    CODE,
    customs_of,
    random_code,
    with_other_numbers,
    without_code,
)
from zipsort_train.generator.boxes import BoxedBlock, Boxes
from zipsort_train.generator.envelope import MIN_DIGIT_PX
from zipsort_train.generator.franking import franking
from zipsort_train.generator.materials import paper_colour
from zipsort_train.generator.meanings import native_title
from zipsort_train.generator.numerals import phone
from zipsort_train.generator.page import Page
from zipsort_train.generator.pens import Pen
from zipsort_train.generator.placements import TOP_RIGHT
from zipsort_train.generator.scribe import Block, Scribe
from zipsort_train.generator.titles import code_title, headed
from zipsort_train.generator.words import led_in, words

SHARE_OF_HEADED_CHINESE_ENVELOPES, SHARE_OF_HEADED_IRANIAN_ENVELOPES = 0.3, 0.7


@dataclass(frozen=True)
class _Envelope:
    """One that is being filled in. ``size`` is that of the destination's writing."""

    scribe: Scribe
    page: Page
    pen: Pen
    size: float
    origin: str

    @classmethod
    def stamped(
        cls, scribe: Scribe, long_side: float, pen: Pen, sender: Area, *, upright: bool = False
    ) -> _Envelope:
        chance = scribe.chance
        short_side = long_side / chance.choice([1.41, 1.48, 2.0])
        sides = (short_side, long_side) if upright else (long_side, short_side)
        page, origin = (
            Page(chance, *sides, paper_colour(chance)),
            random_code(chance, scribe.country),
        )
        franking(scribe, page, upright, sender, origin)
        size = short_side * chance.scale(*(0.028, 0.055) if pen.is_hand else (0.02, 0.04))
        return cls(scribe, page, pen, max(size, MIN_DIGIT_PX), origin)

    def words(self, fewest: int, most: int) -> str:
        script, *_ = customs_of(self.scribe.country).scripts
        return words(self.scribe.chance, fewest, most, script)

    def lines(self) -> list[str]:
        """Of an address without its code."""
        chance = self.scribe.chance
        street = f"{self.words(1, 3)} {chance.randint(1, 300)} {self.words(0, 1)}"
        return [street, *(self.words(1, 2) for _ in range(chance.randint(1, 2)))]

    def title(self) -> Block:
        return self.scribe.block([self.words(1, 2)], None, self.scribe.pen(by_hand=False))

    def native(self, meaning: str) -> str:
        return native_title(self.scribe.chance, self.scribe.country.code, meaning)

    def put(self, block: Block, area: Area, zoom: float = 1) -> list[list[int]]:
        return block.put(self.page, *block.fitted(self.page, area, zoom * self.size))

    def put_boxes(self, area: Area, zoom: float, code: str | None) -> list[list[int]]:
        """They are ``zoom`` times as high as the writing."""
        boxes, nothing = Boxes(self.scribe), self.scribe.block([], None, self.pen)
        return self.put(BoxedBlock.of(nothing, boxes, 0j, 1, code, self.pen), area, zoom)

    def put_form(self, code: str | None, area: Area, zoom: float) -> list[list[int]]:
        """An address on ruled lines, and beneath them a titled frame for its code."""
        scribe, page, chance = self.scribe, self.page, self.scribe.chance
        lines = [f"{self.words(1, 1)}\t{line}" for line in self.lines()]
        text = scribe.block(lines, None, self.pen, scribe.pen(by_hand=False))
        entry = scribe.block([CODE], code, self.pen).moved(1 + 0.7j)
        room = max(entry.width + 1, chance.uniform(8, 11))
        left = chance.choice([0, max(text.width - room, 0)])
        title = self.title().moved(complex(left, text.height + chance.uniform(0.3, 2)), 0.45)
        form = text.joined(title).joined(entry.moved(complex(left, title.height)))
        x, y, size = form.fitted(page, area, zoom * self.size)
        colour, top = title.colour, y + size * (title.height + 0.2)
        for base in {run.y for run in text.runs}:
            level = y + size * (base + 0.25)
            page.rule([(x, level), (x + size * text.width, level)], colour, size / 18)
        page.frame(
            x + size * left, top, size * room, size * (entry.height + 0.4), colour, size / 12
        )
        return form.put(page, x, y, size)


def _japanese(scribe: Scribe, long_side: float, code: str | None, pen: Pen) -> Page:
    """Upright and written downwards. Only the codes run across."""
    chance = scribe.chance
    piece = _Envelope.stamped(scribe, long_side, pen, scribe.country.sender, upright=True)
    top = (0.42, 0.03, 0.97, 0.11)
    if chance.maybe(0.8):
        piece.page.codes += piece.put_boxes(top, chance.uniform(1.3, 2), code)
    else:
        piece.page.codes += piece.put(scribe.block([f"〒{CODE}" if code else ""], code, pen), top)
    street = [piece.words(3, 5), piece.words(1, 3)][: chance.randint(1, 2)]
    piece.put(
        scribe.columns([each.replace(" ", "") for each in street], pen), (0.66, 0.14, 0.96, 0.92)
    )
    piece.put(scribe.columns([piece.words(2, 2)], pen), (0.4, 0.17, 0.62, 0.85), 1.5)
    if chance.maybe(0.5 if code else 0.9):
        sender = scribe.columns([piece.words(2, 3), piece.words(1, 1)], pen)
        piece.put(sender, (0.05, 0.42, 0.32, 0.86), chance.uniform(0.55, 0.8))
        foot = (0.04, 0.87, 0.45, 0.96)
        if chance.maybe(0.7):
            piece.put_boxes(foot, chance.uniform(1, 1.5), piece.origin)
        else:
            piece.put(scribe.block([f"〒{CODE}"], piece.origin, pen), foot, 0.75)
    return piece.page


def _chinese(scribe: Scribe, long_side: float, code: str | None, pen: Pen) -> Page:
    """The sender's code has a title in the last corner. A printer mostly passes the boxes by."""
    chance, country = scribe.chance, scribe.country
    piece = _Envelope.stamped(scribe, long_side, pen, country.sender)
    is_boxed, lines = chance.maybe(0.9 if pen.is_hand else 0.3), piece.lines()
    senders_lines = piece.lines()[:2]
    if chance.maybe(SHARE_OF_HEADED_CHINESE_ENVELOPES):
        lines, senders_lines = (
            headed(chance, piece.native(role), own)
            for role, own in ((DESTINATION, lines), (SENDER, senders_lines))
        )
    corner = (0.03, 0.04, 0.42, 0.2)
    piece.page.codes += piece.put_boxes(
        corner, chance.uniform(1.5, 2.2), code if is_boxed else None
    )
    if code and not is_boxed:
        title = code_title(chance, country)
        line = chance.pick({CODE: 1, f"{title}: {CODE}": 2, f"{piece.words(1, 3)} ({CODE})": 0.5})
        lines.insert(chance.choice([0, len(lines)]), line)
    lines += [phone(chance, country)] * chance.maybe(0.3)
    piece.page.codes += piece.put(scribe.block(lines, code, pen), (0.08, 0.24, 0.85, 0.66))
    zoom = chance.uniform(0.6, 1)
    if chance.maybe(0.8):
        piece.put(scribe.block(senders_lines, None, pen), (0.42, 0.67, 0.97, 0.82), zoom)
    title = piece.native(CODE_TITLE)
    entry = scribe.block([f"{title}\t{CODE}"], piece.origin, pen, scribe.pen(False))
    piece.put(entry, (0.6, 0.83, 0.97, 0.96), zoom)
    return piece.page


def _russian(scribe: Scribe, long_side: float, code: str | None, pen: Pen) -> Page:
    """Two like forms in opposite corners, and a stencil that is often left empty."""
    chance, country = scribe.chance, scribe.country
    piece = _Envelope.stamped(scribe, long_side, pen, country.sender)
    places = chance.pick({"form": 3, "both": 5, "stencil": 1})
    if chance.maybe(0.9):
        piece.put_form(piece.origin, (0.03, 0.04, 0.5, 0.52), chance.uniform(0.8, 1.05))
    in_form, in_stencil = (None if places == other else code for other in ("stencil", "form"))
    piece.page.codes += piece.put_form(in_form, (0.48, 0.48, 0.97, 0.96), 1)
    piece.page.codes += piece.put_boxes(
        (0.06, 0.76, 0.44, 0.95), chance.uniform(2, 3.2), in_stencil
    )
    return piece.page


def _iranian(scribe: Scribe, long_side: float, code: str | None, pen: Pen) -> Page:
    """From the right: the sender comes first, and each code stands to the left of its title."""
    chance = scribe.chance
    piece = _Envelope.stamped(scribe, long_side, pen, TOP_RIGHT)
    boxes = Boxes(scribe) if chance.maybe(0.5) else None
    is_headed, key = chance.maybe(SHARE_OF_HEADED_IRANIAN_ENVELOPES), piece.native(CODE_TITLE)

    def party(role: str, own: str | None) -> Block:
        lines = headed(chance, piece.native(role), piece.lines()) if is_headed else piece.lines()
        lines.append(led_in(key, CODE))
        if chance.maybe(customs_of(scribe.country).numbers):
            lines = with_other_numbers(chance, scribe.country, lines)
        if boxes is None:
            return scribe.block(lines, own, pen)
        text, height = scribe.block(without_code(lines), None, pen), chance.uniform(1.5, 2.1)
        top = text.height + chance.uniform(0.3, 1.5)
        title = scribe.block([key], None, scribe.pen(by_hand=False))
        title = title.moved(complex(height * boxes.width + 0.6, top), 0.8)
        text = text.moved(max(title.width - text.width, 0)).joined(title)
        return BoxedBlock.of(text, boxes, complex(0, top), height, own, pen)

    if chance.maybe(0.9):
        sender = party(SENDER, piece.origin)
        piece.put(sender, (0.42, 0.04, 0.97, 0.42), chance.uniform(0.75, 1.05))
    piece.page.codes += piece.put(party(DESTINATION, code), (0.06, 0.46, 0.8, 0.95))
    return piece.page


NATIONAL_ENVELOPES = {"JP": _japanese, "CN": _chinese, "RU": _russian, "IR": _iranian}
