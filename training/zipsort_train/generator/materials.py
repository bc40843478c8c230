"""Papers, their patterns, and inks."""

import cmath
import math

import cv2
import numpy as np

from zipsort.vision.sheet import paper_behind
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.page import Colour, Page

BLACK: Colour = (25, 25, 25)
SHARE_OF_MOTIFS, SHARE_OF_PLAIN_MOTIFS = 0.3, 0.4  # of patterns, and of those


def paper_colour(chance: Chance) -> Colour:
    white, cream, manila, brown = (245, 245, 245), (215, 235, 245), (130, 195, 230), (85, 135, 180)
    pastel = chance.uniform(170, 250), chance.uniform(180, 250), chance.uniform(170, 250)
    return vary(chance, chance.pick({white: 10, cream: 2, manila: 1.5, brown: 1.5, pastel: 1.5}), 5)


def ink_colour(chance: Chance, by_hand: bool) -> Colour:
    blue, navy, grey, red, green = (
        (170, 70, 45),
        (95, 40, 30),
        (115,) * 3,
        (55, 45, 185),
        (60, 110, 30),
    )
    weights = (6, 6, 3, 1.2, 0.6, 0.3) if by_hand else (14, 0.6, 1, 1.5, 0.2, 0.2)
    return vary(chance, chance.choices([BLACK, blue, navy, grey, red, green], weights)[0], 12)


def any_colour(chance: Chance) -> Colour:
    return chance.uniform(0, 230), chance.uniform(0, 230), chance.uniform(0, 230)


def grey(level: float) -> Colour:
    return level, level, level


def vary(chance: Chance, colour: Colour, spread: float) -> Colour:
    shift = chance.gauss(0, spread)
    blue, green, red = (min(max(c + shift + chance.gauss(0, spread / 2), 0), 255) for c in colour)
    return blue, green, red


