"""What stands on mail besides addresses: stamps, postmarks, bar codes and scribbles."""

import cv2
import numpy as np

from zipsort_train.generator.chance import Chance, Split
from zipsort_train.generator.materials import BLACK, any_colour, grey, vary
from zipsort_train.generator.numerals import numbered
from zipsort_train.generator.page import Colour, Page
from zipsort_train.generator.pens import DIGIT_PX, Type
from zipsort_train.generator.strokes import curve_through
from zipsort_train.generator.words import word


def picture(page: Page, x: float, y: float, width: float, height: float) -> None:
    """A logo or an engraving: shapes with no meaning."""
    chance, shape = page.chance, (int(height) + 2, int(width) + 2)
    for _ in range(2):
        relief = chance.clouds(shape, max(min(shape) / chance.scale(2, 14), 2))
        ink = np.abs(relief) < 0.15 if chance.maybe(0.5) else relief > chance.uniform(0, 0.8)
        page.stain(cv2.blur(255 * ink.view(np.uint8), (2, 2)), x, y, any_colour(chance))


def stamp(page: Page, split: Split, x: float, y: float, height: float) -> None:
    chance = page.chance
    width = height * chance.uniform(0.75, 1.3)
    page.cover(x, y, width, height, vary(chance, grey(chance.uniform(120, 240)), 30))
    picture(page, x + 0.08 * width, y + 0.08 * height, 0.84 * width, 0.7 * height)
    value = Type(chance, split).write(numbered(chance, chance.choice(["##", "#.##", "AAA ##"])))
    page.write(value, x + 0.1 * width, y + 0.94 * height, 0.13 * height, any_colour(chance))


def postmark(page: Page, split: Split, x: float, y: float, radius: float, code: str) -> None:
    """A round date stamp around (x, y), with the posting office's code, and its waves."""
    chance, pen = page.chance, Type(page.chance, split)
    colour, tilt = vary(chance, grey(chance.uniform(30, 150)), 20), chance.gauss(0, 0.25)
    turn = np.linspace(0, 2 * np.pi, 40)
    for ring in (1, 0.93)[: chance.randint(1, 2)]:
        circle = np.column_stack([np.cos(turn), np.sin(turn)]) * ring * radius + (x, y)
        page.rule(circle, colour, radius / 30)
    for row, text in zip(
        (-0.35, 0.1, 0.55), (word(chance).upper(), numbered(chance, "##.##.##"), code), strict=True
    ):
        writing = pen.write(text)
        size = min(0.27 * radius, 1.4 * radius * DIGIT_PX / writing.advance)
        half = writing.advance * size / DIGIT_PX / 2
        page.write(
            writing,
            x - half - row * radius * tilt,
            y + row * radius - half * tilt,
            size,
            colour,
            tilt,
        )
    along = np.linspace(1.1, chance.uniform(2.5, 5), 30) * radius
    for row in np.linspace(-0.6, 0.6, chance.choice([0, 4, 6])):
        wave = y + radius * (row + 0.12 * np.sin(4 * along / radius))
        page.rule(np.column_stack([x + along, wave]), colour, radius / 25)


def barcode(
    page: Page, x: float, y: float, width: float, height: float, colour: Colour = BLACK
) -> None:
    """Bars; where they are very low, the four-state kind that sorting machines print."""
    chance = page.chance
    if width > 12 * height:
        bars = np.zeros((3, 2 * int(width / height * 2)), np.uint8)
        bars[:, ::2] = chance.arrays.random((3, bars.shape[1] // 2)) < [[0.5], [1], [0.5]]
    else:
        bars = (chance.arrays.random((1, chance.randint(60, 160))) < 0.5).view(np.uint8)
        cv2.rectangle(page.barred, (int(x), int(y), int(width), int(height)), 1, cv2.FILLED)
    _stain_modules(page, bars, x, y, width, height, colour)


def airmail_border(page: Page, chance: Chance) -> None:
    """Red and blue lozenges by turns, along the long edges or all four."""
    depth = min(page.width, page.height) * chance.uniform(0.018, 0.045)
    pitch, lean = depth * chance.uniform(2.5, 6), depth * chance.choice([0, 1, 1])
    length, inset = pitch * chance.uniform(0.45, 0.7), depth * chance.choice([0, 0, 0.6])
    lozenge = np.array([(lean, 0), (lean + length, 0), (length, depth), (0, depth)])
    colours = vary(chance, (50, 45, 205), 12), vary(chance, (160, 65, 30), 12)
    sides = [(page.width, page.height), (page.height, page.width)]
    for axis, (long, short) in enumerate(sides[: chance.randint(1, 2)]):
        for at, start in enumerate(np.arange(-pitch, long, pitch)):
            for level in (inset, short - depth - inset):
                corners = np.roll(np.add(lozenge, (start, level)), axis, axis=1).astype(np.int32)
                cv2.fillPoly(page.image, [corners], colours[at % 2], cv2.LINE_AA)


def matrix_code(page: Page, x: float, y: float, side: float) -> None:
    modules = page.chance.arrays.random((page.chance.randint(14, 36),) * 2) < 0.5
    _stain_modules(page, modules.view(np.uint8), x, y, side, side, BLACK)


def scribble(page: Page, x: float, y: float, size: float, colour: Colour) -> None:
    knots = np.cumsum(page.chance.arrays.normal((0.3, 0), 0.6, (page.chance.randint(3, 12), 2)), 0)
    page.rule(curve_through(knots)[::7] * size + (x, y), colour, size / 14)


def _stain_modules(
    page: Page, modules: np.ndarray, x: float, y: float, width: float, height: float, colour: Colour
) -> None:
    size = max(int(width), 1), max(int(height), 1)
    page.stain(cv2.resize(255 * modules, size, interpolation=cv2.INTER_AREA), x, y, colour)
