"""Labels what the reader's own stages cut from a generated piece."""

import math

import cv2
import numpy as np

from zipsort.arrays import Array
from zipsort.features.ribbon import DIGIT_PX, ROWS, STRIDE_PX
from zipsort.stages.appraisal import Place
from zipsort.stages.scouting import DIGITS, NOTHING, SCOUT_CLASSES, TEXT
from zipsort.vision.ribbon import Ribbon
from zipsort.vision.slices import STROKE_LEVEL, Slices
from zipsort.vision.strip import DIGIT_PX as STRIP_DIGIT_PX
from zipsort.vision.strip import Strip
from zipsort_train.generator.mail import Piece
from zipsort_train.scout.design import IS_DIGIT, TURNED

UNCLEAR = -1
NO_DIGIT = 10
# Shares of a digit's ink that a glyph holds, and of the glyph's ink that is that digit's.
WHOLE, BROKEN = 0.84, 0.66
PURE, MIXED = 0.78, 0.62
_LOOKALIKES_IN_PRINT = set("OoIl|")
_LOOKALIKES_BY_HAND = _LOOKALIKES_IN_PRINT | set("SsZzgqbGBDi/()")
_MAX_TURN = math.radians(30)
_CORE_OF_RIBBON = slice((ROWS - DIGIT_PX) // 2 + 2, (ROWS + DIGIT_PX) // 2 - 2)
MIN_SHARE_OF_CORE = 0.45


def ways_up(piece: Piece, to_picture: Array) -> Array:
    """For each token: 1 if it reads along the strip, -1 if against it, 0 if across."""
    ends = np.array([[to_picture @ (x, 10, 1) for x in (0, 50)]])
    start, end = cv2.perspectiveTransform(ends, np.linalg.inv(piece.to_picture))[0]
    alignment = np.cos(math.atan2(*(end - start)[::-1]) - np.array([t.angle for t in piece.tokens]))
    ways: Array = np.sign(alignment).astype(int) * (np.abs(alignment) > math.cos(_MAX_TURN))
    return ways


def window_labels(piece: Piece, ribbon: Ribbon) -> tuple[Array, Array]:
    """Each window's index in SCOUT_CLASSES, and how many digits stand in it."""
    kinds = np.array(
        [
            DIGITS if t.text.isdigit() else TEXT if t.text.isalpha() else NOTHING
            for t in piece.tokens
        ]
    )
    labels, counts = [], []
    for to_picture, windows in zip(ribbon.to_picture, np.diff(ribbon.bounds), strict=True):
        ways = ways_up(piece, to_picture)
        classes = np.select([ways > 0, ways < 0], [kinds, TURNED[kinds]], NOTHING)
        core = piece.seen_in(piece.owners, to_picture, ROWS, int(windows) * STRIDE_PX)[
            _CORE_OF_RIBBON
        ]
        labels.append(_prevailing(classes[core]))
        counts.append(_digits_by_window(core * IS_DIGIT[classes[core]]))
    return np.concatenate(labels), np.concatenate(counts)


def _prevailing(classes: Array) -> Array:
    by_window = classes.reshape(len(classes), -1, STRIDE_PX)
    cover = np.array([(by_window == at).mean(axis=(0, 2)) for at in range(1, len(SCOUT_CLASSES))])
    # The space between two digits counts as digits, and that between words as text.
    padded = np.pad(cover, ((0, 0), (2, 2)))
    before = np.maximum(padded[:, :-4], padded[:, 1:-3])
    after = np.maximum(padded[:, 3:-1], padded[:, 4:])
    cover = np.maximum(cover, 0.3 * np.minimum(before, after))
    return np.where(cover.max(axis=0) > 0.04, cover.argmax(axis=0) + 1, NOTHING)


def _digits_by_window(owners: Array) -> Array:
    """Each digit is shared out by its ink. One that reaches in from another line is not counted."""
    y, x = np.nonzero(owners)
    digits, is_in_row = owners[y, x], np.zeros((owners.max() + 1, len(owners)), bool)
    is_in_row[digits, y] = True
    is_own = is_in_row.mean(axis=1) > MIN_SHARE_OF_CORE
    shares = is_own[digits] / np.bincount(digits, minlength=1)[digits]
    return np.bincount(x // STRIDE_PX, shares, owners.shape[1] // STRIDE_PX)


def glyph_labels(piece: Piece, strip: Strip, slices: Slices, spans: list[tuple[int, int]]) -> Array:
    """Each span's digit, or NO_DIGIT, or UNCLEAR where it would teach nothing true."""
    inked = slices.ink > STROKE_LEVEL / 2
    owners = piece.seen_in(piece.owners, strip.to_picture, *strip.ink.shape)[inked]
    tokens, owner = np.unique(owners, return_inverse=True)
    ink = np.zeros((len(slices) + 1, len(tokens)))
    np.add.at(ink, (slices.labels[inked], owner), slices.ink[inked])
    running = np.vstack([np.zeros(len(tokens)), np.cumsum(ink[1:], axis=0)])
    starts, ends = np.array(spans).T
    held = running[ends] - running[starts]
    texts = [piece.tokens[token].text for token in tokens]
    # Dots, joins and bits of rule may cling to a digit; a neighbour's ink may not.
    counted = held * np.array([1 if text.isalnum() else 0.45 for text in texts])
    main, rows = counted.argmax(axis=1), np.arange(len(spans))
    whole = held[rows, main] / (ink.sum(axis=0)[main] + 1)
    pure = counted[rows, main] / (counted.sum(axis=1) + 1)
    is_digit = np.array([text.isdigit() for text in texts])
    swallowed = ((held / (ink.sum(axis=0) + 1) > 0.7) & is_digit).sum(axis=1) > 1
    ways = ways_up(piece, strip.to_picture)[tokens]
    lookalikes = _LOOKALIKES_BY_HAND if piece.writing == "hand" else _LOOKALIKES_IN_PRINT
    # A tall stick cut from something else is a 1 for all that its shape says.
    sizes = np.array(
        [(np.ptp(slices.upright[a:b]), np.ptp(slices.boxes[a:b, 1::2])) for a, b in spans]
    )
    is_stick = (sizes[:, 0] < 0.3 * sizes[:, 1]) & (sizes[:, 1] > 0.6 * STRIP_DIGIT_PX)
    labels = np.where(is_stick, UNCLEAR, NO_DIGIT)
    fit = np.minimum(whole, pure + 0.04)
    for row in np.flatnonzero((whole > BROKEN) & (pure > MIXED) & ~swallowed):
        text, way = texts[main[row]], ways[main[row]]
        is_clean = whole[row] > WHOLE and pure[row] > PURE
        # Where digits overlap, no cut is clean, and the best one has to do.
        is_best = fit[row] >= max(fit[main == main[row]].max(), 0.72)
        if text.isdigit() and way > 0 and (is_clean or is_best):
            labels[row] = int(text)
        elif text.isdigit() or text in lookalikes or (way <= 0 and text):
            labels[row] = UNCLEAR
    return labels


def is_at_destination(piece: Piece, found: Place, code: str) -> bool:
    """Whether what was found covers the destination's code from end to end, the right way up."""
    for place in piece.places:
        length = float(np.linalg.norm(place[1] - place[0]))
        ends = [
            (corners[[0, 3]].mean(axis=0), corners[[1, 2]].mean(axis=0))
            for corners in (place, found.corners)
        ]
        miss = np.linalg.norm(np.subtract(ends[0], ends[1]), axis=1).max()
        if miss < length * (0.4 if code == piece.code else 0.55 / piece.country.digits):
            return True
    return False
