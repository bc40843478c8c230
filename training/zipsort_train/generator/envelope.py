"""Lays out envelopes and postcards."""

import math

from zipsort.postal.country import Area
from zipsort_train.generator import ornaments
from zipsort_train.generator.addresses import CODE, address, numbered, random_code, reference
from zipsort_train.generator.materials import (
    BLACK,
    any_colour,
    grey,
    ink_colour,
    paper_colour,
    pattern,
    vary,
)
from zipsort_train.generator.page import Page
from zipsort_train.generator.pens import Pen
from zipsort_train.generator.scribe import Block, Boxes, Scribe
from zipsort_train.generator.titles import headed, heading
from zipsort_train.generator.words import words

MIN_DIGIT_PX = 13.0
_TOP_LEFT: Area = (0.0, 0.0, 0.45, 0.3)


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
    _franking(scribe, page, upright)
    has_boxes = boxed or (country.boxes is not None and pen.is_hand and chance.maybe(0.1))
    window = not pen.is_hand and not has_boxes and chance.maybe(0.5)
    is_trial = boxed and code is not None and chance.maybe(0.25)
    if not is_trial and chance.maybe(0.6 if code else 0.9):
        _sender(scribe, page, size, pen)
    lines = address(chance, country)
    if boxed and chance.maybe(0.75):
        lines = [line for line in lines if CODE not in line]
        # People who try a sorter out often fill in the boxes and little else.
        lines = lines[: chance.randint(0, 1)] if is_trial else lines
    if lines and chance.maybe(0.15):
        lines = headed(chance, heading(chance, "destination"), lines)
    block = scribe.block(lines or [""], code, pen)
    area = _address_area(scribe, page, has_boxes)
    if has_boxes:
        area = _boxes(scribe, page, area, size, code if boxed else None, pen)
    x, y, size = _fit(page, block, area, size)
    if window:
        _window(scribe, page, block, x, y, size)
    elif pen.is_hand and chance.maybe(0.15):
        colour = vary(chance, grey(chance.uniform(40, 190)), 15)
        for base in {run.y for run in block.runs}:
            level = y + size * (base + chance.uniform(-0.08, 0.3))
            page.rule([(x - size, level), (x + size * (block.width + 2), level)], colour, size / 18)
    tilt = chance.gauss(0, 0.035 if pen.is_hand else 0.006)
    block.put(page, x, y, size, angle=tilt, counts=country.digits)
    if chance.maybe(0.06):
        spot = chance.uniform(0, page.width), chance.uniform(0, page.height)
        ornaments.scribble(page, *spot, 2 * size, ink_colour(chance, by_hand=True))
    return page


def _address_area(scribe: Scribe, page: Page, has_boxes: bool) -> Area:
    country, chance = scribe.country, scribe.chance
    if country.line == "first":
        return (0.08, 0.3, 0.9, 0.7) if has_boxes else (0.08, 0.1, 0.88, 0.68)
    if country.sender[1] > 0.5:
        return chance.pick({(0.36, 0.28, 0.98, 0.95): 3, (0.25, 0.3, 0.9, 0.7): 1})
    return chance.pick(
        {(0.3, 0.36, 0.97, 0.93): 6, (0.2, 0.33, 0.85, 0.78): 4, (0.06, 0.4, 0.6, 0.92): 1.2}
    )


def _fit(page: Page, block: Block, area: Area, size: float) -> tuple[float, float, float]:
    """A place for the block inside the area, and the size at which it fits."""
    left, right = area[0] * page.width, area[2] * page.width
    top, bottom = area[1] * page.height, area[3] * page.height
    size = min(size, (right - left) / block.width, (bottom - top) / block.height)
    x = page.chance.uniform(left, right - block.width * size)
    return x, page.chance.uniform(top, bottom - block.height * size), size


def _boxes(scribe: Scribe, page: Page, area: Area, size: float, code: str | None, pen: Pen) -> Area:
    """Draw the destination's boxes, and return the room that is left for the address."""
    chance, boxes = scribe.chance, Boxes(scribe)
    left, top, right, bottom = scribe.country.boxes or (0.3, 0.7, 0.95, 0.95)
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


