"""The tables 1, 4 and 5 of Mozaffari et al., on Hoda and AHCD."""

import time
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice

import numpy as np

from zipsort.arrays import Array
from zipsort.features.fractal import SIDE, Fractal, decode, psnr
from zipsort_train.datasets import farsi
from zipsort_train.papers.study import Study, Trial, accuracy, beside, table
from zipsort_train.recipes import recipe_named
from zipsort_train.recipes.recipe import Recipe

SETS = {
    "digits": ("hoda", {"train": 280, "test": 200}, farsi.postal_digits),
    "letters": ("ahcd", {"train": 100, "test": 90}, farsi.shape_groups),
}
# Per cent right on the training set and on the test set.
RATES = {
    ("digits", "fractal-svm"): (100, 92.71),
    ("digits", "fractal-rbf"): (98.4, 91.70),
    ("letters", "fractal-svm"): (100, 91.33),
    ("letters", "fractal-rbf"): (96.2, 90.9),
}
# For each block size: milliseconds to encode, and decibels.
BLOCKS = {4: (40_100, 48.65), 8: (29_500, 48.46), 16: (13_900, 47.63)}
DECIBELS_BY_ITERATION = {0: 40.32, 1: 42.30, 3: 45.53, 5: 47.55, 10: 49.14, 15: 49.34}
_DECODED_EACH = 10


def tables(study: Study) -> Iterator[str]:
    trials = {}
    for kind, (name, sizes, choose) in SETS.items():
        train, test = (study.glyphs(f"{name}-{split}", each) for split, each in sizes.items())
        trials[kind] = Trial(choose(train), choose(test))
    yield table(
        "Mozaffari et al.: % right (published)",
        ["Set", "Recipe", "Training", "Test"],
        (_rate_row(trials[kind], kind, name) for kind, name in RATES),
    )
    sample = trials["digits"].test.sample(study.size(_DECODED_EACH))
    squares = [Fractal().normalised(glyph) for glyph in sample.images]
    rows, curves = [], {}
    for block, (milliseconds, decibels) in BLOCKS.items():
        recipes = {kind: _recipe("fractal-svm", kind, block) for kind in trials}
        start = time.process_time()
        codes = recipes["digits"].features.extract(sample.images)
        taken = f"{1000 * (time.process_time() - start) / len(codes):.1f} ({milliseconds})"
        curves[block] = _decibels(squares, codes)
        rates = [f"{trials[kind].accuracy(recipe):.2f}" for kind, recipe in recipes.items()]
        rows.append([str(block), taken, beside(curves[block][-1], decibels), *rates])
    yield table(
        "Mozaffari et al.: block sizes, with the SVM (published)",
        ["Block", "ms to encode", "PSNR, dB", "Digits, %", "Letters, %"],
        rows,
    )
    yield table(
        "Mozaffari et al.: PSNR in dB by iteration, from noise, block 4 (published)",
        list(DECIBELS_BY_ITERATION),
        [[beside(curves[4][step], figure) for step, figure in DECIBELS_BY_ITERATION.items()]],
    )


def _recipe(name: str, kind: str, block: int = 16) -> Recipe:
    return recipe_named(name, settings=[f"block={block}", f"dots={kind != 'letters'}"])


def _rate_row(trial: Trial, kind: str, name: str) -> list[str]:
    recipe = _recipe(name, kind)
    network, labels = trial.network(recipe), (trial.train.labels, trial.test.labels)
    rates = map(partial(accuracy, network), trial.rows(recipe.features), labels, strict=True)
    size = f"{kind}, {len(trial.train)} and {len(trial.test)}"
    return [size, f"`{name}`", *map(beside, rates, RATES[kind, name], strict=True)]


def _decibels(squares: Sequence[Array], codes: Array) -> Array:
    """The median PSNR of the start and after each iteration."""
    noise = np.random.default_rng(0).integers(0, 256, (SIDE, SIDE))
    curves = []
    for square, code in zip(squares, codes, strict=True):
        pictures = islice(decode(code.reshape(-1, 4), noise), max(DECIBELS_BY_ITERATION))
        curves.append([psnr(square, picture) for picture in (noise, *pictures)])
    medians: Array = np.median(curves, axis=0)
    return medians
