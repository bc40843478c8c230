"""Lays out what is less than a piece: an address block, a code, or a sheet of numbers."""

import math
import textwrap

from zipsort.postal.country import Country
from zipsort.stages.by_line.alphabet import MEANINGS
from zipsort_train.generator import ornaments
from zipsort_train.generator.addresses import (
    CODE,
    address,
    customs_of,
    random_code,
    run_on,
    spell_code,
    without_code,
)
from zipsort_train.generator.boxes import Boxes, boxed_address
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.envelope import MIN_DIGIT_PX
from zipsort_train.generator.materials import grey, ink_colour, paper_colour, pattern
from zipsort_train.generator.meanings import NATIVE_TITLES, latin_heading, native_title, near_miss
from zipsort_train.generator.numerals import numbered, phone, reference, slashed_number
from zipsort_train.generator.page import Page
from zipsort_train.generator.pens import DIGIT_PX, Facsimile, Hand, Pen, Writing
from zipsort_train.generator.scribe import Block, Scribe
from zipsort_train.generator.titles import any_title, code_title, field_title, headed, heading
from zipsort_train.generator.words import led_in, runs_leftwards, word, words

SHEET_ROWS = 5
SHARE_CROPPED_TO_THE_INK, SHARE_ON_WHOLE_SHEETS = 0.12, 0.33
SHARE_ATOP_A_PAGE = 0.4  # of those on whole sheets
SHARE_HEMMED_IN, SHARE_IN_ONE_LINE, SHARE_OF_OTHER_NUMBERS = 0.1, 0.1, 0.08
SHARE_OF_TITLED_ROWS, SHARE_OF_HEADED_ROWS, SHARE_OF_NEAR_MISSES = 0.5, 0.2, 0.35
_HEMS = {"S({0})": 3, "{1} ({0})": 3, "(S){0}": 1, "S{0}": 1.5, "{2}{0}": 1, "{1}/{0}": 1}
_HEMS |= {"{1}{0}": 0.5, "{0}{1}": 0.5, "S( {0} )": 0.5, "{2[0]}-{0}": 1.5}
_ENDINGS = {"": 6, ".": 2, ".-": 1.5, "._": 1, "-": 1, " _": 0.5, "=": 0.7, ",": 0.5}


def address_alone(scribe: Scribe, code: str | None, pen: Pen, boxed: bool = False) -> Page:
    """Cropped closely or on a larger sheet."""
    chance, lines = scribe.chance, address(scribe.chance, scribe.country)
    block = (boxed_address if boxed else _free_address)(scribe, lines, code, pen)
    size = chance.scale(MIN_DIGIT_PX + 1, 36)
    loose = chance.maybe(0.45)
    left, right = (size * chance.uniform(0.5, 6 if loose else 2.5) for _ in range(2))
    top, bottom = (size * chance.scale(0.6, 26 if loose else 2.5) for _ in range(2))
    if loose and (aside := chance.aside("sheet")).maybe(SHARE_ON_WHOLE_SHEETS):
        left, right, top, bottom = (size * aside.uniform(2, most) for most in (14, 22, 35, 45))
        if aside.maybe(SHARE_ATOP_A_PAGE):
            top, right = size * aside.uniform(2, 10), size * aside.uniform(4, 34)
            bottom = aside.uniform(1.2, 1.5) * (left + size * block.width + right) - top
    extent = left + size * block.width + right, top + size * block.height + bottom
    page = Page(chance, *extent, paper_colour(chance))
    if chance.maybe(0.15):
        pattern(page, size)
    if bottom > 6 * size and chance.maybe(0.3):
        # The edge of some other printed sheet shows beneath the note.
        stray = scribe.block([words(chance, 2, 4)], None, scribe.pen(by_hand=False))
        turned = chance.maybe(0.5)
        at = page.width * (0.8 if turned else 0.1), page.height - size * (0.3 if turned else 2)
        stray.put(
            page,
            *at,
            size * chance.uniform(0.7, 1.5),
            angle=math.pi * turned + chance.gauss(0, 0.1),
        )
    page.codes += block.put(page, left, top, size, angle=chance.gauss(0, 0.015))
    return page


