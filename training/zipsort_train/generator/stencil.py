"""The dotted stencil of a Russian index, and the digits that are ruled along it."""

from collections.abc import Sequence

import cv2
import numpy as np

from zipsort_train.generator.chance import Chance
from zipsort_train.generator.materials import BLACK, grey, vary
from zipsort_train.generator.page import Colour, Page
from zipsort_train.generator.pens import Hand

# Lengths are in heights of a cell, which is two squares, one on the other.
CELL = 0.5
SHARE_WITH_BARS, SHARE_WITH_A_START_MARK, SHARE_OF_COLOURED_DOTS = 0.7, 0.7, 0.25
SHARE_OF_SQUARING_HANDS = 0.15
# Along the sides and diagonals of the squares, written as in digit_shapes.toml.
_SHAPES = {
    "0": "0,0 / 50,0 / 50,100 / 0,100 / 0,0",
    "1": "0,50 / 50,0 / 50,100",
    "2": "0,0 / 50,0 / 50,50 / 0,100 / 50,100",
    "3": "0,0 / 50,0 / 0,50 / 50,50 / 0,100",
    "4": "0,0 / 0,50 / 50,50 | 50,0 / 50,100",
    "5": "50,0 / 0,0 / 0,50 / 50,50 / 50,100 / 0,100",
    "6": "50,0 / 0,50 / 0,100 / 50,100 / 50,50 / 0,50",
    "7": "0,0 / 50,0 / 0,50 / 0,100",
    "8": "0,0 / 50,0 / 50,100 / 0,100 / 0,0 | 0,50 / 50,50",
    "9": "50,50 / 0,50 / 0,0 / 50,0 / 50,50 / 0,100",
}
# Those who pay the sample no heed shun the diagonals, as a calculator does.
_SQUARED = {
    "2": "0,0 / 50,0 / 50,50 / 0,50 / 0,100 / 50,100",
    "3": "0,0 / 50,0 / 50,100 / 0,100 | 0,50 / 50,50",
    "6": "50,0 / 0,0 / 0,100 / 50,100 / 50,50 / 0,50",
    "7": "0,0 / 50,0 / 50,100",
    "9": "50,50 / 0,50 / 0,0 / 50,0 / 50,100 / 0,100",
}
_SIXTEENTHS = 4  # bits


def follow_stencil(hand: Hand) -> None:
    chance = hand.chance
    count = chance.randint(1, len(_SQUARED)) * chance.maybe(SHARE_OF_SQUARING_HANDS)
    hand.rule_digits(_SHAPES | dict(chance.sample(list(_SQUARED.items()), count)))


def draw_stencil(page: Page, x: float, y: float, size: float, lefts: Sequence[float]) -> None:
    """Cells that are ``size`` high, at ``lefts`` from the top left (x, y)."""
    _draw_dots(page, x, y, size, lefts)
    if page.chance.maybe(SHARE_WITH_BARS):
        _draw_bars(page, x, y, size, lefts)


def _draw_dots(page: Page, x: float, y: float, size: float, lefts: Sequence[float]) -> None:
    chance = page.chance
    steps = np.linspace(0, CELL, chance.randint(4, 9)).tolist()
    dots = [(side, step + half) for side in (0, CELL) for half in (0, CELL) for step in steps]
    dots += [(step, level) for level in (0, CELL, 1) for step in steps]
    dots += [(step, level - step) for level in (CELL, 1) for step in steps]
    radius, margin = size * chance.scale(0.008, 0.024), 0.1 * size
    ink = np.zeros((int(size + 2 * margin), int((lefts[-1] + CELL) * size + 2 * margin)), np.uint8)
    cover = 255 * (radius / (radius + 0.5)) ** 2  # Smoothing widens a dot by half a pixel.
    for left in lefts:
        for dot in size * np.add(dots, (left, 0)) + margin:
            *centre, reach = np.rint(np.append(dot, radius) * 2**_SIXTEENTHS).astype(int).tolist()
            cv2.circle(ink, centre, reach, cover, cv2.FILLED, cv2.LINE_AA, _SIXTEENTHS)
    page.stain(ink, x - margin, y - margin, _colour_of_dots(chance))


def _colour_of_dots(chance: Chance) -> Colour:
    if chance.maybe(SHARE_OF_COLOURED_DOTS):
        return vary(chance, chance.choice([(170, 90, 40), (60, 55, 225)]), 15)
    return grey(chance.uniform(10, 160))


def _draw_bars(page: Page, x: float, y: float, size: float, lefts: Sequence[float]) -> None:
    """One over each cell. Two before the first tell a sorting machine where the index starts."""
    chance = page.chance
    thickness, start = chance.uniform(0.14, 0.22), 2 * lefts[0] - lefts[1]
    top = -thickness - chance.uniform(0.1, 0.24)
    bars = [(left, top, thickness) for left in lefts]
    if chance.maybe(SHARE_WITH_A_START_MARK):
        bars += [(start, top, thickness), (start, top + 1.5 * thickness, thickness / 2)]
    aside = chance.aside("bars")
    overhang = min(0.1, (lefts[1] - lefts[0] - CELL) / 2 - aside.uniform(0.05, 0.14))
    colour = aside.pick({BLACK: 3, _colour_of_dots(aside): 1})
    for left, level, height in bars:
        corner = x + (left - overhang) * size, y + level * size
        page.cover(*corner, (CELL + 2 * overhang) * size, height * size, colour)
