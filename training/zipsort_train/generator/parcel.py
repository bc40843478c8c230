"""Lays out parcels and slips of paper, where only "To" and "From" tell the two addresses apart."""

from zipsort_train.generator import ornaments
from zipsort_train.generator.addresses import address, customs_of, random_code
from zipsort_train.generator.envelope import MIN_DIGIT_PX
from zipsort_train.generator.materials import BLACK, paper_colour, pattern
from zipsort_train.generator.page import Page
from zipsort_train.generator.pens import Pen
from zipsort_train.generator.scribe import Block, Scribe
from zipsort_train.generator.titles import Role, headed, known_heading

SHARE_FACE_DOWN = 0.55  # of those without a code; they show the sender alone
SHARE_ABREAST, SHARE_OF_ODD_ORDERS = 0.3, 0.3
_HEADED: dict[tuple[Role, ...], float] = {
    ("destination", "sender"): 7,
    ("sender",): 2,
    ("destination",): 1,
}


def parcel(scribe: Scribe, code: str | None, pen: Pen) -> Page:
    chance, country = scribe.chance, scribe.country
    is_face_down = code is None and chance.maybe(SHARE_FACE_DOWN)
    titled = ("sender",) if is_face_down else chance.pick(_HEADED)
    sender = _block(scribe, "sender", titled, random_code(chance, country), pen)
    blocks = [(sender, chance.uniform(0.7, 1.12))]
    if not is_face_down:
        is_last = chance.maybe(customs_of(country).sender_last) != chance.maybe(SHARE_OF_ODD_ORDERS)
        blocks.insert(0 if is_last else 1, (_block(scribe, "destination", titled, code, pen), 1))
    # In digit heights, as x + iy.
    starts, ends = [0j], [_extent(*blocks[0])]
    for each in blocks[1:]:
        starts.append(_after(scribe, ends[0]))
        ends.append(starts[-1] + _extent(*each))
    before, beyond = (
        complex(chance.scale(0.7, 20), chance.scale(0.7, 18)) for _ in ("before", "beyond")
    )
    before -= complex(min(each.real for each in starts), min(each.imag for each in starts))
    extent = before + complex(max(end.real for end in ends), max(end.imag for end in ends)) + beyond
    size = chance.scale(MIN_DIGIT_PX + 1, 24)
    page = Page(chance, size * extent.real, size * extent.imag, paper_colour(chance))
    if chance.maybe(0.1):
        pattern(page, size)
    if beyond.real > 9 and chance.maybe(0.4):
        ornaments.stamp(page, scribe.split, page.width - 8 * size, size, 6 * size)
    is_framed = chance.maybe(0.12)
    for (block, zoom), start, end in zip(blocks, starts, ends, strict=True):
        at, tilt = size * (before + start), chance.gauss(0, 0.02) * pen.is_hand
        codes = block.put(page, at.real, at.imag, size * zoom, angle=tilt)
        page.codes += codes * (block is not sender)
        if is_framed:
            sides = size * (end - start + 1.2 + 1j)
            page.frame(at.real - size / 2, at.imag - size / 2, sides.real, sides.imag, BLACK, 1.5)
    return page


def _block(
    scribe: Scribe, role: Role, titled: tuple[Role, ...], code: str | None, pen: Pen
) -> Block:
    lines = address(scribe.chance, scribe.country)
    if role in titled:
        lines = headed(scribe.chance, known_heading(scribe.chance, role), lines)
    return scribe.block(lines, code, pen)


def _extent(block: Block, zoom: float) -> complex:
    return zoom * complex(block.width, block.height)


def _after(scribe: Scribe, end: complex) -> complex:
    """Where the second address starts: beside the first, or beneath it."""
    chance = scribe.chance
    if chance.maybe(SHARE_ABREAST):
        return complex(end.real + chance.scale(2, 12), chance.gauss(0, 5) * chance.maybe(0.5))
    return complex(chance.uniform(-15, 20) * chance.maybe(0.45), end.imag + chance.scale(0.8, 9))
