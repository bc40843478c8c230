"""A model folder, opened and ready to run."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from zipsort.arrays import Array, Glyph
from zipsort.errors import ModelError
from zipsort.model.backends import default_backend, open_backend
from zipsort.model.folder import MANIFEST, read_folder

_PACKAGE = Path(__file__).parents[1]
# The wheel carries the models inside the package; a checkout keeps them at its top.
SHIPPED = (
    _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parents[1] / "models"
)


def find_model(model: str | Path) -> Path:
    """The folder of a shipped model's name, or of a path."""
    shipped = sorted(path.parent.name for path in SHIPPED.glob(f"*/{MANIFEST}"))
    if model in shipped:
        return SHIPPED / model
    if not Path(model).is_dir():
        raise ModelError(
            f"{model}: no such model; give a model folder or one of {', '.join(shipped)}"
        )
    return Path(model)


class Classifier:
    """One network on one backend."""

    def __init__(self, model: str | Path, backend: str | None = None) -> None:
        self.folder = find_model(model)
        self.backend = backend or default_backend()
        self.network, graph = read_folder(self.folder)
        self.classes = self.network.classes
        self._scorer = open_backend(self.backend, self.network, graph)

    def scores(self, rows: Array) -> Array:
        """The raw output, one column a class: int32 for a fixed-point network."""
        return self._scorer(rows) if len(rows) else np.zeros((0, len(self.classes)), np.int32)

    def logits(self, rows: Array) -> Array:
        return np.multiply(self.scores(rows), self.network.score_unit, dtype=np.float64)

    def probabilities(self, rows: Array) -> Array:
        return softmax(self.logits(rows))

    def classify(self, glyphs: Sequence[Glyph]) -> Array:
        """Each glyph's probability of each class."""
        if self.network.features is None:
            raise ModelError(f"{self.folder}: this is a part of a model; give the folder above it")
        return self.probabilities(self.network.features.extract(glyphs))


def softmax(logits: Array) -> Array:
    odds = np.exp(logits - logits.max(axis=1, keepdims=True))
    shares: Array = odds / odds.sum(axis=1, keepdims=True)
    return shares