def pattern(page: Page, size: float) -> None:
    """Print a security pattern, ruling, squares or fibres, scaled to digits ``size`` high."""
    chance = page.chance
    if (aside := chance.aside("motif")).maybe(SHARE_OF_MOTIFS):
        _motif(page, aside, size)
        return
    kind = chance.pick({"waves": 5, "dots": 2, "fibres": 2, "ruled": 1.5, "squared": 1.5})
    shape = page.height, page.width
    if kind == "fibres":
        ink = np.clip(
            110 + 90 * chance.clouds(shape, max(size * chance.scale(0.05, 0.3), 1.5)), 0, 255
        )
        page.stain(ink.astype(np.uint8), 0, 0, grey(chance.uniform(200, 240)))
        return
    if kind == "squared":
        _square(page, size)
        return
    ink = np.zeros(shape, np.uint8)
    pitch = max(
        size * (chance.uniform(1.2, 2.2) if kind == "ruled" else chance.scale(0.1, 0.45)), 3
    )
    if kind == "dots":
        dot, step = max(int(pitch / 2.2), 1), int(pitch)
        cell = np.pad(np.full((dot, dot), 255, np.uint8), (0, step - dot))
        ink = np.tile(cell, (shape[0] // step + 1, shape[1] // step + 1))[: shape[0], : shape[1]]
        ink = 255 - ink if chance.maybe(0.5) else ink
    else:
        x = np.arange(0, page.width + 8, 6.0)
        for _ in range(1 if kind == "ruled" else chance.randint(1, 2)):
            wave = np.sin(x / (size * chance.scale(0.2, 1.5)) + chance.uniform(0, 7))
            swing = size * chance.scale(0.03, 0.6) * wave + chance.gauss(0, 0.15) * (x % (9 * size))
            swing = swing * (kind == "waves")
            if kind == "waves" and chance.maybe(0.35):
                swing = swing + chance.uniform(-1.2, 1.2) * np.abs(x % (12 * size) - 6 * size)
            starts = np.arange(-swing.max(), page.height - swing.min(), pitch)
            starts += chance.uniform(0, pitch)
            paths = [(16 * np.column_stack([x, y + swing])).astype(np.int32) for y in starts]
            cv2.polylines(ink, paths, False, 255, max(int(size / 30), 1), cv2.LINE_AA, shift=4)
    page.stain(ink, 0, 0, vary(chance, grey(chance.uniform(150, 228)), 6))


def _motif(page: Page, chance: Chance, size: float) -> None:
    """Stripes, spots or rings about as large as the writing, as on stationery and gift wrap."""
    pitch, turn = size * chance.scale(0.5, 2), cmath.rect(1, chance.uniform(0, math.pi))
    rows, columns = np.ogrid[: page.height, : page.width]
    along, across = (
        np.abs(
            ((columns * way.real).astype("f") + (rows * way.imag).astype("f")) % pitch - pitch / 2
        )
        for way in (turn, 1j * turn)
    )
    kind, half = chance.choice(["stripes", "spots", "rings"]), size * chance.scale(0.02, 0.12)
    away = along if kind == "stripes" else np.hypot(along, across)
    away = np.abs(away - 0.45 * pitch) if kind == "rings" else away
    reach = {"stripes": half, "spots": half + 0.08 * pitch, "rings": half / 2}[kind]
    if chance.maybe(SHARE_OF_PLAIN_MOTIFS):
        # Rings that stand free look like zeros, and broad stripes like lines of text.
        away = np.abs(np.hypot(along, across) - pitch / 4) if kind == "rings" else away
        reach = reach if kind == "rings" else pitch / 5
    ink = cv2.convertScaleAbs(np.clip(reach - away + 0.5, 0, 1), alpha=255)
    page.stain(ink, 0, 0, vary(chance, grey(chance.uniform(165, 230)), 25))


def show_through(page: Page, chance: Chance) -> None:
    """Thin paper shows the writing on its back, mirrored and soft."""
    front = cv2.cvtColor(page.image, cv2.COLOR_BGR2GRAY)
    paper = np.full_like(front, np.median(front[::8, ::8]))
    ink = cv2.blur(cv2.subtract(paper, front), (3, 3))[:, ::-1]
    page.stain(ink, 0, chance.gauss(0, 0.1) * page.height, grey(chance.uniform(165, 230)))


def scuff(page: Page, chance: Chance) -> None:
    """Break the strokes, as a dry pen, rough paper or the rollers of a machine do."""
    size, shape = page.usual_size, (page.height, page.width)
    if chance.maybe(0.65):
        flecks = chance.clouds(shape, max(size * chance.scale(0.06, 0.3), 1.5))
        lost = chance.uniform(1.5, 4) * (flecks - chance.uniform(0.1, 0.7))
    else:
        lost = np.zeros(shape, np.float32)
        way, strays = chance.choice([0, math.pi / 2]), chance.choice([0, 0, 1])
        for _ in range(int(page.width * page.height / size**2 / chance.uniform(4, 10))):
            start = complex(chance.uniform(0, page.width), chance.uniform(0, page.height))
            reach = cmath.rect(3 * size, chance.gauss(way, strays))
            ends = [(int(end.real), int(end.imag)) for end in (start - reach, start + reach)]
            cv2.line(lost, ends[0], ends[1], 1, max(int(size * chance.uniform(0.03, 0.1)), 1))
    ink = cv2.subtract(paper_behind(page.image, int(size)), page.image)
    page.image += (ink * lost.clip(0, 1)[..., None]).astype(np.uint8)


def _square(page: Page, size: float) -> None:
    """As a leaf from an exercise book."""
    chance, ink = page.chance, np.zeros((page.height, page.width), np.uint8)
    pitch, width = max(int(size * chance.scale(0.6, 1.6)), 4), chance.uniform(0.03, 0.07) * size
    for across in (ink, ink.T):
        is_line = (np.arange(len(across)) + chance.randrange(pitch)) % pitch < width
        across[is_line] = 255 * min(width, 1)
    level = chance.uniform(135, 215)
    page.stain(ink, 0, 0, vary(chance, (level + 30, level + 10, level), 6))
