"""From keyed pieces to labelled glyphs that can be trusted."""

from dataclasses import dataclass
from functools import cache
from itertools import compress

import numpy as np
from sklearn.neighbors import NearestNeighbors
from tqdm import tqdm

from zipsort.arrays import Array, Glyph
from zipsort.features import Features
from zipsort.model.classifier import Classifier
from zipsort.reader import Reader
from zipsort_train.scoring.labels import Label

NEIGHBOURS = 5
LIKELY = 0.5
MAX_ODD_GLYPHS = 1


@dataclass(frozen=True)
class Lesson:
    """The glyphs of one piece's code, and the digits that they stand for."""

    label: Label
    glyphs: list[Glyph]
    digits: list[str]


def find_lessons(model: Classifier, features: Features, labels: list[Label]) -> list[Lesson]:
    """A lesson for each piece whose code is found in its picture, without its odd glyphs."""
    reader_for = cache(lambda country: Reader(country, model=model.folder))
    found = [
        Lesson(label, glyphs, list(label.code))
        for label in tqdm(labels, desc="finding the codes", disable=None, leave=False)
        if label.code and (glyphs := reader_for(label.country).glyphs_of(label.path, label.code))
    ]
    if len(found) < 2:
        return []
    rows = features.extract([glyph for lesson in found for glyph in lesson.glyphs])
    digits = np.concatenate([lesson.digits for lesson in found])
    ends = np.cumsum([len(lesson.digits) for lesson in found])
    credible = np.split(_is_credible(model, rows, digits), ends[:-1])
    return [
        Lesson(
            lesson.label, list(compress(lesson.glyphs, kept)), list(compress(lesson.digits, kept))
        )
        for lesson, kept in zip(found, credible, strict=True)
        if np.count_nonzero(~kept) <= MAX_ODD_GLYPHS
    ]


def _is_credible(model: Classifier, rows: Array, digits: Array) -> Array:
    """Whether the model, or else the most alike of the other glyphs, bear each label out.

    A new shape recurs under one label; a bad cut or an operator's slip does not.
    """
    columns = [model.classes.index(digit) for digit in digits]
    by_model = model.probabilities(rows)[np.arange(len(rows)), columns]
    search = NearestNeighbors(n_neighbors=NEIGHBOURS).fit(rows.astype(np.float32))
    nearest = search.kneighbors(return_distance=False)
    by_neighbours = np.mean(digits[nearest] == digits[:, None], axis=1)
    credible: Array = np.maximum(by_model, by_neighbours) > LIKELY
    return credible