def _free_address(scribe: Scribe, lines: list[str], code: str | None, pen: Pen) -> Block:
    """A block, a filled-in form or a run-on note."""
    chance, country, keys = scribe.chance, scribe.country, None
    if chance.maybe(0.15):
        keys = scribe.pen(by_hand=chance.maybe(0.3))
        lines = [*without_code(lines), words(chance, 1, 1)]
        lines = [f"{field_title(chance).upper()}\t{line}" for line in lines]
        if chance.maybe(0.3):
            # Such a form may name both parties, and then give one address.
            parties = heading(chance, country, "destination"), heading(chance, country, "sender")
            lines[:1] = [f"{party}\t{words(chance, 2, 2)}" for party in parties]
        lines.append(f"{code_title(chance, country).upper()}:\t{CODE}")
    elif chance.maybe(0.4 if country.code == "IN" else 0.12):
        text = run_on(chance, lines)
        lines = textwrap.wrap(text, chance.randint(22, 48), break_long_words=False)
    elif chance.maybe(SHARE_IN_ONE_LINE):
        lines = [run_on(chance, lines)]
    elif chance.maybe(0.08):
        lines = [line for line in lines if CODE in line]
    elif chance.maybe(0.15):
        lines = headed(chance, heading(chance, country, "destination"), lines)
    return scribe.block(lines, code, pen, keys)


def code_alone(scribe: Scribe, code: str | None, pen: Pen, boxed: bool) -> Page:
    """A code as cut from a form. Without one: empty boxes, a word or a number of another length."""
    chance = scribe.chance
    size = chance.scale(17, 50)
    if boxed:
        boxes, size = Boxes(scribe), 1.5 * size
        left, top = size * chance.uniform(0.15, 1), size * chance.uniform(0.15, 0.8)
        page = Page(chance, 2 * left + boxes.width * size, 2 * top + size, paper_colour(chance))
        if digits := boxes.put(page, left, top, size, code, pen):
            page.codes.append(digits)
        return page
    _space_out_or_crowd(pen)
    writing = pen.write(_number(scribe, code, pen.is_hand))
    left, right = (size * chance.scale(0.15, 1.5) for _ in range(2))
    top, bottom = (size * chance.scale(0.12, 0.9) for _ in range(2))
    if chance.aside().maybe(SHARE_CROPPED_TO_THE_INK):
        left, right, top, bottom = (margin / 5 for margin in (left, right, top, bottom))
    width = writing.advance * size / DIGIT_PX
    page = Page(chance, left + width + right, top + size + bottom, paper_colour(chance))
    if chance.maybe(0.5):
        pattern(page, size)
    if chance.maybe(0.2):
        _underline(page, top, size)
    tilt = chance.gauss(0, 0.12) * size / width
    digits = page.write(
        writing, left, top + size - tilt * width / 2, size, ink_colour(chance, pen.is_hand), tilt
    )
    if code:
        page.codes.append(digits[: len(code)])
    return page


def number_sheet(scribe: Scribe) -> Page:
    """Rows of numbers, each from another pen. It is no mail, but rich in digits to learn from."""
    chance, size = scribe.chance, scribe.chance.scale(11, 40)
    leading = size * chance.uniform(1.6, 3)
    pens = [scribe.pen(by_hand=chance.maybe(0.8)) for _ in range(SHEET_ROWS)]
    has_room = size > MIN_DIGIT_PX and leading > 2 * size
    rows = [None if has_room and chance.maybe(0.35) else _row(scribe, pen) for pen in pens]
    widths = [1.1 * row.advance / DIGIT_PX if row else 2.3 * scribe.country.digits for row in rows]
    page = Page(chance, (max(widths) + 2) * size, (len(rows) + 0.6) * leading, paper_colour(chance))
    if chance.maybe(0.4):
        pattern(page, size)
    for index, (row, pen) in enumerate(zip(rows, pens, strict=True)):
        base = (index + 0.8) * leading + size / 2
        if row is None:
            code = random_code(chance, scribe.country)[: chance.pick({None: 12, 3: 1, 0: 1})]
            Boxes(scribe).put(page, size, base - 1.3 * size, 1.6 * size, code, pen)
            continue
        colour, tilt = ink_colour(chance, pen.is_hand), chance.gauss(0, 0.008)
        page.write(row, size, base, size * chance.scale(0.85, 1.1), colour, tilt)
        if chance.maybe(0.25):
            _underline(page, base - size, size)
        if chance.maybe(0.08):
            stray = ink_colour(chance, by_hand=True)
            ornaments.scribble(page, chance.uniform(0, page.width), base, 1.5 * size, stray)
    return page


