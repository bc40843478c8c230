"""Lays out Japanese waybills, where often only their order tells the two addresses apart."""

from zipsort.stages.by_line.alphabet import DESTINATION, SENDER
from zipsort_train.generator import ornaments
from zipsort_train.generator.addresses import CODE, address, random_code, without_code
from zipsort_train.generator.boxes import BoxedBlock, Boxes
from zipsort_train.generator.envelope import MIN_DIGIT_PX
from zipsort_train.generator.materials import BLACK, paper_colour
from zipsort_train.generator.meanings import native_title
from zipsort_train.generator.numerals import phone
from zipsort_train.generator.page import Page
from zipsort_train.generator.pens import Pen
from zipsort_train.generator.scribe import Block, Scribe
from zipsort_train.generator.words import word

SHARE_WITH_BOXES, SHARE_FRAMED, SHARE_WITH_KNOWN_HEADINGS = 0.65, 0.6, 0.4


def waybill(scribe: Scribe, code: str | None, pen: Pen) -> Page:
    """The destination above the sender, and a bar code above or beneath them."""
    chance, printer = scribe.chance, scribe.pen(by_hand=False)
    boxes = Boxes(scribe) if chance.maybe(SHARE_WITH_BOXES) else None
    codes = code, random_code(chance, scribe.country)
    destination, sender = (
        _entry(scribe, title, own, pen, printer, boxes)
        for title, own in zip(_titles(scribe), codes, strict=True)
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


def _titles(scribe: Scribe) -> list[str]:
    """Many stand sideways in the margin, where the reader makes no more of them than of a word."""
    chance, roles = scribe.chance, (DESTINATION, SENDER)
    if chance.maybe(SHARE_WITH_KNOWN_HEADINGS):
        return [native_title(chance, scribe.country.code, role) for role in roles]
    return [word(chance, "japanese") for _ in roles]


def _entry(
    scribe: Scribe, heading: str, code: str | None, pen: Pen, printer: Pen, boxes: Boxes | None
) -> Block:
    """A heading, the code with a phone number beside it, and the address."""
    chance, country = scribe.chance, scribe.country
    title = scribe.block([heading], None, printer).moved(0, chance.uniform(0.6, 1))
    at = complex(chance.scale(1, 6), title.height + chance.uniform(0.2, 1))
    number = scribe.block([phone(chance, country)], None, pen)
    number = number.moved(at + chance.uniform(15, 22), chance.uniform(0.7, 1))
    text = scribe.block(without_code(address(chance, country, extras=False)), None, pen)
    text = text.moved(complex(1, at.imag + chance.uniform(2.2, 3.5))).joined(title).joined(number)
    if boxes:
        return BoxedBlock.of(text, boxes, at, chance.uniform(1.5, 2), code, pen)
    return text.joined(scribe.block([f"〒\t{CODE}"], code, pen, printer).moved(at))
