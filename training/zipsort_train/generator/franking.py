"""What the post and the mailer put on an envelope besides its addresses."""

from zipsort.postal.country import Area
from zipsort_train.generator import ornaments
from zipsort_train.generator.addresses import random_code
from zipsort_train.generator.materials import BLACK, any_colour, grey
from zipsort_train.generator.numerals import numbered, reference
from zipsort_train.generator.page import Page
from zipsort_train.generator.scribe import Scribe
from zipsort_train.generator.words import words

SHARE_TRACKED, SHARE_WITH_A_NOTICE = 0.06, 0.05


def franking(scribe: Scribe, page: Page, upright: bool, sender: Area, origin: str) -> None:
    """Postmarks and meters often bear the sender's own code, ``origin``."""
    chance, country = scribe.chance, scribe.country
    unit, printer = min(page.width, page.height), scribe.pen(by_hand=False)
    is_at_left = upright or (sender[0] > 0.5 and sender[1] < 0.5)
    right = 0.3 * page.width if is_at_left else page.width
    office = country.display(origin if chance.maybe(0.5) else random_code(chance, country))
    if chance.maybe(0.6):
        ornaments.stamp(
            page, scribe.split, right - 0.26 * unit, 0.04 * unit, unit * chance.uniform(0.14, 0.22)
        )
    if chance.maybe(0.45):
        centre = right - unit * chance.uniform(0.2, 0.55), unit * chance.uniform(0.12, 0.22)
        ornaments.postmark(page, scribe.split, *centre, unit * chance.uniform(0.08, 0.14), office)
    elif chance.maybe(0.5) and not is_at_left:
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
            page, *meter.fitted(page, (0.52, 0.03, 0.9, 0.26), unit * chance.uniform(0.018, 0.035))
        )
    if chance.maybe(0.2) and sender[1] < 0.5:
        advert = scribe.block(
            [words(chance, 1, 3) for _ in range(chance.randint(1, 3))], None, printer
        )
        advert.put(
            page, *advert.fitted(page, (0.02, 0.45, 0.22, 0.7), unit * chance.scale(0.02, 0.06))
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
    if chance.maybe(SHARE_TRACKED):
        _tracking_sticker(scribe, page, unit * chance.uniform(0.018, 0.03))
    if chance.maybe(SHARE_WITH_A_NOTICE):
        notice = scribe.block([words(chance, 2, 4).upper()], None, printer)
        size = unit * chance.scale(0.02, 0.055)
        notice.put(page, *notice.fitted(page, (0.03, 0.24, 0.9, 0.36), size))
    if chance.maybe(0.08):
        note = scribe.block([reference(chance, country)], None, printer)
        note.put(page, *note.fitted(page, (0.02, 0.92, 0.4, 0.99), 0.02 * unit))


def _tracking_sticker(scribe: Scribe, page: Page, size: float) -> None:
    """That of registered mail. Its bar code makes the piece look like a label."""
    chance, printer = scribe.chance, scribe.pen(by_hand=False)
    x, y = page.width * chance.uniform(0.35, 0.55), page.height * chance.uniform(0.02, 0.06)
    page.cover(x - size, y, 18 * size, 8 * size, grey(245))
    scribe.block([words(chance, 1, 1).upper()], None, printer).put(page, x, y + size / 3, size)
    ornaments.barcode(page, x, y + 2 * size, 16 * size, 3.8 * size)
    number = scribe.block([numbered(chance, "AA#########AA")], None, printer)
    number.put(page, x + size, y + 6 * size, size)
