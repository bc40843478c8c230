"""A kept picture as the operator needs it: upright, and with the likely code enlarged."""

from pathlib import Path

import cv2
import numpy as np

from zipsort.arrays import Image
from zipsort.pictures import crop_upright
from zipsort.reading import Reading
from zipsort.station.records import Piece

PIECE_FIT_PX, CODE_FIT_PX = (1400, 1400), (900, 300)
PIECE_MARGIN, CODE_MARGIN = 0.04, 0.6
OUTLINE_COLOUR = (0, 130, 255)
OUTLINE_GROWTH = 0.3


def kept_picture(piece: Piece, state: Path) -> Path | None:
    """The piece's picture, unless it is gone or is a link out of the state folder."""
    picture = piece.picture
    return picture if picture and picture.resolve().is_relative_to(state.resolve()) else None


def whole_view(image: Image, reading: Reading) -> Image:
    """The whole frame, by quarter turns as near upright as it gets."""
    scale = min(1.0, PIECE_FIT_PX[0] / max(image.shape))
    size = [max(1, round(side * scale)) for side in image.shape[1::-1]]
    return turned(cv2.resize(image, size, interpolation=cv2.INTER_AREA), -round(reading.angle / 90))


def piece_view(image: Image, reading: Reading) -> Image:
    """The piece alone, with a frame round the likeliest code."""
    if reading.box:
        image = cv2.cvtColor(image, cv2.COLOR_GRAY2BGR) if image.ndim == 2 else image.copy()
        centre, sides, angle = cv2.minAreaRect(np.array(reading.box, np.float32))
        grown = [side + 2 * OUTLINE_GROWTH * min(sides) for side in sides]
        corners = cv2.boxPoints((centre, grown, angle)).astype(np.int32)
        thickness = max(1, round(min(sides) / 16))
        cv2.polylines(image, [corners], True, OUTLINE_COLOUR, thickness, cv2.LINE_AA)
    if not reading.piece:
        return whole_view(image, reading)
    return crop_upright(image, reading.piece, PIECE_FIT_PX, PIECE_MARGIN)


def code_view(image: Image, reading: Reading, guess: int) -> Image:
    return crop_upright(image, reading.candidates[guess].box, CODE_FIT_PX, CODE_MARGIN)


def turned(image: Image, quarters_clockwise: int) -> Image:
    return np.ascontiguousarray(np.rot90(image, -quarters_clockwise))
