"""Lays out pieces where most of the print is no address: cartons, catalogues and open letters."""

import textwrap

from zipsort.postal.country import Area
from zipsort_train.generator import ornaments
from zipsort_train.generator.addresses import address, random_code, run_on
from zipsort_train.generator.envelope import MIN_DIGIT_PX
from zipsort_train.generator.materials import any_colour, grey, paper_colour, vary
from zipsort_train.generator.numerals import numbered, phone, reference
from zipsort_train.generator.page import Colour, Page
from zipsort_train.generator.pens import Pen
from zipsort_train.generator.scribe import Scribe
from zipsort_train.generator.titles import field_title, headed, heading
from zipsort_train.generator.words import words

SHARE_OF_OPEN_LETTERS, SHARE_ON_STICKERS = 0.45, 0.75
SHARE_UNFOLDED, SHARE_OF_BILLS = 0.4, 0.6  # of open letters
# An empty form stands for words, and @ for as many digits as a code has.
_COLUMNS = ["", "", "", "#", "##/##/20##", "A-@", "@", "AAA @", "AA@##"]
_AMOUNTS = ["###.##", "####.##", "###,##", "#,###.##"]
_CARDBOARD: Colour = (95, 145, 190)
_ANYWHERE: Area = (0.03, 0.03, 0.97, 0.97)
_LEFT, _RIGHT = (0.08, 0.5), (0.52, 0.95)


def printed_matter(scribe: Scribe, long_side: float, code: str | None, pen: Pen) -> Page:
    chance = scribe.chance
    if not pen.is_hand and chance.maybe(SHARE_OF_OPEN_LETTERS):
        return _open_letter(scribe, long_side, code, pen)
    short_side = long_side / chance.uniform(1.2, 2)
    width, height = (short_side, long_side) if chance.maybe(0.25) else (long_side, short_side)
    coloured = any_colour(chance)
    ground = chance.pick({vary(chance, _CARDBOARD, 8): 2, paper_colour(chance): 2, coloured: 1})
    page = Page(chance, width, height, ground)
    size = max(long_side * chance.scale(0.01, 0.03 if pen.is_hand else 0.02), MIN_DIGIT_PX)
    for _ in range(chance.randint(1, 6)):
        _advertise(scribe, page, size)
    if chance.maybe(0.3):
        spot = chance.uniform(0, 0.8) * page.width, chance.uniform(0, 0.85) * page.height
        ornaments.barcode(page, *spot, 14 * size, 5 * size)
    has_sender = chance.maybe(0.35 if code else 0.8)
    has_stickers = ground is coloured or chance.maybe(SHARE_ON_STICKERS / (1 + pen.is_hand))
    patch = vary(chance, grey(245), 4) if has_stickers else ground
    if has_sender:
        origin, small = random_code(chance, scribe.country), size * chance.uniform(0.55, 0.9)
        _address(scribe, page, origin, pen, (0.03, 0.03, 0.45, 0.25), small, patch)
    area = (0.15, 0.33, 0.95, 0.95) if has_sender or not has_stickers else (0.06, 0.12, 0.94, 0.95)
    page.codes += _address(scribe, page, code, pen, area, size, patch)
    return page


def _advertise(scribe: Scribe, page: Page, size: float) -> None:
    """A brand, a slogan, a paragraph, or what a carton says of its contents."""
    chance, country = scribe.chance, scribe.country
    lines, zoom = chance.choice(
        [
            ([words(chance, 1, 2).upper()], chance.scale(2, 6)),
            ([words(chance, 2, 4) for _ in range(chance.randint(1, 4))], chance.scale(1, 2.5)),
            (paragraph(scribe, chance.randint(25, 50)), chance.scale(0.7, 1.4)),
            ([_entry(scribe) for _ in range(chance.randint(1, 4))], chance.scale(0.8, 1.8)),
            ([words(chance, 2, 3), phone(chance, country)], chance.scale(0.8, 2)),
        ]
    )
    block = scribe.block(lines, None, scribe.pen(by_hand=False))
    block.put(page, *block.fitted(page, _ANYWHERE, zoom * size))


def _address(
    scribe: Scribe, page: Page, code: str | None, pen: Pen, area: Area, size: float, patch: Colour
) -> list[list[int]]:
    """On a patch that hides whatever is printed there."""
    chance, lines = scribe.chance, address(scribe.chance, scribe.country)
    block = scribe.block(lines, code, pen)
    x, y, size = block.fitted(page, area, size)
    left, top, right, bottom = (size * chance.uniform(0.8, most) for most in (3, 3, 8, 4))
    extent = left + size * block.width + right, top + size * block.height + bottom
    page.cover(x - left, y - top, *extent, patch)
    return block.put(page, x, y, size, angle=chance.gauss(0, 0.015))


