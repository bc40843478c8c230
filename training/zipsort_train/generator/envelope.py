"""Lays out envelopes and postcards."""

import math

from zipsort.postal.country import Area, Country, load_country
from zipsort_train.generator import ornaments, redirection
from zipsort_train.generator.addresses import CODE, address, random_code, senders_code, without_code
from zipsort_train.generator.boxes import Boxes, boxed_address
from zipsort_train.generator.franking import franking
from zipsort_train.generator.materials import (
    BLACK,
    grey,
    ink_colour,
    paper_colour,
    pattern,
    vary,
)
from zipsort_train.generator.numerals import numbered, reference
from zipsort_train.generator.page import Page
from zipsort_train.generator.pens import Pen
from zipsort_train.generator.placements import Placement, pick_placement
from zipsort_train.generator.scribe import Block, Scribe
from zipsort_train.generator.titles import headed, heading
from zipsort_train.generator.words import led_in, word, words

MIN_DIGIT_PX = 13.0
SHARE_OF_POSTCARDS = 0.08  # of the pieces that are written by hand
SHARE_REDIRECTED, SHARE_OF_AIRMAIL = 0.02, 0.06
SHARE_UNADDRESSED = 0.12  # of the pieces without a code
_TOP_CORNER: Area = (0.0, 0.0, 0.4, 0.3)
# Of boxed codes. Those that do not stand where the stationery has its boxes join the address.
SHARE_OF_BOXES_IN_PLACE, SHARE_OF_IMPORTED_BOXES = 0.72, 0.07
SHARE_OF_LETTERHEADS = 0.3  # of printed senders


def envelope(scribe: Scribe, long_side: float, code: str | None, pen: Pen, boxed: bool) -> Page:
    """A whole piece. Without a code, the sender's is mostly there to tempt the reader."""
    chance, country = scribe.chance, scribe.country
    short_side = long_side / chance.choice([1.41, 1.41, 1.5, 1.8, 2.0, 2.3])
    upright = chance.maybe(0.6 if country.code == "JP" else 0.03)
    sides = (short_side, long_side) if upright else (long_side, short_side)
    page = Page(chance, *sides, paper_colour(chance))
    size = short_side * (chance.scale(0.032, 0.075) if pen.is_hand else chance.scale(0.018, 0.045))
    size = max(size, MIN_DIGIT_PX)
    if chance.maybe(0.08):
        pattern(page, size)
    if (aside := chance.aside("airmail")).maybe(SHARE_OF_AIRMAIL):
        ornaments.airmail_border(page, aside)
    origin = senders_code(chance, country, code)
    is_imported = boxed and country.line != "first" and chance.maybe(SHARE_OF_IMPORTED_BOXES)
    stationery = load_country(chance.choice(["CN", "JP"])) if is_imported else country
    is_in_place = boxed and bool(stationery.boxes) and chance.maybe(SHARE_OF_BOXES_IN_PLACE)
    ignores_boxes = bool(country.boxes) and not boxed and pen.is_hand and chance.maybe(0.1)
    has_boxes = is_in_place or ignores_boxes
    window = not pen.is_hand and not has_boxes and chance.maybe(0.5)
    is_trial = is_in_place and code is not None and chance.maybe(0.25)
    placement = pick_placement(chance, stationery, has_boxes, is_typed=not pen.is_hand)
    area = placement.destination
    franking(scribe, page, upright, placement.sender, origin)
    if code is None and _may_lack_its_address(country, page) and chance.maybe(SHARE_UNADDRESSED):
        placement = placement._replace(sender=_TOP_CORNER, largest=0.8)
        _sender(scribe, page, placement, size, origin, pen)
        return page
    if pen.is_hand and not has_boxes and not upright and chance.maybe(SHARE_OF_POSTCARDS):
        area = _message(scribe, page, size, pen)
    elif not is_trial and chance.maybe(0.6 if code else 0.9):
        _sender(scribe, page, placement, size, origin, pen)
    elif not pen.is_hand and area[1] > 0.3 and chance.maybe(0.4):
        firm = scribe.block([words(chance, 1, 3)], None, scribe.pen(by_hand=False))
        firm.put(page, *firm.fitted(page, (0.03, 0.04, 0.45, 0.2), size * chance.uniform(1, 2.5)))
    lines = address(chance, country)
    if is_in_place and chance.maybe(0.75):
        lines = without_code(lines)
        # People who try a sorter out often fill in the boxes and little else.
        lines = lines[: chance.randint(0, 1)] if is_trial else lines
    if lines and chance.maybe(0.15):
        lines = headed(chance, heading(chance, country, "destination"), lines)
    is_free = not has_boxes and not boxed
    is_redirected = is_free and chance.maybe(SHARE_REDIRECTED * (1 if code else 3))
    has_room = is_free and not is_redirected and placement.sender[1] < 0.5 and not upright
    is_forwarded = has_room and redirection.is_forwarded(scribe, code, pen)
    written = random_code(chance, country) if is_redirected or is_forwarded else code
    area = (0.2, 0.3, 0.75, 0.62) if is_forwarded else area
    set_out = boxed_address if boxed and not is_in_place else Scribe.block
    block = set_out(scribe, lines or [""], written, pen)
    if has_boxes and stationery.boxes:
        entry = code if is_in_place else None
        area = _boxes(scribe, page, stationery.boxes, area, size, entry, pen)
    x, y, size = block.fitted(page, area, size)
    if window:
        _window(scribe, page, block, x, y, size, code, origin)
    elif pen.is_hand and chance.maybe(0.15):
        colour = vary(chance, grey(chance.uniform(40, 190)), 15)
        for base in {run.y for run in block.runs}:
            level = y + size * (base + chance.uniform(-0.08, 0.3))
            page.rule([(x - size, level), (x + size * (block.width + 2), level)], colour, size / 18)
    tilt = chance.gauss(0, 0.035 if pen.is_hand else 0.006)
    codes = block.put(page, x, y, size, angle=tilt)
    if is_redirected:
        redirection.redirect(scribe, page, codes[0], code, size)
    elif is_forwarded:
        redirection.forward(scribe, page, code, size, MIN_DIGIT_PX)
    else:
        page.codes += codes
    if chance.maybe(0.06):
        spot = chance.uniform(0, page.width), chance.uniform(0, page.height)
        ornaments.scribble(page, *spot, 2 * size, ink_colour(chance, by_hand=True))
    return page


