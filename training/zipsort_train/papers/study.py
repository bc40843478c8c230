"""What the experiments share: their data, the trial of a recipe, and tables."""

import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from zipsort.arrays import Array
from zipsort.features import Features
from zipsort.model.network import Network
from zipsort_train.batches import in_batches
from zipsort_train.datasets import GlyphSet, load_glyphs
from zipsort_train.recipes.fitting import fit_rows
from zipsort_train.recipes.recipe import Recipe

_QUICK_EACH, _QUICK_CASES = 4, 1
ALL = sys.maxsize


@dataclass(frozen=True)
class Study:
    """Where the data sets are, whether to run on tiny samples, and where a plot goes."""

    folder: Path
    quick: bool = False
    plot: Path | None = None

    def glyphs(self, name: str, each: int = ALL) -> GlyphSet:
        """A data set, or a fixed random draw of ``each`` glyphs a class."""
        return load_glyphs(self.folder / f"{name}.npz").sample(self.size(each))

    def size(self, each: int = ALL) -> int:
        return min(each, _QUICK_EACH) if self.quick else each

    def repeats(self, count: int) -> range:
        return range(_QUICK_CASES if self.quick else count)


@dataclass(frozen=True)
class Trial:
    """A training set and a test set, on which recipes are tried without variations."""

    train: GlyphSet
    test: GlyphSet
    _rows: dict[Features, tuple[Array, Array]] = field(default_factory=dict, init=False)

    def rows(self, features: Features) -> tuple[Array, Array]:
        if features not in self._rows:
            self._rows[features] = (
                in_batches(features.extract, self.train.images, "features"),
                in_batches(features.extract, self.test.images, "features"),
            )
        return self._rows[features]

    def network(self, recipe: Recipe) -> Network:
        rows, _ = self.rows(recipe.features)
        return fit_rows(recipe, rows, self.train.labels, calibrate=False)[0]

    def accuracy(self, recipe: Recipe) -> float:
        """Per cent right on the test set."""
        return accuracy(self.network(recipe), self.rows(recipe.features)[1], self.test.labels)


def accuracy(network: Network, rows: Array, labels: Array) -> float:
    """Per cent of the rows that the network labels rightly."""
    answers = np.array(network.classes)[in_batches(network.scores, rows).argmax(axis=1)]
    return 100 * float(np.mean(answers == labels))


def beside(ours: float, published: float | None) -> str:
    """Our figure, and the published one in brackets."""
    return f"{ours:.2f}" if published is None else f"{ours:.2f} ({published:.2f})"


def table(title: str, header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    """A titled Markdown table, with its columns lined up."""
    cells = [[str(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    lines = (" | ".join(map(str.ljust, row, widths, strict=True)) for row in cells)
    return "\n".join([title, "", *(f"| {line} |" for line in lines)])
