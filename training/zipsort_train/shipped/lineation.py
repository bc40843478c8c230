"""Says where the middles of a generated piece's lines run."""

import cv2
import numpy as np

from zipsort.arrays import Array
from zipsort.vision.chains import MAX_JOIN_GAP
from zipsort_train.generator.mail import Piece
from zipsort_train.shipped.lettering import ON_THE_LINE, OWNED_BEYOND_INK
from zipsort_train.tracer.targets import Middles

# Where a false line has 1. The tracer then errs towards a line, which the scout can refuse.
WORTH_OF_A_DIGIT, WORTH_OF_TEXT = 3.0, 1.0


def middles_of(piece: Piece) -> Middles:
    """In the picture. A character's stretch goes on to the next one of its line."""
    y, x = np.nonzero(piece.owners)
    order = np.argsort(piece.owners[y, x], kind="stable")
    indexes, firsts, areas = np.unique(piece.owners[y, x][order], True, return_counts=True)
    tokens = [piece.tokens[index] for index in indexes]
    ways = np.exp(1j * np.array([token.angle for token in tokens]))
    origins = np.array([complex(*token.middle) for token in tokens])
    sizes = np.array([token.size for token in tokens])
    along = (((x + 1j * y)[order] - np.repeat(origins, areas)) / np.repeat(ways, areas)).real
    first = np.minimum.reduceat(along, firsts) + OWNED_BEYOND_INK / 2 * sizes
    last = np.maximum(np.maximum.reduceat(along, firsts) - OWNED_BEYOND_INK / 2 * sizes, first + 1)
    starts, ends, below = (
        _in_picture(piece, origins + ways * each) for each in (first, last, first + 1j * sizes)
    )
    ways = (ends - starts) / np.abs(ends - starts)
    heights = np.abs(((below - starts) / ways).imag)
    gaps = (starts[1:] - ends[:-1]) / (ways * heights)[:-1]
    goes_on = (np.abs(gaps.imag) < ON_THE_LINE) & (gaps.real > 0) & (gaps.real < MAX_JOIN_GAP)
    ends[:-1] += goes_on * gaps.real * (ways * heights)[:-1]
    worths = [WORTH_OF_A_DIGIT if token.text.isdigit() else WORTH_OF_TEXT for token in tokens]
    return Middles(starts, ends, heights, np.array(worths))


def _in_picture(piece: Piece, points: Array) -> Array:
    """From the corner of its first pixel, and not from that pixel's middle."""
    pairs = np.column_stack([points.real, points.imag])[None]
    placed: Array = (cv2.perspectiveTransform(pairs, piece.to_picture)[0] + 0.5) @ (1, 1j)
    return placed
