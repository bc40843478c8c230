"""Writes text in print or by hand, and records which character owns each pixel."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import cv2
import numpy as np
from skimage.morphology import skeletonize

from zipsort.arrays import Array
from zipsort_train.generator import strokes
from zipsort_train.generator.chance import Chance, Split
from zipsort_train.generator.fonts import Sprite, as_spelt_in, families, sprite
from zipsort_train.generator.habits import Habits
from zipsort_train.generator.printers import pick_faults
from zipsort_train.generator.specimens import (
    TRACE_HEIGHT_PX,
    Specimens,
    Writer,
    as_scanned,
    centre_line,
    is_blotted,
)
from zipsort_train.generator.words import script_of, tokens

DIGIT_PX = 36
ROWS, BASE_ROW, MARGIN_PX = 88, 60, 24
SHARE_OF_STEEP_HANDS, SHARE_OF_SMALL_ZEROS_THAT_ARE_FLAT = 0.04, 0.2
SHARE_THAT_CROWD_THEIR_ONES = 0.3
# In digit heights. Most hands leave a thin 1 more room than its stroke needs.
_ROOM_OF_A_ONE, _ROOM_OF_A_SCANNED_ONE, _BETWEEN_CROWDED_ONES = 0.25, 1 / 3, (0.1, 0.2)
# A scan's soft strokes are cut off at some share of its darkest: thin and broken, or bold.
SHARE_OF_SHARPENED_SCANS, _LEVELS = 0.35, (0.2, 0.8)
_HODA_DIGIT_PX = 34
# Radii, in digit heights. A fine nib that fills in a real glyph keeps its thick and thin strokes.
_FINE_NIB, _BROAD_PEN, _USUAL_STROKE = 0.04, 0.05, 0.08
_FARSI_DIGITS = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")
_DIGIT_SOURCES = {"mnist": 30, "usps": 6, "semeion": 7, "optdigits": 4, "chars74k": 5}
_SCANNED_SOURCES = {"mnist": 30, "usps": 10, "semeion": 3, "optdigits": 3, "chars74k": 2}


@dataclass(frozen=True)
class Writing:
    """A run of text with digits DIGIT_PX high, whose pen starts at (MARGIN_PX, BASE_ROW).

    ``owners`` holds, at and near each stroke, one more than the index of its token.
    """

    ink: Array
    owners: Array
    tokens: list[str]
    advance: float
    by_hand: bool


class Pen(ABC):
    """One consistent style of writing."""

    is_hand: bool

    def __init__(self, chance: Chance, split: Split, farsi: bool) -> None:
        self.chance, self.split, self.farsi = chance, split, farsi
        self._fonts: dict[str, Path] = {}
        aside = chance.aside("ones")
        crowds = self.is_hand and not farsi and aside.maybe(SHARE_THAT_CROWD_THEIR_ONES)
        self.between_ones = aside.uniform(*_BETWEEN_CROWDED_ONES) if crowds else None

    @abstractmethod
    def write(self, text: str) -> Writing: ...

    def font_for(self, token: str) -> tuple[Path, str]:
        """The font for a token, and the token as that font spells it."""
        shown = token.translate(_FARSI_DIGITS) if self.farsi else token
        script = script_of(shown)
        if script not in self._fonts:
            family = self.chance.choice(
                families("hand" if self.is_hand else "print", script, self.split)
            )
            self._fonts[script] = (
                family[0] if self.is_hand else self.chance.choice(family[:1] + family)
            )
        return self._fonts[script], as_spelt_in(self._fonts[script], shown)


class Type(Pen):
    """A printer: one font, perhaps narrowed or spaced out, and the faults of its print."""

    is_hand = False

    def __init__(self, chance: Chance, split: Split, farsi: bool = False) -> None:
        super().__init__(chance, split, farsi)
        self.tracking = DIGIT_PX * (chance.uniform(-0.05, 0.2) if chance.maybe(0.3) else 0)
        self.stretch = chance.scale(0.66, 1.2) if chance.maybe(0.4) else 1.0
        self.faults = pick_faults(chance)

    def write(self, text: str) -> Writing:
        parts = tokens(text)
        sprites = list(map(self._sprite, parts))
        pens = np.cumsum([0, *(drawn.advance + self.tracking for drawn in sprites)])
        # Where a font's digits are small, its words may tower over them.
        pad = max([2 * DIGIT_PX, *(len(drawn.ink) for drawn in sprites)])
        ink: Array = np.zeros((ROWS + 2 * pad, int(pens[-1]) + 2 * (MARGIN_PX + pad)), np.uint8)
        owners = np.zeros_like(ink)
        for owner, (drawn, pen) in enumerate(zip(sprites, pens, strict=False), 1):
            top, left = pad + BASE_ROW + drawn.top, pad + MARGIN_PX + int(pen) + drawn.left
            place = np.s_[top : top + drawn.ink.shape[0], left : left + drawn.ink.shape[1]]
            np.maximum(ink[place], drawn.ink, out=ink[place])
            owners[place][drawn.ink > 60] = owner
        ink, owners = ink[pad:-pad, pad:-pad], owners[pad:-pad, pad:-pad]
        for fault in self.faults:
            ink = fault(ink)
        squeeze = np.array([[self.stretch, 0, MARGIN_PX * (1 - self.stretch)], [0, 1, 0]])
        size = int(pens[-1] * self.stretch) + 2 * MARGIN_PX, ROWS
        return Writing(
            cv2.warpAffine(ink, squeeze, size),
            _spread(cv2.warpAffine(owners, squeeze, size, flags=cv2.INTER_NEAREST), 2),
            parts,
            pens[-1] * self.stretch,
            self.is_hand,
        )

    def _sprite(self, token: str) -> Sprite:
        return sprite(*self.font_for(token), DIGIT_PX)


class Facsimile(Type):
    """A person whose digits are as they were scanned, thick and thin, among a font's letters."""

    is_hand = True

    def __init__(
        self, chance: Chance, split: Split, specimens: Specimens, farsi: bool = False
    ) -> None:
        super().__init__(chance, split, farsi)
        self.faults, self.stretch = [], chance.scale(0.85, 1.15)
        self.gap, self.unrest = chance.uniform(0, 0.4), chance.uniform(0.02, 0.08)
        source = chance.pick(specimens.at_hand(_SCANNED_SOURCES) | {"font": 12})
        writers = specimens.farsi if farsi else specimens.digits.get(source)
        self.writer: Writer = chance.choice(writers or [{}])
        aside = chance.aside("weight")
        self.level = aside.uniform(*_LEVELS) if aside.maybe(SHARE_OF_SHARPENED_SCANS) else None

    def _sprite(self, token: str) -> Sprite:
        if not token.isdigit() or token not in self.writer:
            return super()._sprite(token)
        chance = self.chance
        height = DIGIT_PX * (1 + chance.gauss(0, self.unrest))
        glyph = chance.choice(self.writer[token])
        ink = as_scanned(glyph, height, _HODA_DIGIT_PX if self.farsi else None)
        if self.level:
            edge = ink.max() * (self.level + np.array([-0.15, 0.15]))
            ink = np.interp(ink, edge, (0, 255)).astype(np.uint8)
        room = DIGIT_PX * (self.gap + chance.gauss(0, self.unrest))
        spare = DIGIT_PX * _ROOM_OF_A_SCANNED_ONE - ink.shape[1]
        if spare > 0:
            room = DIGIT_PX * self.between_ones if self.between_ones else room + spare
        top = chance.gauss(0, 0.7 * self.unrest) * DIGIT_PX - (DIGIT_PX + len(ink)) / 2
        return Sprite(ink, int(room / 2), int(top), ink.shape[1] + room)


