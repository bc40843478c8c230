"""Reads printed capitals and digits, by the method of Subbuthai et al."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import cv2
import numpy as np

from zipsort.arrays import Array, Glyph, Image
from zipsort.errors import ModelError
from zipsort.features.shapes import INK, binary
from zipsort.features.template import silhouettes
from zipsort.model.classifier import Classifier
from zipsort.model.network import NOT_A_DIGIT

MIN_HEIGHT_PX = 12
_MIN_CONTRAST_IN_GREYS = 48
# These lengths are in heights of a capital.
_MIN_HEIGHT, _MAX_WIDTH, _MAX_SPECK = 0.7, 1.8, 0.1
_MAX_JOINT, _MIN_SLICE = 0.2, 0.12
# Narrow characters stand in wide cells, whose margins are not spaces.
_MIN_SPACE, _MIN_CELL = 0.27, {"1": 0.66, "I": 0.3}
_MAX_SLICES_A_CHARACTER = 8
# Half a letter easily resembles an I or a J, so parts must fit clearly better than the whole.
_PARTING_PENALTY = 2.0


@dataclass(frozen=True, eq=False)
class _Ink:
    """Some of the picture's ink, in its bounding box."""

    left: int
    top: int
    shape: Glyph

    @property
    def width(self) -> int:
        return int(self.shape.shape[1])

    @property
    def height(self) -> int:
        return len(self.shape)

    @property
    def centre(self) -> float:
        return self.left + self.width / 2


def read_print(picture: Image, classifier: Classifier) -> list[str]:
    """The picture's lines of text, top first. The print is level, and dark on light or reversed."""
    ink = _threshold(picture)
    shapes = [s for s in _pieces(silhouettes(ink), ink) if s.height >= MIN_HEIGHT_PX]
    texts = []
    for line in _lines(shapes):
        height = float(np.median([shape.height for shape in line]))
        characters = [found for shape in line for found in _characters(shape, height, classifier)]
        texts.append(_spaced(characters, height))
    return [text for text in texts if text]


def _threshold(picture: Image) -> Glyph:
    grey = cv2.cvtColor(picture, cv2.COLOR_BGR2GRAY) if picture.ndim == 3 else picture
    light = binary(grey)
    if cv2.mean(grey, light)[0] - cv2.mean(grey, INK - light)[0] < _MIN_CONTRAST_IN_GREYS:
        return np.zeros_like(grey)
    border = np.concatenate([light[0], light[-1], light[:, 0], light[:, -1]])
    return INK - light if border.mean() > INK / 2 else light


def _pieces(regions: Glyph, ink: Glyph, left: int = 0, top: int = 0) -> Iterator[_Ink]:
    """The ink within each connected region."""
    _, numbers, stats, _ = cv2.connectedComponentsWithStats(regions)
    for number, (x, y, width, height, _) in enumerate(stats[1:].tolist(), start=1):
        window = np.s_[y : y + height, x : x + width]
        yield _trimmed(left + x, top + y, ink[window] * (numbers[window] == number))


def _trimmed(left: int, top: int, shape: Glyph) -> _Ink:
    x, y, width, height = cv2.boundingRect(shape)
    return _Ink(left + x, top + y, shape[y : y + height, x : x + width])


def _lines(shapes: list[_Ink]) -> list[list[_Ink]]:
    """Shapes whose middles lie level, left to right, without the low ones such as dashes."""
    lines: list[list[_Ink]] = []
    for shape in sorted(shapes, key=lambda shape: shape.top):
        if lines and shape.top + shape.height / 2 < max(s.top + s.height for s in lines[-1]):
            lines[-1].append(shape)
        else:
            lines.append([shape])
    for line in lines:
        least = _MIN_HEIGHT * np.percentile([shape.height for shape in line], 75)
        line[:] = sorted((s for s in line if s.height >= least), key=lambda shape: shape.centre)
    return lines


