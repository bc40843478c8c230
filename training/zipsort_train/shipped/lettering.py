"""Lists the characters that a clip from a generated piece shows."""

import math
from itertools import pairwise

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.stages.by_line.alphabet import MEANINGS, SHIFT_UNIT_PX, SPACE
from zipsort.vision.tape import DIGIT_PX, ROWS, Clip
from zipsort_train.generator.mail import Piece
from zipsort_train.generator.page import Token
from zipsort_train.shipped.truth import ways_up
from zipsort_train.transcriber.targets import Character, as_character

# Lengths are in heights of the character's own line.
ON_THE_LINE, OFF_THE_LINE = 0.48, 0.8
MAX_OVERHANG = 0.22
OWNED_BEYOND_INK = 0.1
MAX_SPACE = 2.0
MIN_SIZE_PX = 9
MIN_SHARE_IN_VIEW = 0.8


def characters_in(piece: Piece, clip: Clip, in_view: Image) -> list[Character]:
    """Those of its own line. Text that runs across the clip, or beside it, counts as nothing."""
    owners = piece.seen_in(piece.owners, clip.to_picture, *clip.ink.shape)
    if not owners.any():
        return []
    (x, y, indexes, firsts, areas), ways = by_owner(owners), ways_up(piece, clip.to_picture)
    middles, seen = (np.add.reduceat(v, firsts) / areas for v in (x, in_view[y, x] / 255))
    lefts, rights = np.minimum.reduceat(x, firsts), np.maximum.reduceat(x, firsts)
    tokens = [piece.tokens[index] for index in indexes]
    shifts, sizes = _lines_of(tokens, middles, piece, clip)
    is_clear = (np.abs(shifts) < ON_THE_LINE * sizes) & (sizes > MIN_SIZE_PX)
    is_clear &= np.abs(shifts) + (0.5 - MAX_OVERHANG) * sizes < ROWS / 2
    is_clear &= (lefts > 0) & (rights < owners.shape[1] - 1) & (seen > MIN_SHARE_IN_VIEW)
    found = {}
    for at in np.flatnonzero((ways[indexes] != 0) & (np.abs(shifts) < OFF_THE_LINE * sizes)):
        token, size = tokens[at], sizes[at]
        width = max(rights[at] + 1 - lefts[at] - OWNED_BEYOND_INK * size, 0.15 * size)
        traits = 0, token.by_hand, token.boxed
        measures = shifts[at] / SHIFT_UNIT_PX, math.log2(size / DIGIT_PX), math.log2(width / size)
        answers = *traits, *measures, *(token.meaning == each for each in MEANINGS)
        found[int(indexes[at])] = (
            Character(as_character(token.text), middles[at], width, answers)
            if is_clear[at] and ways[indexes[at]] > 0
            else Character(None, middles[at], width + 0.4 * size)
        )
    return [*found.values(), *_spaces(found, piece.tokens)]


def by_owner(owners: Array) -> tuple[Array, Array, Array, Array, Array]:
    """The owned pixels' x and y, sorted by owner; each owner, its first pixel and its area."""
    y, x = np.nonzero(owners)
    order = np.argsort(owners[y, x], kind="stable")
    y, x = y[order], x[order]
    return x, y, *np.unique(owners[y, x], return_index=True, return_counts=True)


def _lines_of(tokens: list[Token], x: Array, piece: Piece, clip: Clip) -> tuple[Array, Array]:
    """How far below the clip's middle each token's line runs at ``x``, and how high it is."""
    to_page = np.linalg.inv(piece.to_picture) @ np.vstack([clip.to_picture, (0, 0, 1)])
    angles = np.array([token.angle for token in tokens])
    down, origins = np.column_stack([-np.sin(angles), np.cos(angles)]), [t.middle for t in tokens]
    depths = []
    for row in ((ROWS - 1) / 2, (ROWS + 1) / 2):
        points = cv2.perspectiveTransform(np.column_stack([x, np.full_like(x, row)])[None], to_page)
        depths.append(((points[0] - origins) * down).sum(axis=1))
    step = depths[1] - depths[0] + 1e-9
    return -depths[0] / step, np.array([token.size for token in tokens]) / np.abs(step)


def _spaces(found: dict[int, Character], tokens: list[Token]) -> list[Character]:
    spaces = []
    for (first, before), (last, after) in pairwise(found.items()):
        start, end = before.x + before.width / 2, after.x - after.width / 2
        between = {token.text for token in tokens[first + 1 : last]}
        if between == {" "} and before.x < after.x and before.text and after.text:
            is_near = end - start < MAX_SPACE * DIGIT_PX
            middle, width = (start + end) / 2, max(end - start, 0)
            spaces.append(Character(SPACE if is_near else None, middle, width))
    return spaces
