"""The networks that read a piece of mail."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from zipsort.arrays import Array, Glyph
from zipsort.errors import ModelError
from zipsort.model.classifier import Classifier, find_model
from zipsort.model.network import NOT_A_DIGIT
from zipsort.vision.traces import BARS

FINDER, LINES = "finder", "lines"
TRACER, SCOUT, TRANSCRIBER, PROOFREADER = "tracer", "scout", "transcriber", "proofreader"
RANKER, CONFIDENCE = "ranker", "confidence"


class DigitModel:
    """A glyph classifier, asked for the ten digits alone.

    A classifier with no "not a digit" answer gets the shipped model's opinion on that.
    """

    def __init__(self, model: str | Path, backend: str | None = None) -> None:
        self.classifier = Classifier(model, backend)
        classes = self.classifier.classes
        if not set(classes) <= {*"0123456789", NOT_A_DIGIT} or not self.classifier.network.features:
            raise ModelError(f"{model}: this model does not read digits; train one on digits 0-9")
        self._to_digits = np.array([[name == str(d) for d in range(10)] for name in classes], float)
        self.script = self.classifier.network.script or "latin"
        self._gate = None if NOT_A_DIGIT in classes else DigitModel(self.script, backend)

    def __call__(self, glyphs: Sequence[Glyph]) -> Array:
        """Ten probabilities a glyph; what they lack to 1 is "not a digit"."""
        if not len(glyphs):
            return np.zeros((0, 10))
        digits: Array = self.classifier.classify(glyphs) @ self._to_digits
        return digits * self._gate(glyphs).sum(axis=1, keepdims=True) if self._gate else digits


class Finder(NamedTuple):
    """Two networks that survey a picture.

    Attributes:
        tracer: Finds lines and bar codes.
        scout: Says where along the lines digits stand, and which way is up.
    """

    tracer: Classifier
    scout: Classifier


class Judges:
    """Two networks that weigh evidence.

    Attributes:
        ranker: Says whether a candidate is the destination's code.
        confidence: Says whether a candidate's digits are right.
    """

    def __init__(self, folder: Path, backend: str | None) -> None:
        self.ranker = Classifier(folder / RANKER, backend)
        self.confidence = Classifier(folder / CONFIDENCE, backend)


class ReadingModel:
    """A digit model and its finder, or else the finder of the shipped model for its script.

    Attributes:
        finder: With the shipped tracer, if the folder has none that knows bar codes.
        transcriber: Reads stretches of lines whole; None if the model reads glyph by glyph.
        proofreader: Names each digit of a likely winner again; None if the model has none.
        judges: Those that were fitted to its way of reading.
    """

    def __init__(self, model: str | Path, backend: str | None = None) -> None:
        self.digits = DigitModel(model, backend)
        finder, lines = (self.digits.classifier.folder / part for part in (FINDER, LINES))
        shipped = find_model(self.digits.script) / FINDER
        finder = finder if finder.is_dir() else shipped
        tracer = Classifier((finder if (finder / TRACER).is_dir() else shipped) / TRACER, backend)
        tracer = tracer if BARS in tracer.classes else Classifier(shipped / TRACER, backend)
        self.finder = Finder(tracer, Classifier(finder / SCOUT, backend))
        self.transcriber = Classifier(lines / TRANSCRIBER, backend) if lines.is_dir() else None
        proofreader = lines / PROOFREADER
        self.proofreader = Classifier(proofreader, backend) if proofreader.is_dir() else None
        self.judges = Judges(lines if self.transcriber else finder, backend)