def _open_letter(scribe: Scribe, width: float, code: str | None, pen: Pen) -> Page:
    """Whole or folded: a letterhead, the address, references, and prose or a bill's table."""
    chance, country = scribe.chance, scribe.country
    height = width * chance.uniform(0.5, 0.8)
    if chance.maybe(SHARE_UNFOLDED):
        width, height = 0.75 * width, 1.05 * width
    page = Page(chance, width, height, vary(chance, grey(245), 4))
    size = max(width * chance.scale(0.011, 0.016), MIN_DIGIT_PX)

    def put(
        lines: list[str], named: str | None, across: tuple[float, float], y: float, zoom: float
    ) -> tuple[list[list[int]], float]:
        block = scribe.block(lines, named, pen)
        fitted = min(zoom * size, (across[1] - across[0]) * width / block.width)
        return block.put(page, across[0] * width, y, fitted), y + fitted * block.height

    sender = address(chance, country)
    if chance.maybe(0.3):
        sender = [words(chance, 1, 2).upper(), ", ".join(sender[1:])]
    own, other = chance.pick({(_LEFT, _RIGHT): 2, (_RIGHT, _LEFT): 1})
    across, top = chance.pick({other: 2, own: 1}), size * chance.uniform(1, 5)
    if chance.maybe(0.5):
        side = chance.choice([across, _LEFT])
        _, below = put([words(chance, 1, 3)], None, side, top, chance.uniform(1.4, 2.6))
        top = below + size / 2 if side == across else top
    origin = random_code(chance, country)
    _, y = put(sender, origin, across, top, chance.uniform(0.65, 1))
    y, lines = y + size * chance.uniform(2.5, 12), address(chance, country)
    if chance.maybe(0.2):
        _, y = put([run_on(chance, sender)], origin, own, y, chance.uniform(0.55, 0.7))
        y += size * chance.uniform(0.3, 1.2)
    if chance.maybe(0.6):
        put([_entry(scribe) for _ in range(chance.randint(1, 4))], None, other, y, 0.85)
    if chance.maybe(0.1):
        lines = headed(chance, heading(chance, scribe.country, "destination"), lines)
    codes, y = put(lines, code, own, y, 1)
    page.codes += codes
    y += size * chance.uniform(2, 10)
    if chance.maybe(0.5):
        _, y = put([words(chance, 1, 3)], None, _LEFT, y, chance.uniform(1, 1.8))
    if chance.maybe(SHARE_OF_BILLS):
        _table(scribe, page, pen, y + 2 * size, size * chance.uniform(0.75, 1.05))
        return page
    while y < page.height:
        _, y = put(paragraph(scribe, 70), None, (_LEFT[0], _RIGHT[1]), y + size, 1)
    return page


def _table(scribe: Scribe, page: Page, pen: Pen, top: float, size: float) -> None:
    """Columns of goods, dates, article numbers and amounts, many of them as long as a code."""
    chance, digits = scribe.chance, "#" * scribe.country.digits
    forms = [*chance.choices(_COLUMNS, k=chance.randint(1, 3)), chance.choice(_AMOUNTS)]
    pitch, is_ruled = size * chance.uniform(2, 4), chance.maybe(0.5)
    left, right = _LEFT[0] * page.width, _RIGHT[1] * page.width
    for row in range(min(int((page.height - top) / pitch), chance.randint(3, 16))):
        y = top + row * pitch
        for column, form in enumerate(forms):
            number = numbered(chance, form.replace("@", digits)[chance.maybe(0.2) :])
            text = number if row and form else words(chance, 1, 2)
            x = left + column * 0.85 * (right - left) / (len(forms) - 1)
            scribe.block([text], None, pen).put(page, x, y, size)
        if is_ruled:
            page.rule([(left, y + 1.7 * size), (right, y + 1.7 * size)], grey(120), 1)


def paragraph(scribe: Scribe, letters_a_line: int) -> list[str]:
    return textwrap.wrap(words(scribe.chance, 6, 35), letters_a_line)


def _entry(scribe: Scribe) -> str:
    return f"{field_title(scribe.chance)} {reference(scribe.chance, scribe.country)}"