class Hand(Pen):
    """A person: centre lines of real glyphs, fonts or stroke shapes, retraced with one pen."""

    is_hand = True

    def __init__(
        self, chance: Chance, split: Split, specimens: Specimens, farsi: bool = False
    ) -> None:
        super().__init__(chance, split, farsi)
        self.radius = DIGIT_PX * chance.scale(0.022, 0.085)
        self.slant = chance.gauss(0.12, 0.21)
        self.stretch = chance.scale(0.72, 1.55)
        self.unrest = chance.uniform(0.3, 1.3)
        self.gap = chance.pick({0.3: 3, 0.18: 4, 0.08: 2, 0.5: 1}) * chance.scale(0.75, 1.3)
        self.joins = 0.0
        self.zero_size = chance.uniform(0.55, 0.9) if chance.maybe(0.3) and not farsi else 1.0
        self.zero_lift = chance.pick({0: 3, 0.5: 1.5, 1: 0.5})  # Of the room above a small zero.
        self.fading = chance.uniform(0.1, 0.3) if chance.maybe(0.3) else 0.06
        self.shapes = {digit: chance.choice(shapes) for digit, shapes in strokes.SHAPES.items()}
        self.tremor, self.flourish = 0.036, chance.pick({0: 3, 0.3: 2, 0.7: 1})
        self.digit_writer: Writer = {}
        sources = specimens.at_hand(_DIGIT_SOURCES)
        self.source = chance.pick(sources | {"strokes": 44, "font": 16})
        if farsi:
            self.source = "hoda" if specimens.farsi else "font"
            self.digit_writer = chance.choice(specimens.farsi or [{}])
        elif self.source in sources:
            self.digit_writer = chance.choice(specimens.digits[self.source])
        self.nib = _USUAL_STROKE if self.radius > _BROAD_PEN * DIGIT_PX and not farsi else np.inf
        if self.digit_writer and chance.maybe(0.35):
            self.nib, self.radius = _FINE_NIB, DIGIT_PX * _FINE_NIB * chance.scale(0.6, 1.3)
            self.slant, self.stretch = 0.5 * self.slant, self.stretch**0.6
        has_letters = specimens.letters and chance.maybe(0.25)
        self.letter_writer: Writer = chance.choice(specimens.letters) if has_letters else {}
        if chance.maybe(0.12):
            self.hurry()
        self.habits = Habits.of(chance.aside(), farsi)
        aside = chance.aside("extremes")
        if not farsi and aside.maybe(SHARE_OF_STEEP_HANDS):
            self.slant = aside.uniform(0.45, 0.85)
        if self.zero_size < 1 and aside.maybe(SHARE_OF_SMALL_ZEROS_THAT_ARE_FLAT):
            self.zero_size = aside.uniform(0.38, 0.55)

    def hurry(self) -> None:
        """Let digits run into each other."""
        self.gap = self.chance.uniform(-0.05, 0.15)
        self.joins = self.chance.choice([0, 0.2, 0.6])

    def take_care(self) -> None:
        """Write narrow and nearly upright, and start no larger, as people do in boxes."""
        self.habits = replace(self.habits, size_of_the_first=1)
        self.stretch, self.slant = (
            min(self.stretch, self.chance.uniform(0.9, 1.15)),
            0.6 * self.slant,
        )

    def rule_digits(self, shapes: dict[str, str]) -> None:
        """Write these shapes upright and of one size, as along a stencil."""
        self.source, self.shapes, self.digit_writer = "strokes", shapes, {}
        self.slant, self.stretch, self.zero_size, self.flourish = 0, 1, 1, 0
        self.unrest, self.tremor = self.chance.uniform(0, 0.3), self.chance.uniform(0, 0.045)
        self.radius = DIGIT_PX * self.chance.scale(0.017, 0.055)
        self.habits = replace(self.habits, quirks={})

    def write(self, text: str) -> Writing:
        chance, parts = self.chance, tokens(text)
        traces, owners, pen, base, digits = [np.zeros((0, 2))], [0], 0.0, 0.0, 0
        for index, token in enumerate(parts):
            if token == " ":
                pen, digits = pen + chance.uniform(0.35, 0.75) + max(self.gap, 0) / 2, 0
                continue
            points, advance = self._character(token)
            if token.isdigit():
                advance -= self.habits.overhang(points)
                points, digits = self.habits.in_a_number(points, digits), digits + 1
            base = 0.7 * base + chance.gauss(0, 0.04 * self.unrest)
            points = points + np.array([pen, base])
            pen += advance
            if index and (parts[index - 1] + token).isdigit() and not self.farsi:
                zeros = parts[index - 1] == "0"
                if chance.maybe(self.joins if zeros else self.joins / 5):
                    traces.append(self._ligature(traces[-1], points, zeros))
                    owners.append(0)
            traces.append(points)
            owners.append(index + 1)
        owner_of_point = np.repeat(owners, [len(trace) for trace in traces])
        return self._ink(np.vstack(traces), owner_of_point, parts, pen * DIGIT_PX)

    def _character(self, token: str) -> tuple[Array, float]:
        """Shaken points with the base line at y = 0, and how far the pen moves on."""
        chance = self.chance
        points, advance = self._centre_line(token)
        if token in self.habits.quirks:
            points = self.habits.quirks[token].applied(points)
        size = np.exp(chance.gauss(0, 0.07 * self.unrest)) * (self.zero_size if token == "0" else 1)
        # Small zeros are low rather than narrow.
        width = size**0.6 * self.stretch * np.exp(chance.gauss(0, 0.08 * self.unrest))
        if len(token) == 1:
            waves = chance.arrays.normal(0, 3, (2, 2))
            points = points + 0.035 * self.unrest * np.sin(points @ waves + chance.uniform(0, 7))
            lean, tilt = chance.gauss(0, 0.07 * self.unrest), chance.gauss(0, 0.07 * self.unrest)
            points = points @ np.array([[1, tilt], [lean, 1]])
        points = points * (width, size) - (
            0,
            self.zero_lift * (1 - self.zero_size) * (token == "0"),
        )
        if advance is not None:
            return points, advance * width + max(self.gap - 0.2, 0) / 2
        points[:, 0] -= points[:, 0].min()
        gap = self.gap + chance.gauss(0, 0.05 * self.unrest) + self.radius / DIGIT_PX
        extent = points[:, 0].max()
        room = max(_ROOM_OF_A_ONE - extent, 0) / 2 * (token != ".")
        if room and self.between_ones and token == "1":
            room = (self.between_ones + 2 * self.radius / DIGIT_PX - gap - extent / 2) / 2
        return points + np.array([room, 0]), extent + 2 * room + gap

    def _centre_line(self, token: str) -> tuple[Array, float | None]:
        chance = self.chance
        if token in self.digit_writer and token.isdigit():
            glyph = chance.choice(self.digit_writer[token])
            if self.farsi:
                points = centre_line(glyph, _HODA_DIGIT_PX, nib=self.nib)
                return points - (0, 0.5 + points[:, 1].max() / 2), None
            # One person mixes shapes, and the American sets lack the European ones.
            can_be_traced = np.isfinite(self.nib) or not is_blotted(glyph)
            if can_be_traced and (token not in "1479" or chance.maybe(0.8)):
                return centre_line(glyph, nib=self.nib) - (0, 1), None
        if token in self.shapes and self.source != "font" and not self.farsi:
            tremor = self.tremor * min(self.unrest + 0.3, 1.2)
            path = strokes.trace(self.shapes[token], chance, tremor, self.flourish)
            return self.habits.with_curls(token, path) - (0, 1), None
        if token in strokes.MARKS and chance.maybe(0.7):
            points = strokes.trace(chance.choice(strokes.MARKS[token]), chance, 0.02)
            return points - (0, 1), None
        if token in self.letter_writer and token.isalpha():
            height = 0.62 if token in "acemnorsuvwxz" else 0.8 if token == "i" else 1
            drop = 0.38 if token in "gjpqy" else 0
            points = centre_line(chance.choice(self.letter_writer[token]))
            return (points - (0, 1 - drop)) * height, None
        points, advance = _traced(*self.font_for(token))
        return points, None if token.isdigit() else advance

    def _ligature(self, before: Array, after: Array, from_top: bool) -> Array:
        start = before[
            np.argmax(before @ ((0.4, -1) if from_top else (1, self.chance.gauss(0, 1))))
        ]
        end = after[np.argmin(after @ (0.5, 1))]
        sag = (start + end) / 2 + (0, self.chance.uniform(-0.02, 0.12))
        return strokes.curve_through(np.array([start, sag, end]))

    def _ink(
        self, points: Array, owner_of_point: Array, parts: list[str], advance: float
    ) -> Writing:
        shape = ROWS, int(advance) + 2 * MARGIN_PX
        x = MARGIN_PX + DIGIT_PX * (points[:, 0] - self.slant * (points[:, 1] + 0.5))
        y = BASE_ROW + DIGIT_PX * points[:, 1]
        where = np.clip(y, 0, shape[0] - 1).astype(int), np.clip(x, 0, shape[1] - 1).astype(int)
        paper, owners = np.ones(shape, np.uint8), np.zeros(shape, np.uint8)
        paper[where], owners[where] = 0, owner_of_point
        pressure = self.chance.clouds(shape, 0.4 * DIGIT_PX)
        reach = self.radius * (1 + 0.15 * pressure) + 0.3
        cover = np.clip(reach - cv2.distanceTransform(paper, cv2.DIST_L2, 3), 0, 1)
        ink = 255 * cover * np.clip(1 - self.fading * (0.7 - pressure), 0.1, 1)
        smooth = cv2.GaussianBlur(ink.astype(np.uint8), (3, 3), 0.6)
        return Writing(smooth, _spread(owners, int(self.radius) + 2), parts, advance, by_hand=True)


@lru_cache(maxsize=60_000)
def _traced(font: Path, text: str) -> tuple[Array, float]:
    drawn = sprite.__wrapped__(font, text, TRACE_HEIGHT_PX)
    rows, columns = np.nonzero(skeletonize(drawn.ink > 90))
    points = np.column_stack([columns + drawn.left, rows + drawn.top]).astype(np.float32)
    points = points if len(points) else np.zeros((1, 2), np.float32)
    return points / TRACE_HEIGHT_PX, drawn.advance / TRACE_HEIGHT_PX


def _spread(owners: Array, pixels: int) -> Array:
    """Grow each owner into unowned ground, a pixel at a time, so the nearest one gets it."""
    for _ in range(pixels):
        owners = np.where(owners, owners, cv2.dilate(owners, np.ones((3, 3), np.uint8)))
    return owners
