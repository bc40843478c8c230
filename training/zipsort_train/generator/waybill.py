"""Lays out Japanese waybills, where only their order tells the reader the two addresses apart."""

from zipsort_train.generator import ornaments
from zipsort_train.generator.addresses import CODE, address, phone, random_code, without_code
from zipsort_train.generator.boxes import BoxedBlock, Boxes
from zipsort_train.generator.envelope import MIN_DIGIT_PX
from zipsort_train.generator.materials import BLACK, paper_colour
from zipsort_train.generator.page import Page
from zipsort_train.generator.pens import Pen
from zipsort_train.generator.scribe import Block, Scribe
from zipsort_train.generator.words import word

SHARE_WITH_BOXES, SHARE_FRAMED = 0.65, 0.6


def waybill(scribe: Scribe, code: str | None, pen: Pen) -> Page:
    """The destination above the sender, and a bar code above or beneath them."""
    chance, printer = scribe.chance, scribe.pen(by_hand=False)
    boxes = Boxes(scribe) if chance.maybe(SHARE_WITH_BOXES) else None
    destination, sender = (
        _entry(scribe, each, pen, printer, boxes)
        for each in (code, random_code(chance, scribe.country))
    )
    # In digit heights.
    left, right, top, bottom = (chance.scale(1, 14) for _ in range(4))
    width, lower = max(destination.width, sender.width), destination.height + chance.scale(1.2, 7)
    size = chance.scale(MIN_DIGIT_PX + 1, 24)
    extent = size * (left + width + right), size * (top + lower + sender.height + bottom)
    page = Page(chance, *extent, paper_colour(chance))
    page.codes += destination.put(page, size * left, size * top, size)
    sender.put(page, size * left, size * (top + lower), size)
    if chance.maybe(SHARE_FRAMED):
        for level, entry in ((top, destination), (top + lower, sender)):
            corner = size * (left - 0.5), size * (level - 0.5)
            page.frame(*corner, size * (width + 1), size * (entry.height + 1), BLACK, 1.5)
    if (room := min(max(top, bottom) - 2, 6)) > 2:
        level = size / 2 if top > bottom else page.height - size * (room + 0.5)
        ornaments.barcode(
            page, page.width * chance.uniform(0, 0.5), level, page.width / 2, size * room
        )
    return page


def _entry(scribe: Scribe, code: str | None, pen: Pen, printer: Pen, boxes: Boxes | None) -> Block:
    """A heading, the code with a phone number beside it, and the address."""
    chance, country = scribe.chance, scribe.country
    title = scribe.block([word(chance, "japanese")], None, printer).moved(0, chance.uniform(0.6, 1))
    at = complex(chance.scale(1, 6), title.height + chance.uniform(0.2, 1))
    number = scribe.block([phone(chance, country)], None, pen).moved(at + chance.uniform(15, 22))
    text = scribe.block(without_code(address(chance, country, extras=False)), None, pen)
    text = text.moved(complex(1, at.imag + chance.uniform(2.2, 3.5))).joined(title).joined(number)
    if boxes:
        return BoxedBlock.of(text, boxes, at, chance.uniform(1.5, 2), code, pen)
    return text.joined(scribe.block([f"〒\t{CODE}"], code, pen, printer).moved(at))
