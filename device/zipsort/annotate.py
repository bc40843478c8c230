"""Draws a reading on its picture: the piece, the candidates, each digit and the verdict."""

import cv2
import numpy as np

from zipsort.arrays import Image
from zipsort.pictures import crop_upright
from zipsort.reading import Box, Candidate, Digit, Reading

# The picture is fitted to this view, so that one size of lettering suits every picture.
VIEW_WIDTH_PX, VIEW_HEIGHT_PX = 1200, 900
BANNER_HEIGHT_PX = 64
DIGIT_WIDTH_PX, DIGIT_HEIGHT_PX = 84, 104
PANEL_HEIGHT_PX = DIGIT_HEIGHT_PX + 72
MARGIN_PX = 12
DOUBTFUL_DIGIT = 0.9

Colour = tuple[int, int, int]
GREEN, RED, ORANGE, BLUE = (60, 130, 20), (40, 40, 200), (0, 110, 220), (200, 110, 20)
WHITE, PAPER, INK = (255, 255, 255), (244, 244, 244), (40, 40, 40)
_FONT = cv2.FONT_HERSHEY_SIMPLEX


def annotate(image: Image, reading: Reading) -> Image:
    """A new colour picture; the given one is left as it is."""
    parts = [_banner(reading), _view(image, reading)]
    if reading.candidates and reading.candidates[0].digits:
        parts.append(_digit_panel(image, reading.candidates[0]))
    return np.vstack(parts)


def _banner(reading: Reading) -> Image:
    banner = _canvas(BANNER_HEIGHT_PX, _verdict_colour(reading))
    if reading.status == "sorted":
        verdict = f"{reading.code}   bin {reading.bin}   confidence {reading.confidence:.3f}"
    else:
        verdict = f"rejected: {reading.reason}".replace("_", " ")
    size = min(1.2, (VIEW_WIDTH_PX - 2 * MARGIN_PX) / _text_size(verdict, 1)[0])
    _write(banner, verdict, (MARGIN_PX, 44), size, WHITE)
    return banner


def _view(image: Image, reading: Reading) -> Image:
    scale = min(VIEW_WIDTH_PX / image.shape[1], VIEW_HEIGHT_PX / image.shape[0])
    height, width = (max(1, round(side * scale)) for side in image.shape[:2])
    interpolation = cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
    view = _canvas(max(height, BANNER_HEIGHT_PX), PAPER)
    left = (VIEW_WIDTH_PX - width) // 2
    fitted = cv2.resize(image, (width, height), interpolation=interpolation)
    view[:height, left : left + width] = np.atleast_3d(fitted)

    def outline(box: Box, colour: Colour, thickness: int) -> tuple[int, int]:
        corners = np.rint(np.array(box) * scale + (left, 0)).astype(np.int32)
        cv2.polylines(view, [corners], True, colour, thickness, cv2.LINE_AA)
        return int(corners[:, 0].min()), int(corners[:, 1].min())

    if reading.piece:
        outline(reading.piece, BLUE, 2)
    for rank, candidate in reversed(list(enumerate(_one_for_each_place(reading.candidates)))):
        colour = ORANGE if rank else _verdict_colour(reading)
        for digit in () if rank else candidate.digits:
            outline(digit.box, colour, 1)
        corner = outline(candidate.box, colour, 2)
        _tag(view, f"{candidate.code}  {candidate.confidence:.3f}", corner, colour)
    return view


def _one_for_each_place(candidates: tuple[Candidate, ...]) -> list[Candidate]:
    """Without second readings of the same ink, whose tags would hide each other."""
    kept: list[Candidate] = []
    for candidate in candidates:
        centre = np.mean(candidate.box, axis=0).tolist()
        outlines = (np.array(other.box, np.float32) for other in kept)
        if all(cv2.pointPolygonTest(outline, centre, False) < 0 for outline in outlines):
            kept.append(candidate)
    return kept


def _digit_panel(image: Image, candidate: Candidate) -> Image:
    panel = _canvas(PANEL_HEIGHT_PX, PAPER)
    for index, digit in enumerate(candidate.digits):
        left = MARGIN_PX + index * (DIGIT_WIDTH_PX + MARGIN_PX)
        _draw_digit(panel[MARGIN_PX:, left : left + DIGIT_WIDTH_PX], image, digit)
    return panel


def _draw_digit(cell: Image, image: Image, digit: Digit) -> None:
    crop = np.atleast_3d(crop_upright(image, digit.box, (DIGIT_WIDTH_PX, DIGIT_HEIGHT_PX), 0.1))
    top, left = (DIGIT_HEIGHT_PX - crop.shape[0]) // 2, (DIGIT_WIDTH_PX - crop.shape[1]) // 2
    cell[top : top + crop.shape[0], left : left + crop.shape[1]] = crop
    colour = RED if digit.confidence < DOUBTFUL_DIGIT else INK
    for text, size, drop in ((digit.text, 1.0, 30), (f"{digit.confidence:.3f}", 0.55, 52)):
        centred = (DIGIT_WIDTH_PX - _text_size(text, size)[0]) // 2
        _write(cell, text, (centred, DIGIT_HEIGHT_PX + drop), size, colour)


def _tag(view: Image, text: str, corner: tuple[int, int], colour: Colour) -> None:
    """Write above a corner, on a plate that stays inside the view."""
    size, padding = 0.7, 5
    width, height = (side + 2 * padding for side in _text_size(text, size))
    left = int(np.clip(corner[0], 0, view.shape[1] - width))
    bottom = int(np.clip(corner[1] - padding, height, view.shape[0]))
    cv2.rectangle(view, (left, bottom - height), (left + width, bottom), colour, cv2.FILLED)
    _write(view, text, (left + padding, bottom - padding), size, WHITE)


def _verdict_colour(reading: Reading) -> Colour:
    return GREEN if reading.status == "sorted" else RED


def _canvas(height: int, colour: Colour) -> Image:
    return np.full((height, VIEW_WIDTH_PX, 3), colour, np.uint8)


def _text_size(text: str, size: float) -> tuple[int, int]:
    (width, height), _ = cv2.getTextSize(text, _FONT, size, _stroke(size))
    return width, height


def _write(canvas: Image, text: str, origin: tuple[int, int], size: float, colour: Colour) -> None:
    cv2.putText(canvas, text, origin, _FONT, size, colour, _stroke(size), cv2.LINE_AA)


def _stroke(size: float) -> int:
    return 2 if size > 0.6 else 1
