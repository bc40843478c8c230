"""Counts a classifier's errors on labelled glyphs."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from zipsort.arrays import Array
from zipsort.errors import ConfigError
from zipsort.model.classifier import Classifier
from zipsort.model.network import NOT_A_DIGIT
from zipsort_train.batches import in_batches
from zipsort_train.datasets import GlyphSet, farsi

DIGITS = tuple("0123456789")


@dataclass(frozen=True, eq=False)
class Evaluation:
    """A classifier's answers.

    Attributes:
        glyphs: Those that were judged.
        classes: Those that were allowed as answers.
        answers: Each glyph's best allowed class.
        confidences: The probability of that answer.
        false_rejects: How often "not a digit" beat every allowed class.
        skipped: Glyphs of classes that the model lacks, or labelled "not a digit".
    """

    glyphs: GlyphSet
    classes: tuple[str, ...]
    answers: Array
    confidences: Array
    false_rejects: int
    skipped: int

    @property
    def n(self) -> int:
        return len(self.glyphs)

    @property
    def errors(self) -> int:
        return int(np.count_nonzero(self.answers != self.glyphs.labels))

    @property
    def error_rate(self) -> float:
        return self.errors / self.n

    def to_dict(self) -> dict[str, Any]:
        """The fields that ``--json`` prints."""
        return {name: getattr(self, name) for name in ("n", "errors", "false_rejects", "skipped")}


def evaluate(classifier: Classifier, glyphs: GlyphSet) -> Evaluation:
    """Judge the best of the data's real classes, as published figures do."""
    known = [name for name in classifier.classes if name != NOT_A_DIGIT]
    named = farsi.shape_groups(glyphs) if set(known) <= set(farsi.SHAPE_GROUPS) else glyphs
    judged = named.take(np.isin(named.labels, known))
    if not len(judged):
        raise ConfigError(
            f"{classifier.folder}: the model knows {' '.join(known)}, and the data has "
            f"{' '.join(np.unique(glyphs.labels)[:12])}; give data of the model's classes"
        )
    # A set that happens to lack some digits must not make the choice among digits easier.
    is_digits = np.isin(judged.labels, DIGITS).all()
    allowed = tuple(name for name in known if name in DIGITS or not is_digits)
    probabilities = in_batches(classifier.classify, judged.images, "classifying")
    contest = probabilities[:, [classifier.classes.index(name) for name in allowed]]
    rejection = probabilities[:, np.array(classifier.classes) == NOT_A_DIGIT].sum(axis=1)
    return Evaluation(
        glyphs=judged,
        classes=allowed,
        answers=np.array(allowed)[contest.argmax(axis=1)],
        confidences=contest.max(axis=1),
        false_rejects=int(np.count_nonzero(rejection > contest.max(axis=1))),
        skipped=len(glyphs) - len(judged),
    )