def _row(scribe: Scribe, pen: Pen) -> Writing:
    chance = scribe.chance
    if scribe.country.code in NATIVE_TITLES and chance.maybe(SHARE_OF_TITLED_ROWS):
        return _titled_row(scribe)
    if chance.maybe(SHARE_OF_HEADED_ROWS):
        title = latin_heading(chance, is_near_miss=chance.maybe(0.5))
        return pen.write(f"{title} {words(chance, 0, 2)}".strip())
    if (aside := chance.aside("other")).maybe(SHARE_OF_OTHER_NUMBERS):
        kinds = aside.choices([slashed_number, phone, reference], k=2)
        return pen.write("  ".join(kind(aside, scribe.country) for kind in kinds))
    _space_out_or_crowd(pen)
    first, second = (
        _hemmed_in(chance, scribe.country)
        if chance.maybe(SHARE_HEMMED_IN)
        else _number(scribe, random_code(chance, scribe.country), pen.is_hand)
        for _ in range(2)
    )
    between = chance.pick(
        {"  ": 4, " ": 2, f" {word(chance)[:3]} ": 1, f" {any_title(chance)} ": 1}
    )
    return pen.write(first + between + second)


def _titled_row(scribe: Scribe) -> Writing:
    """A native title or a word like one, and a code or a name. Most are printed."""
    chance, country = scribe.chance, scribe.country
    script, *_ = customs_of(country).scripts
    title = native_title(chance, country.code, chance.choice(MEANINGS))
    if chance.maybe(SHARE_OF_NEAR_MISSES):
        title = near_miss(chance, country.code, word(chance, script)[:3])
    code = spell_code(chance, country, random_code(chance, country))
    rest = chance.pick({code: 2, word(chance, script): 2, "": 1})
    # Farsi letters would join.
    between = " " if runs_leftwards(title) else chance.choice(["", " "])
    text = led_in(title, rest, between).strip()
    return scribe.pen(by_hand=chance.maybe(0.25)).write(text)


def _hemmed_in(chance: Chance, country: Country) -> str:
    """A code with brackets or letters tight against it, which may pass for further digits."""
    letters = numbered(chance, "AA")
    return chance.pick(_HEMS).format(random_code(chance, country), word(chance)[:5], letters)


def _space_out_or_crowd(pen: Pen) -> None:
    if isinstance(pen, Hand) and pen.chance.maybe(0.42):
        pen.hurry()
    elif isinstance(pen, Hand) and pen.chance.maybe(0.12):
        pen.gap = pen.chance.uniform(0.5, 1.3)
    elif isinstance(pen, Facsimile) and (aside := pen.chance.aside("crowded")).maybe(0.2):
        pen.gap = aside.uniform(-0.12, 0.05)


def _underline(page: Page, top: float, size: float) -> None:
    """A rule that mostly runs beneath the digits, and at times through them."""
    chance = page.chance
    level = top + size * chance.uniform(-0.2 if chance.maybe(0.25) else 0.85, 1.3)
    ends = [(0, level), (page.width, level + chance.gauss(0, 0.05) * size)]
    page.rule(ends, grey(chance.uniform(30, 170)), size / chance.uniform(12, 30))


def _number(scribe: Scribe, code: str | None, by_hand: bool) -> str:
    chance, country = scribe.chance, scribe.country
    if code is None and chance.maybe(0.25):
        return word(chance).upper() if chance.maybe(0.6) else word(chance)
    text = code or chance.digits(country.digits + chance.choice([-2, -1, -1, -1, 1, 1, 1, 2]))
    # In Farsi a stray dot would be a zero.
    if by_hand and country.model != "farsi" and chance.maybe(0.45):
        at = len(text) - 3 if chance.maybe(0.8) else chance.randrange(len(text))
        text = text[:at] + chance.pick({".": 8, ",": 1, " ": 1, "-": 0.5}) * (at > 0) + text[at:]
        return text + chance.pick(_ENDINGS)
    return spell_code(chance, country, code) if code else text
