"""A recipe: features, a projection and a classifier, each with its options."""

from dataclasses import dataclass
from typing import Annotated, Literal

from zipsort.features import Features
from zipsort_train.classifiers.base import Learner
from zipsort_train.classifiers.projection import Projection


@dataclass(frozen=True, kw_only=True)
class Examples:
    """What to learn from.

    Attributes:
        classes: All in the data, the eight Farsi postal digits, or Farsi letters by shape.
        copies: Distorted copies to add for each glyph.
        rejects: Whether a model of digits also learns to answer "not a digit".
    """

    classes: Literal["all", "farsi-postal", "farsi-shapes"] = "all"
    copies: Annotated[int, 0, 100] = 0
    rejects: bool = True


@dataclass(frozen=True)
class Recipe:
    name: str
    features: Features
    projection: Projection
    learner: Learner
    examples: Examples = Examples()