def _may_lack_its_address(country: Country, page: Page) -> bool:
    """Whether a lone address in its top corner is plainly the sender's."""
    return country.line != "first" and page.width > page.height


def _boxes(
    scribe: Scribe, page: Page, place: Area, area: Area, size: float, code: str | None, pen: Pen
) -> Area:
    """Draw the destination's boxes, and return the room that is left for the address."""
    chance, boxes = scribe.chance, Boxes(scribe)
    left, top, right, bottom = place
    height = max(size * chance.uniform(1.2, 1.8), 1.9 * MIN_DIGIT_PX)
    height = min(height, (right - left) * page.width / boxes.width, (bottom - top) * page.height)
    x = chance.uniform(left * page.width, right * page.width - boxes.width * height)
    top = top if top < 0.5 else max(top, 0.72)
    y = chance.uniform(top * page.height, bottom * page.height - height)
    if digits := boxes.put(page, x, y, height, code, pen):
        page.codes.append(digits)
    if top < 0.5:
        return area
    after = x + (boxes.width + chance.uniform(0.4, 1.5)) * height
    if scribe.country.place == "start" and chance.maybe(0.8):
        page.rule([(after, y + height), (0.95 * page.width, y + height)], boxes.colour, height / 30)
        town = scribe.block([words(chance, 1, 2)], None, pen)
        town.put(page, after, y + height - 1.25 * size, size)
    return area[0], area[1] - 0.08, area[2], y / page.height - 0.02


def _message(scribe: Scribe, page: Page, size: float, pen: Pen) -> Area:
    """Fill a postcard's left half, and return the room that is left for the address."""
    chance = scribe.chance
    lines = [words(chance, 2, 3) for _ in range(chance.randint(3, 8))]
    lines[chance.choice([0, -1])] = numbered(chance, chance.choice(["##/##/####", "#.#.##", "A"]))
    block = scribe.block(lines, None, pen)
    block.put(page, *block.fitted(page, (0.03, 0.06, 0.48, 0.95), size))
    page.rule([(page.width / 2, 0.1 * page.height), (page.width / 2, 0.9 * page.height)], BLACK, 1)
    return 0.52, 0.36, 0.98, 0.95


