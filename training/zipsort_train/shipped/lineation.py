"""Says where the middles of a generated piece's lines run."""

import cv2
import numpy as np

from zipsort.arrays import Array, as_pairs
from zipsort_train.generator.mail import Piece
from zipsort_train.generator.page import Token
from zipsort_train.shipped.lettering import ON_THE_LINE, OWNED_BEYOND_INK, by_owner
from zipsort_train.tracer.targets import TILE_PX, Middles

# Where a false line has 1. The tracer then errs towards a line, which the scout can refuse.
WORTH_OF_TEXT, WORTH_OF_A_DIGIT, WORTH_IN_A_BOX = 1.0, 3.0, 6.0
MAX_SPACE_IN_HEIGHTS = 2.6


def middles_of(piece: Piece) -> Middles:
    """In the picture. A character's stretch goes on to the next one of its line."""
    x, y, indexes, firsts, areas = by_owner(piece.owners)
    tokens = [piece.tokens[index] for index in indexes]
    ways = np.exp(1j * np.array([token.angle for token in tokens]))
    origins = np.array([complex(*token.middle) for token in tokens])
    sizes = np.array([token.size for token in tokens])
    along = ((x + 1j * y - np.repeat(origins, areas)) / np.repeat(ways, areas)).real
    first = np.minimum.reduceat(along, firsts) + OWNED_BEYOND_INK / 2 * sizes
    last = np.maximum(np.maximum.reduceat(along, firsts) - OWNED_BEYOND_INK / 2 * sizes, first + 1)
    starts, ends, below = (
        _in_picture(piece, origins + ways * each) for each in (first, last, first + 1j * sizes)
    )
    ways = (ends - starts) / np.abs(ends - starts)
    heights = np.abs(((below - starts) / ways).imag)
    gaps = (starts[1:] - ends[:-1]) / (ways * heights)[:-1]
    goes_on = (
        (np.abs(gaps.imag) < ON_THE_LINE) & (gaps.real > 0) & (gaps.real < MAX_SPACE_IN_HEIGHTS)
    )
    ends[:-1] += goes_on * gaps.real * (ways * heights)[:-1]
    return Middles(starts, ends, heights, np.array(list(map(_worth, tokens))))


def barred_in(piece: Piece, corner: complex, zoom: float) -> Array:
    """1 on the bar codes of a tile that begins at the corner, with so many pixels making one."""
    middle = corner + (zoom - 1) / 2 * (1 + 1j)
    to_picture = np.array([[zoom, 0, middle.real], [0, zoom, middle.imag]])
    return piece.seen_in(piece.barred, to_picture, TILE_PX, TILE_PX)


def _worth(token: Token) -> float:
    if token.boxed:
        return WORTH_IN_A_BOX
    return WORTH_OF_A_DIGIT if token.text.isdigit() else WORTH_OF_TEXT


def _in_picture(piece: Piece, points: Array) -> Array:
    """From the corner of its first pixel, and not from that pixel's middle."""
    pairs = as_pairs(points)[None]
    placed: Array = (cv2.perspectiveTransform(pairs, piece.to_picture)[0] + 0.5) @ (1, 1j)
    return placed