def _sender(scribe: Scribe, page: Page, destination_size: float, pen: Pen) -> None:
    chance, country = scribe.chance, scribe.country
    pen = pen if chance.maybe(0.6) else scribe.pen(by_hand=pen.is_hand and chance.maybe(0.3))
    lines, code = address(chance, country, extras=chance.maybe(0.3)), random_code(chance, country)
    if chance.maybe(0.25):
        lines = headed(chance, heading(chance, "sender"), lines)
    size = destination_size * chance.uniform(0.5, 1.0)
    area = _TOP_LEFT if country.code == "IN" and chance.maybe(0.5) else country.sender
    left, top, right, bottom = area
    area = left + 0.02, top + 0.03, right - 0.02, bottom - 0.02
    if country.code in ("CN", "JP", "RU") and chance.maybe(0.4):
        boxes = Boxes(scribe)
        height = min(1.3 * size, (area[2] - area[0]) * page.width / boxes.width)
        at = area[0] * page.width, area[3] * page.height - height
        boxes.put(page, *at, height, code if chance.maybe(0.8) else None, pen)
        lines = [line for line in lines if CODE not in line]
        area = *area[:3], area[3] - min(1.3 * height / page.height, 0.12)
    elif chance.maybe(0.12):
        lines = [chance.choice([", ", " - "]).join(lines[-3:])]
        area = *area[:2], min(area[2] + 0.2, 0.98), area[3]
    block = scribe.block(lines, code, pen)
    x, y, size = _fit(page, block, area, size)
    if top == 0 and chance.maybe(0.6):
        x, y = min(x, 0.06 * page.width), min(y, 0.08 * page.height)
    if chance.maybe(0.03):
        size = min(size, 0.1 * page.width / block.height, 0.8 * page.height / block.width)
        block.put(page, 0.02 * page.width, 0.9 * page.height, size, angle=-math.pi / 2)
    else:
        block.put(page, x, y, size)


def _window(scribe: Scribe, page: Page, block: Block, x: float, y: float, size: float) -> None:
    """A window or a sticker, with what mailing software prints around the address."""
    chance = scribe.chance
    margins = [size * chance.uniform(*span) for span in ((0.6, 3), (1, 4), (1, 8), (0.6, 3))]
    left, top = x - margins[0], y - margins[1]
    extent = (
        size * block.width + margins[0] + margins[2],
        size * block.height + margins[1] + margins[3],
    )
    page.cover(left, top, *extent, vary(chance, grey(chance.uniform(205, 252)), 4))
    if chance.maybe(0.7):
        page.frame(left, top, *extent, grey(chance.uniform(70, 210)), size / chance.uniform(5, 15))
    above = chance.pick({"nothing": 4, "sender": 2.5, "reference": 2, "bars": 1.5})
    if above == "bars":
        level = y - 1.3 * size if chance.maybe(0.5) else y + size * (block.height + 0.2)
        ornaments.barcode(page, x, level, size * chance.uniform(14, 22), 0.9 * size)
    elif above != "nothing":
        sender = " - ".join(address(chance, scribe.country, extras=False)[-3:])
        text = sender if above == "sender" else reference(chance, scribe.country)
        small = scribe.block([text], random_code(chance, scribe.country), scribe.pen(by_hand=False))
        small_size = size * chance.uniform(0.5, 0.75)
        small.put(page, x, y - small_size * chance.uniform(1.8, 3.2), small_size)
    if chance.maybe(0.2):
        ornaments.matrix_code(page, x + size * (block.width + 1), y, size * chance.uniform(3, 5))


def _franking(scribe: Scribe, page: Page, upright: bool) -> None:
    chance, country = scribe.chance, scribe.country
    unit, printer = min(page.width, page.height), scribe.pen(by_hand=False)
    right = 0.3 * page.width if upright else page.width
    office = country.display(random_code(chance, country))
    if chance.maybe(0.6):
        ornaments.stamp(
            page, scribe.split, right - 0.26 * unit, 0.04 * unit, unit * chance.uniform(0.14, 0.22)
        )
    if chance.maybe(0.45):
        centre = right - unit * chance.uniform(0.2, 0.55), unit * chance.uniform(0.12, 0.22)
        ornaments.postmark(page, scribe.split, *centre, unit * chance.uniform(0.08, 0.14), office)
    elif chance.maybe(0.5) and not upright:
        lines = [
            words(chance, 1, 2).upper(),
            numbered(chance, "##.##.##  #.##"),
            reference(chance, country),
        ]
        lines.insert(
            chance.randint(0, 3), chance.choice([office, f"{words(chance, 1, 1)} {office}"])
        )
        meter = scribe.block(lines[: chance.randint(2, 4)], None, printer)
        meter.put(
            page, *_fit(page, meter, (0.52, 0.03, 0.9, 0.26), unit * chance.uniform(0.018, 0.035))
        )
    if chance.maybe(0.2) and country.sender[1] < 0.5:
        advert = scribe.block(
            [words(chance, 1, 3) for _ in range(chance.randint(1, 3))], None, printer
        )
        advert.put(
            page, *_fit(page, advert, (0.02, 0.45, 0.22, 0.7), unit * chance.scale(0.02, 0.06))
        )
        ornaments.picture(page, 0.03 * page.width, 0.72 * page.height, 0.14 * unit, 0.1 * unit)
    if chance.maybe(0.2):
        colour = chance.pick({(130, 170, 250): 2, BLACK: 1, any_colour(chance): 0.3})
        ornaments.barcode(
            page,
            0.45 * page.width,
            page.height - 0.05 * unit,
            0.5 * page.width,
            0.03 * unit,
            colour,
        )
    if chance.maybe(0.08):
        note = scribe.block([reference(chance, country)], None, printer)
        note.put(page, *_fit(page, note, (0.02, 0.92, 0.4, 0.99), 0.02 * unit))