def _sender(
    scribe: Scribe, page: Page, placement: Placement, destination_size: float, code: str, pen: Pen
) -> None:
    chance, country = scribe.chance, scribe.country
    pen = pen if chance.maybe(0.6) else scribe.pen(by_hand=pen.is_hand and chance.maybe(0.3))
    lines, area = address(chance, country, extras=chance.maybe(0.3)), placement.sender
    if chance.maybe(placement.in_one_line):
        lines = [chance.choice([", ", " - "]).join(lines[-3:])]
        area = *area[:2], min(area[2] + 0.2, 1), area[3]
    if chance.maybe(placement.headed):
        lines = headed(chance, heading(chance, country, "sender"), lines)
    size = destination_size * chance.uniform(0.5, placement.largest)
    left, top, right, bottom = area
    area = left + 0.02, top + 0.03, right - 0.02, bottom - 0.02
    share_boxed = 0.4 if country.code in ("CN", "JP", "RU") else 0.08 * pen.is_hand
    if country.boxes and len(lines) > 2 and chance.maybe(share_boxed):
        boxes = Boxes(scribe)
        room = (area[2] - area[0]) * page.width
        height = min(size * chance.uniform(1.2, 2), room / boxes.width)
        indent = chance.choice([0, room - height * boxes.width])
        at = area[0] * page.width + indent, area[3] * page.height - height
        boxes.put(page, *at, height, code if chance.maybe(0.8) else None, pen)
        lines = without_code(lines)
        area = *area[:3], area[3] - min(1.3 * height / page.height, 0.12)
    block = scribe.block(lines, code, pen)
    if not pen.is_hand and chance.maybe(SHARE_OF_LETTERHEADS):
        name = scribe.block([words(chance, 1, 2).upper()], None, pen)
        block = block.beneath(name, chance.uniform(1.3, 2.2))
    x, y, size = block.fitted(page, area, size)
    if left == top == 0 and chance.maybe(0.6):
        x, y = min(x, 0.06 * page.width), min(y, 0.08 * page.height)
    if chance.maybe(0.03):
        size = min(size, 0.1 * page.width / block.height, 0.8 * page.height / block.width)
        block.put(page, 0.02 * page.width, 0.9 * page.height, size, angle=-math.pi / 2)
    else:
        block.put(page, x, y, size)


def _window(
    scribe: Scribe,
    page: Page,
    block: Block,
    x: float,
    y: float,
    size: float,
    code: str | None,
    origin: str,
) -> None:
    """A window or a sticker, with what mailing software prints around the address."""
    chance, country = scribe.chance, scribe.country
    margins = [size * chance.uniform(*span) for span in ((0.6, 3), (1, 4), (1, 8), (0.6, 3))]
    left, top = x - margins[0], y - margins[1]
    extent = (
        size * block.width + margins[0] + margins[2],
        size * block.height + margins[1] + margins[3],
    )
    page.cover(left, top, *extent, vary(chance, grey(chance.uniform(205, 252)), 4))
    if chance.maybe(0.7):
        page.frame(left, top, *extent, grey(chance.uniform(70, 210)), size / chance.uniform(5, 15))
    above = chance.pick({"nothing": 4, "sender": 2.5, "reference": 2, "bars": 1.5, "presort": 0.6})
    if above == "bars":
        level = y - 1.3 * size if chance.maybe(0.5) else y + size * (block.height + 0.2)
        ornaments.barcode(page, x, level, size * chance.uniform(14, 22), 0.9 * size)
    elif above != "nothing":
        sender = address(chance, country, extras=False)[-3:]
        title = heading(chance, country, "sender") if chance.maybe(0.2) else ""
        text, named = {
            "sender": (led_in(title, " - ".join(sender)).strip(), origin),
            "reference": (f"{reference(chance, country)}  {chance.digits(3)}", None),
            "presort": (f"{word(chance).upper()} 5-DIGIT {CODE}", code),
        }[above]
        small = scribe.block([text], named, scribe.pen(by_hand=False))
        small_size = size * chance.uniform(0.5, 0.75 if above == "sender" else 0.95)
        codes = small.put(page, x, y - small_size * chance.uniform(1.8, 3.2), small_size)
        page.repeats += codes * (named == code)
    if chance.maybe(0.2):
        ornaments.matrix_code(page, x + size * (block.width + 1), y, size * chance.uniform(3, 5))
