"""Lays out parcels, slips and forms, where only "To" and "From" tell the two addresses apart."""

from dataclasses import dataclass

from zipsort_train.generator import ornaments
from zipsort_train.generator.addresses import CODE, address, customs_of, senders_code, without_code
from zipsort_train.generator.boxes import BoxedBlock, Boxes
from zipsort_train.generator.envelope import MIN_DIGIT_PX
from zipsort_train.generator.materials import BLACK, paper_colour, pattern
from zipsort_train.generator.page import Page
from zipsort_train.generator.pens import Pen
from zipsort_train.generator.scribe import Block, Scribe
from zipsort_train.generator.titles import Role, code_title, headed, known_heading
from zipsort_train.generator.words import runs_leftwards

SHARE_FACE_DOWN = 0.55  # of those without a code; they show the sender alone
SHARE_ABREAST, SHARE_OF_ODD_ORDERS = 0.3, 0.3
SHARE_OF_FORMS, SHARE_OF_FORMS_WITH_BOXES, SHARE_OF_CENTRED_HEADINGS = 0.3, 0.65, 0.35
BOX_IN_HEIGHTS = 1.6
_HEADED: dict[tuple[Role, ...], float] = {
    ("destination", "sender"): 7,
    ("sender",): 2,
    ("destination",): 1,
}


@dataclass(frozen=True)
class _Form:
    """What a courier has printed on a note that the customer fills in."""

    type: Pen
    boxes: Boxes | None
    code_title: str
    heading_indent: float


def parcel(scribe: Scribe, code: str | None, pen: Pen) -> Page:
    chance, country = scribe.chance, scribe.country
    is_face_down = code is None and chance.maybe(SHARE_FACE_DOWN)
    form = _form(scribe) if chance.maybe(SHARE_OF_FORMS) else None
    titled = ("sender",) if is_face_down else chance.pick(_HEADED)
    sender = _party(scribe, "sender", titled, senders_code(chance, country, code), pen, form)
    parties = [(sender, chance.uniform(0.95, 1.05) if form else chance.uniform(0.7, 1.12))]
    if not is_face_down:
        is_last = chance.maybe(customs_of(country).sender_last) != chance.maybe(SHARE_OF_ODD_ORDERS)
        destination = _party(scribe, "destination", titled, code, pen, form)
        parties.insert(0 if is_last else 1, (destination, 1))
    # In the destination's digit heights, as x + iy.
    first, zoom = parties[0]
    starts = [0j, _after(scribe, zoom * first.extent)][: len(parties)]
    ends = [at + zoom * party.extent for at, (party, zoom) in zip(starts, parties, strict=True)]
    before, beyond = (
        complex(chance.scale(0.7, 20), chance.scale(0.7, 18)) for _ in ("before", "beyond")
    )
    before -= complex(min(each.real for each in starts), min(each.imag for each in starts))
    extent = before + complex(max(end.real for end in ends), max(end.imag for end in ends)) + beyond
    size = chance.scale(MIN_DIGIT_PX + 1, 24)
    page = Page(chance, size * extent.real, size * extent.imag, paper_colour(chance))
    _decorate(scribe, page, size, beyond, is_form=form is not None)
    is_framed = chance.maybe(0.6 if form else 0.12)
    for (party, zoom), start in zip(parties, starts, strict=True):
        at = size * (before + start)
        tilt = chance.gauss(0, 0.02) * pen.is_hand
        codes = party.put(page, at.real, at.imag, size * zoom, angle=tilt)
        page.codes += codes * (party is not sender)
        if is_framed:
            sides = size * (zoom * party.extent + 1.2 + 1j)
            page.frame(at.real - size / 2, at.imag - size / 2, sides.real, sides.imag, BLACK, 1.5)
    return page


def _form(scribe: Scribe) -> _Form:
    chance = scribe.chance
    boxes = Boxes(scribe) if chance.maybe(SHARE_OF_FORMS_WITH_BOXES) else None
    indent = chance.uniform(3, 12) * chance.maybe(SHARE_OF_CENTRED_HEADINGS)
    return _Form(scribe.pen(by_hand=False), boxes, code_title(chance, scribe.country), indent)


def _party(
    scribe: Scribe,
    role: Role,
    titled: tuple[Role, ...],
    code: str | None,
    pen: Pen,
    form: _Form | None,
) -> Block:
    chance = scribe.chance
    lines, title = address(chance, scribe.country), known_heading(chance, scribe.country, role)
    if form is None:
        lines = headed(chance, title, lines) if role in titled else lines
        return scribe.block(lines, code, pen)
    if form.boxes or chance.maybe(0.5):
        lines = without_code(lines)
        lines += [] if form.boxes else [f"{form.code_title}\t{CODE}"]
    block = scribe.block(lines, code, pen, form.type)
    printed = scribe.block([title], None, form.type)
    zoom = chance.uniform(0.65, 1.1)
    flush_right = max(block.width - zoom * printed.width - form.heading_indent, 0)
    indent = flush_right if runs_leftwards(title) else form.heading_indent
    block = block.beneath(printed, zoom, indent)
    at = complex(chance.scale(0.1, 8), block.height + chance.scale(0.3, 4))
    return BoxedBlock.of(block, form.boxes, at, BOX_IN_HEIGHTS, code, pen) if form.boxes else block


def _decorate(scribe: Scribe, page: Page, size: float, room: complex, is_form: bool) -> None:
    """``room`` is what the addresses leave free to the right and beneath, in digit heights."""
    chance = scribe.chance
    if chance.maybe(0.1):
        pattern(page, size)
    if room.real > 9 and chance.maybe(0.4):
        ornaments.stamp(page, scribe.split, page.width - 8 * size, size, 6 * size)
    if is_form and room.imag > 5:
        width, height = min(0.8 * page.width, 30 * size), min(room.imag - 2, 6) * size
        left = chance.uniform(0, page.width - width)
        ornaments.barcode(page, left, page.height - height - size / 2, width, height)


def _after(scribe: Scribe, end: complex) -> complex:
    """Where the second address starts: beside the first, or beneath it."""
    chance = scribe.chance
    if chance.maybe(SHARE_ABREAST):
        return complex(end.real + chance.scale(2, 12), chance.gauss(0, 5) * chance.maybe(0.5))
    return complex(chance.uniform(-15, 20) * chance.maybe(0.45), end.imag + chance.scale(0.8, 9))
