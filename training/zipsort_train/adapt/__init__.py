"""Adapts a model to pieces that operators have keyed in, without its original training sets."""

import random
import shutil
import tempfile
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from zipsort.errors import ConfigError, ModelError
from zipsort.features import Features
from zipsort.model.classifier import Classifier
from zipsort.model.layers import FixedDense
from zipsort.model.reading_model import FINDER, LINES
from zipsort_train.adapt.lessons import Lesson, find_lessons
from zipsort_train.adapt.lines import adapt_lines
from zipsort_train.adapt.rehearsal import forgotten_share, rehearsal_glyphs
from zipsort_train.adapt.tuning import tuned
from zipsort_train.batches import in_batches
from zipsort_train.glyphs import DIGITS, with_variations
from zipsort_train.perceptron import export_perceptron
from zipsort_train.scoring.labels import Label
from zipsort_train.scoring.score import read_all

HELD_BACK_SHARE = 0.3
MIN_PIECES = 5
VARIED_GLYPHS = 4000
CHECKED_EVERY = 5
MAX_FORGOTTEN_SHARE = 0.01
WRONG_COSTS_REJECTS = 20
CARD = "README.md"


@dataclass(frozen=True)
class Tally:
    """How a model did on whole pieces."""

    right: int
    wrong: int
    rejected: int

    @property
    def worth(self) -> int:
        return self.right - WRONG_COSTS_REJECTS * self.wrong


@dataclass(frozen=True)
class Adaptation:
    """The outcome.

    Attributes:
        learnt: The pieces whose keyed code was found in the picture, and learnt from.
        not_found: Those whose code was not, or not credibly.
        old: The given model on the held-back pieces, which neither model has seen.
        forgotten: Of ordinary glyphs that the old model was sure of, the share now read otherwise.
    """

    learnt: int
    not_found: int
    old: Tally
    new: Tally
    forgotten: float

    @property
    def refusal(self) -> str | None:
        """Why the new model is worse than the old, if it is."""
        if self.new.worth < self.old.worth:
            return "it does worse on the held-back pieces"
        if self.forgotten > MAX_FORGOTTEN_SHARE:
            return f"it now misreads {self.forgotten:.1%} of ordinary digits"
        return None


def adapt(model: str | Path, labels: list[Label], out: Path, seed: int = 0) -> Adaptation:
    """Train on some of the pieces and compare on the rest. ``out`` is written unless refused."""
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise ConfigError(f"{out}: this exists already; name a new folder with --out")
    old = Classifier(model)
    features = _features_if_adaptable(old)
    offered, held_back = _split(labels, seed)
    offered = [label for label in offered if label.code]
    lessons = find_lessons(old, features, offered)
    if min(len(lessons), len(held_back)) < MIN_PIECES:
        raise ConfigError(
            f"too few pieces: {len(lessons)} to learn from (of {len(offered)} with a code) and "
            f"{len(held_back)} to hold back, where each needs {MIN_PIECES}; "
            "key in more, with different codes, and check labels.csv"
        )
    with tempfile.TemporaryDirectory() as scratch:
        draft = Path(scratch) / "model"
        forgotten = _train(old, features, lessons, draft, seed)
        before, after = _tally(old.folder, held_back), _tally(draft, held_back)
        result = Adaptation(len(lessons), len(offered) - len(lessons), before, after, forgotten)
        if not result.refusal:
            _write_card(old, result, draft)
            try:
                shutil.copytree(draft, out, dirs_exist_ok=True)
            except OSError as error:
                raise ConfigError(f"{out}: cannot be written ({error}); choose another") from error
    return result


def _features_if_adaptable(model: Classifier) -> Features:
    network = model.network
    is_fixed_point = all(isinstance(layer, FixedDense) for layer in network.layers)
    if not (network.features and is_fixed_point and set(DIGITS) <= set(network.classes)):
        raise ModelError(
            f"{model.folder}: only a fixed-point model of the ten digits can be adapted; "
            "use latin, farsi or one of the recipe gradient-pca"
        )
    return network.features


def _split(labels: list[Label], seed: int) -> tuple[list[Label], list[Label]]:
    """Pieces with one code stay together, so a piece scanned twice cannot flatter the result."""
    groups = defaultdict(list)
    for label in labels:
        groups[label.code or label.path].append(label)
    offered: list[Label] = []
    held_back: list[Label] = []
    for group in random.Random(seed).sample(list(groups.values()), len(groups)):
        (held_back if len(held_back) < HELD_BACK_SHARE * len(labels) else offered).extend(group)
    return offered, held_back


def _train(
    old: Classifier, features: Features, lessons: list[Lesson], folder: Path, seed: int
) -> float:
    """Write the new model, and return the share of ordinary glyphs that it has forgotten."""
    keyed = [glyph for lesson in lessons for glyph in lesson.glyphs]
    digits = [digit for lesson in lessons for digit in lesson.digits]
    glyphs, names = with_variations(keyed, digits, seed=seed, copies=VARIED_GLYPHS // len(keyed))
    targets = names[:, None] == np.array(old.classes)
    has_class = targets.any(axis=1)
    rows, targets = in_batches(features.extract, glyphs, "features")[has_class], targets[has_class]

    ordinary = in_batches(features.extract, rehearsal_glyphs(old.network, seed), "features")
    is_checked = np.arange(len(ordinary)) % CHECKED_EVERY == 0
    export_perceptron(
        tuned(old, rows, targets, ordinary[~is_checked], seed),
        np.vstack([rows, ordinary]),
        folder,
        recipe=old.network.recipe,
        classes=old.classes,
        features=features,
        script=old.network.script,
    )
    checked = ordinary[is_checked]
    forgotten = forgotten_share(
        *(each.probabilities(checked) for each in (old, Classifier(folder)))
    )
    if (old.folder / FINDER).is_dir():
        shutil.copytree(old.folder / FINDER, folder / FINDER)
    if (old.folder / LINES).is_dir():
        shutil.copytree(old.folder / LINES, folder / LINES)
        labels = [lesson.label for lesson in lessons]
        forgotten = max(forgotten, adapt_lines(old.folder, labels, folder, seed))
    return forgotten


def _tally(model: Path, labels: list[Label]) -> Tally:
    verdicts = Counter(outcome.verdict for outcome in read_all(labels, model=model))
    return Tally(verdicts["right"], verdicts["wrong"], verdicts["rejected"])


def _write_card(old: Classifier, result: Adaptation, folder: Path) -> None:
    """The old card goes along, since its data's terms bind the new model too."""
    card = (
        f"# Adapted from {old.folder.name}\n\nTrained further on {result.learnt} keyed pieces. "
        f"On those held back it read {result.new.right} right and {result.new.wrong} wrong, "
        f"where the original read {result.old.right} and {result.old.wrong}.\n"
    )
    if (old.folder / CARD).is_file():
        card += "\nThe original's card follows. Its terms still apply; its figures do not.\n\n"
        card += (old.folder / CARD).read_text(encoding="utf-8")
    (folder / CARD).write_text(card, encoding="utf-8")
