"""Makes isolated glyphs: varied copies, things that are no digits, and a starter set."""

from collections.abc import Sequence

import cv2
import numpy as np
from sklearn.datasets import load_digits
from tqdm import tqdm

from zipsort.arrays import Array, Glyph
from zipsort.model.network import NOT_A_DIGIT
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.pens import Hand, Pen, Type
from zipsort_train.generator.specimens import Specimens

DIGITS = "0123456789"
UNLIKE_DIGITS = "ACEFHKMNPRUVWXYacdefhkmnprtuvwxy.,-#/"
SHARE_OF_NON_DIGITS = 0.25
_MIN_WORKING_HEIGHT_PX = 28


def with_variations(
    images: Sequence[Glyph] | Array, labels: Sequence[str] | Array, *, seed: int, copies: int = 2
) -> tuple[list[Glyph], Array]:
    """The glyphs, distorted copies of them and, for a set of digits, some that are none."""
    chance, glyphs, names = Chance(seed), list(images), [str(label) for label in labels]
    progress = tqdm(glyphs * copies, desc="varying", disable=None, leave=False)
    varied, varied_names = (
        glyphs + [distorted(glyph, chance) for glyph in progress],
        names * (copies + 1),
    )
    if set(names) <= set(DIGITS):
        others = [_non_digit(glyphs, chance) for _ in range(int(SHARE_OF_NON_DIGITS * len(varied)))]
        varied, varied_names = varied + others, varied_names + [NOT_A_DIGIT] * len(others)
    return varied, np.array(varied_names)


def starter_glyphs(seed: int, writers: int = 400) -> tuple[list[Glyph], Array]:
    """Digits from what every training install has: stroke shapes, fonts and scikit-learn's set."""
    chance, small = Chance(seed), load_digits()
    glyphs = [cv2.resize(15 * image, (20, 28)).astype(np.uint8) for image in small.images]
    labels = [str(label) for label in small.target]
    for _ in tqdm(range(writers), desc="writing", disable=None, leave=False):
        pen = _any_pen(chance)
        glyphs += [written(pen, digit) for digit in DIGITS]
        labels += DIGITS
    return glyphs, np.array(labels)


def written(pen: Pen, text: str) -> Glyph:
    """Text as a glyph, with about as much margin as the reader leaves."""
    return pen.write(text).ink[8:-8]


def distorted(glyph: Glyph, chance: Chance) -> Glyph:
    """Turned, stretched, bent, and written with another pen."""
    zoom = max(_MIN_WORKING_HEIGHT_PX / len(glyph), 1)
    if zoom > 1:
        glyph = cv2.resize(glyph, None, fx=zoom, fy=zoom)
    size = len(glyph)
    glyph = np.pad(glyph, size // 8)
    rows, columns = glyph.shape
    turn, squeeze = chance.gauss(0, 0.13), chance.gauss(0, 0.12)
    corners = np.array([(x, y) for y in np.linspace(-1, 1, 4) for x in np.linspace(-1, 1, 4)])
    shifts = corners * (columns, rows) / 1.5 @ np.array([[squeeze, turn], [-turn, 0]])
    shifts += chance.arrays.normal(0, 0.04 * size, shifts.shape)
    field = cv2.resize(shifts.reshape(4, 4, 2).astype(np.float32), (columns, rows))
    field += np.indices((columns, rows), np.float32).T
    glyph = cv2.remap(glyph, field, None, cv2.INTER_LINEAR)
    gamma = chance.scale(0.5, 2.2)
    curve = np.linspace(0, 255 / max(int(glyph.max()), 1), 256).clip(0, 1) ** gamma
    return cv2.LUT(glyph, (255 * curve).astype(np.uint8))


def _any_pen(chance: Chance) -> Pen:
    return Hand(chance, "train", Specimens()) if chance.maybe(0.6) else Type(chance, "train")


def _non_digit(digits: list[Glyph], chance: Chance) -> Glyph:
    """A letter, a pair of digits, or the top or bottom of one."""
    kind = chance.pick({"letter": 1, "pair": 2, "part": 1})
    if kind == "letter":
        return written(_any_pen(chance), chance.choice(UNLIKE_DIGITS))
    first, second = (_trimmed(chance.choice(digits)) for _ in range(2))
    if kind == "pair":
        return np.hstack([first, cv2.resize(second, (second.shape[1], len(first)))])
    _, top, _, height = cv2.boundingRect(first)
    part, third = first.copy(), height // 3
    part[slice(top + third, None) if chance.maybe(0.5) else slice(top + height - third)] = 0
    return part


def _trimmed(glyph: Glyph) -> Glyph:
    left, _, width, _ = cv2.boundingRect(glyph)
    return glyph[:, left : left + width] if width else glyph
