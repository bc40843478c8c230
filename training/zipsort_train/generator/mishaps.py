"""What befalls a word or number by accident. What is left of a digit may look like another."""

import cmath
import math
from collections.abc import Callable

import cv2
import numpy as np

from zipsort.arrays import Array
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.materials import any_colour, grey, ink_colour, paper_colour, vary
from zipsort_train.generator.page import Colour, Page
from zipsort_train.generator.passages import Passage, some_passages

# In heights. An edge that stops just short teaches that its line is no sliver of a digit.
HIDDEN_OF_AN_END, HIDDEN_OF_THE_HEIGHT = (-0.12, 0.6), (0.0, 0.5)
SHARE_WITH_AN_EDGE_LINE = 0.55
LEAST_SHARE_IN_VIEW = 0.1  # of a character; with less, it counts as gone
_OUTWARDS: dict[complex, float] = {-1: 3, 1: 3, 1j: 2.5, -1j: 1.5}


def befall(page: Page, chance: Chance, share_of_codes: float, share_of_words: float) -> None:
    """A character that still shows keeps all its pixels, so networks learn its whole extent."""
    for passage in some_passages(page, chance, share_of_codes, share_of_words):
        chance.pick(_MISHAPS)(passage, chance)


def _cover(passage: Passage, chance: Chance) -> None:
    """Hide one side, as a sticker does, or a window in which the letter has slipped."""
    outwards, half = chance.pick(_OUTWARDS), passage.length / 2
    if outwards.imag:
        out, along = 0.5 - chance.uniform(*HIDDEN_OF_THE_HEIGHT), half
    else:
        out, along = half - chance.uniform(*HIDDEN_OF_AN_END), 0.5
    start, end = (1j * way * (along + chance.scale(0.4, 10)) for way in (-1, 1))
    depth, askew = chance.scale(0.7, 6), cmath.rect(1, chance.gauss(0, 0.02))
    corners = half + outwards * (out + askew * np.array([start, end, end + depth, start + depth]))
    alike = vary(chance, _paper_of(passage.page), chance.choice([0, 6]))
    _hide(passage, corners, chance.pick({alike: 6, paper_colour(chance): 3, any_colour(chance): 1}))
    if chance.maybe(SHARE_WITH_AN_EDGE_LINE):
        passage.draw(corners[:2], grey(chance.uniform(60, 215)), chance.scale(0.04, 0.14))


def _bald_spot(passage: Passage, chance: Chance) -> None:
    """Where the paper is torn, the ink has not taken, or a lamp glints."""
    colour = chance.pick({_paper_of(passage.page): 2, grey(255): 1})
    _hide(passage, _patch(passage, chance, chance.scale(0.15, 0.6)), colour)


def _blot(passage: Passage, chance: Chance) -> None:
    colour = ink_colour(chance, passage.page.tokens[passage.tokens[0]].by_hand)
    _hide(passage, _patch(passage, chance, chance.scale(0.13, 0.35)), colour)


def _correction(passage: Passage, chance: Chance) -> None:
    """One character is written over a fainter one."""
    page = passage.page
    wrong, right = (page.owners == token for token in chance.choices(passage.tokens, k=2))
    (left, top, width, height), (x, y, room, rise) = (
        cv2.boundingRect(each.view(np.uint8)) for each in (wrong, right)
    )
    if width and room:
        area = np.s_[top : top + height, left : left + width]
        darkness = 255 - cv2.cvtColor(page.image[area], cv2.COLOR_BGR2GRAY)
        ink = (darkness - darkness.min()) * wrong[area]
        at = x + (room - width) / 2, y + (rise - height) / 2
        page.stain(ink, *at, grey(chance.uniform(40, 150)))


def _cancellation(passage: Passage, chance: Chance) -> None:
    """The waves of a postmark, or its ring."""
    pen = vary(chance, grey(chance.uniform(30, 150)), 20), chance.scale(0.04, 0.1)
    middle = chance.uniform(0, passage.length) + 1j * chance.uniform(-0.5, 0.5)
    if chance.maybe(0.35):
        radius, turn = chance.uniform(2, 5), np.linspace(0, math.tau, 60)
        passage.draw(middle + radius * (np.exp(1j * turn) - np.exp(1j * chance.choice(turn))), *pen)
        return
    along, pitch = np.linspace(-chance.scale(1, 8), chance.scale(1, 8), 80), chance.scale(0.5, 1.3)
    swing = chance.uniform(0.2, 0.6) * np.sin(along * chance.scale(0.6, 1.8) + chance.uniform(0, 7))
    for row in range(-chance.randint(0, 3), chance.randint(1, 3)):
        passage.draw(middle + along + 1j * (swing + row * pitch), *pen)


def _stray_marks(passage: Passage, chance: Chance) -> None:
    """Dots and dashes above and beneath, where a pen came down by mistake."""
    pen = ink_colour(chance, by_hand=True), chance.scale(0.07, 0.2)
    for _ in range(chance.randint(1, 5)):
        level = chance.choice([-1, 1]) * chance.uniform(0.5, 0.95)
        length = chance.scale(0.02, 0.55)
        dash = np.array([0, cmath.rect(length, chance.gauss(0, 0.2))])
        passage.draw(complex(chance.uniform(0, passage.length), level) + dash, *pen)


def _patch(passage: Passage, chance: Chance, radius: float) -> Array:
    """The outline of an uneven oval somewhere on the passage."""
    turn = np.linspace(0, math.tau, 12, endpoint=False)
    oval = (np.cos(turn) + 1j * chance.scale(0.5, 1) * np.sin(turn)) * np.exp(
        1j * chance.choice(turn)
    )
    middle = chance.uniform(0, passage.length) + 1j * chance.uniform(-0.45, 0.45)
    outline: Array = middle + radius * oval * chance.arrays.uniform(0.85, 1.15, len(turn))
    return outline


def _paper_of(page: Page) -> Colour:
    blue, green, red = np.median(page.image[::4, ::4], axis=(0, 1))
    return blue, green, red


def _hide(passage: Passage, outline: Array, colour: Colour) -> None:
    page, corners = passage.page, [np.rint(passage.on_page(outline)).astype(np.int32)]
    cv2.fillPoly(page.image, corners, colour, cv2.LINE_AA)
    is_hidden = cv2.fillPoly(np.zeros_like(page.barred), corners, 1) > 0
    hidden, whole = (
        np.bincount(owners, minlength=len(page.tokens))
        for owners in (page.owners[is_hidden], page.owners.ravel())
    )
    is_gone = hidden > (1 - LEAST_SHARE_IN_VIEW) * whole
    page.owners[is_gone[page.owners]], page.barred[is_hidden] = 0, 0


_MISHAPS: dict[Callable[[Passage, Chance], None], float] = {
    _cover: 4,
    _bald_spot: 2,
    _blot: 1,
    _correction: 1,
    _cancellation: 2,
    _stray_marks: 4,
}
