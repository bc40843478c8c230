"""Sends an envelope on to a new address, by pen or by sticker."""

from zipsort_train.generator import ornaments
from zipsort_train.generator.addresses import CODE, address
from zipsort_train.generator.emphasis import strike_out
from zipsort_train.generator.materials import vary
from zipsort_train.generator.numerals import numbered
from zipsort_train.generator.page import Page
from zipsort_train.generator.pens import Pen
from zipsort_train.generator.scribe import Scribe
from zipsort_train.generator.words import words

SHARE_FORWARDED = 0.03
_YELLOW = 110, 225, 245


def is_forwarded(scribe: Scribe, code: str | None, pen: Pen) -> bool:
    is_customary = scribe.country.code == "US" and code is not None
    return is_customary and scribe.chance.maybe(SHARE_FORWARDED * (0.5 if pen.is_hand else 2))


def forward(scribe: Scribe, page: Page, code: str | None, size: float, least_size: float) -> None:
    """The post's yellow sticker names the new address, and leaves the old one as it is."""
    chance = scribe.chance
    notes = [numbered(chance, "### AAA # ###A### ##/##/##"), words(chance, 3, 5)]
    lines = [line.upper() for line in notes + address(chance, scribe.country, extras=False)]
    text = scribe.block(lines, code, scribe.pen(by_hand=False))
    size = max(min(size * chance.uniform(0.8, 1.1), page.height / 30), least_size)
    x, y, size = text.fitted(page, (0.42, 0.64, 0.97, 0.94), size)
    extent = size * (text.width + chance.uniform(2, 8)), size * (text.height + 3)
    page.cover(x - size, y - size / 2, *extent, vary(chance, _YELLOW, 10))
    page.codes += text.put(page, x, y, size)
    ornaments.barcode(page, x, y + size * (text.height + 0.8), 20 * size, size)


def redirect(scribe: Scribe, page: Page, old: list[int], code: str | None, size: float) -> None:
    """Strike the old code out, and write the new one's line beneath the address."""
    chance = scribe.chance
    strike_out(page, old)
    x, y = page.tokens[old[0]].middle[0], page.tokens[-1].middle[1]
    if code:
        lines = [line for line in address(chance, scribe.country) if CODE in line]
        note = scribe.block(chance.choice([lines, [CODE]]), code, scribe.pen(by_hand=True))
        at = x - size * chance.uniform(0, note.width), y + size * chance.uniform(1, 3)
        page.codes += note.put(
            page, *at, size * chance.uniform(1, 1.4), angle=chance.gauss(0, 0.04)
        )