def _characters(shape: _Ink, height: float, classifier: Classifier) -> list[tuple[str, _Ink]]:
    """Read one silhouette. Dilation joins close neighbours, so keep the parting that fits best."""
    slices = sorted(_slices(shape, height), key=lambda piece: piece.centre)
    runs = {
        (start, end): _joined(slices[start:end])
        for end in range(1, len(slices) + 1)
        for start in range(max(end - _MAX_SLICES_A_CHARACTER, 0), end)
    } | {(0, len(slices)): shape}
    runs = {
        span: ink
        for span, ink in runs.items()
        if ink.height >= _MIN_HEIGHT * height and ink.width <= _MAX_WIDTH * height
    }
    names, misfits = _matches([ink.shape for ink in runs.values()], classifier)
    best: dict[int, tuple[float, list[tuple[str, _Ink]]]] = {0: (0.0, [])}
    for ((start, end), ink), name, misfit in sorted(
        zip(runs.items(), names, misfits, strict=True), key=lambda match: match[0][0]
    ):
        if start in best:
            cost = best[start][0] + ink.width * misfit * (1 if ink is shape else _PARTING_PENALTY)
            if end not in best or cost < best[end][0]:
                best[end] = cost, [*best[start][1], (name, ink)]
    return best[len(slices)][1] if len(slices) in best else [("?", shape)]


def _slices(shape: _Ink, height: float) -> Iterator[_Ink]:
    """Each connected piece of ink, cut wherever it is as thin as touching serifs."""
    for piece in _pieces(shape.shape, shape.shape, shape.left, shape.top):
        if max(piece.shape.shape) <= _MAX_SPECK * height:
            continue
        inked = piece.shape > 0
        # Among equally thin columns, one stroke is a likelier joint than the two arcs of an O.
        spans = piece.height - inked.argmax(axis=0) - inked[::-1].argmax(axis=0)
        amounts, reach = inked.sum(axis=0), round(_MIN_SLICE * height)
        cuts = [0, piece.width]
        for column in np.lexsort((spans, amounts)).tolist():
            if amounts[column] > _MAX_JOINT * height:
                break
            if all(abs(column - cut) > reach for cut in cuts):
                cuts.append(column)
        for start, end in pairwise(sorted(cuts)):
            yield _trimmed(piece.left + start, piece.top, piece.shape[:, start:end])


def _joined(pieces: list[_Ink]) -> _Ink:
    left, top = min(p.left for p in pieces), min(p.top for p in pieces)
    right, bottom = max(p.left + p.width for p in pieces), max(p.top + p.height for p in pieces)
    shape = np.zeros((bottom - top, right - left), np.uint8)
    for piece in pieces:
        shape[piece.top - top :, piece.left - left :][: piece.height, : piece.width] |= piece.shape
    return _Ink(left, top, shape)


def _matches(shapes: list[Glyph], classifier: Classifier) -> tuple[list[str], Array]:
    """Each shape's best character, and a measure of misfit that grows with its distance."""
    if classifier.network.features is None:
        raise ModelError(f"{classifier.folder}: not a model of characters; try --model print")
    scores = classifier.scores(classifier.network.features.extract(shapes))
    # A distance classifier's own scores are minus the log of the squared distance.
    fits = scores.astype(np.float64) * min(classifier.network.score_unit, 1)
    fits[:, np.array(classifier.classes) == NOT_A_DIGIT] = -np.inf
    return [classifier.classes[index] for index in fits.argmax(axis=1)], np.exp(-fits.max(axis=1))


def _spaced(characters: list[tuple[str, _Ink]], height: float) -> str:
    text, last_right = "", np.inf
    for name, ink in characters:
        half = max(ink.width, _MIN_CELL.get(name, 0) * height) / 2
        text += " " * (ink.centre - half - last_right > _MIN_SPACE * height) + name
        last_right = ink.centre + half
    return text
