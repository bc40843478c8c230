"""Miciak's sweep over the accumulator's size and levels, on USPS."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from zipsort.features.radon import Radon, accumulator
from zipsort_train.papers.study import Study, Trial, accuracy, table
from zipsort_train.recipes import recipe_named
from zipsort_train.recipes.fitting import fit_rows

# 1,220 digits, split 68 to 32, five times.
TRAIN_EACH, TEST_EACH, DRAWS = 83, 39, 5
SIZES, LEVELS = range(3, 12), (4, 8, 16, 32, 64)
VARIANTS = (
    "",
    "size=128 angles=180",
    "components=scree",
    "detour=0.05",
    "peaks=false",
    "peaks=false upright=shear",
    "peaks=false upright=shear n=11 components=0.99",
)


def tables(study: Study) -> Iterator[str]:
    train, test = study.glyphs("usps-train"), study.glyphs("usps-test")
    trials = [
        Trial(train.sample(study.size(TRAIN_EACH), seed), test.sample(study.size(TEST_EACH), seed))
        for seed in study.repeats(DRAWS)
    ]
    rates = np.mean([list(_sweep(trial)) for trial in trials], axis=0)
    cells = np.array([f"{grouped:.1f} / {plain:.1f}" for grouped, plain in rates])
    sample = f"mean of {len(trials)} draws of {len(trials[0].train)} and {len(trials[0].test)}"
    yield table(
        f"Miciak: % right with / without pre-classification, {sample} USPS digits "
        "(published only as a chart)",
        ["n", *(f"{levels} levels" for levels in LEVELS)],
        ([n, *row] for n, row in zip(SIZES, cells.reshape(len(SIZES), -1), strict=True)),
    )
    rows = []
    for variant in VARIANTS:
        recipe = recipe_named("radon-pca", settings=variant.split())
        rate = np.mean([trial.accuracy(recipe) for trial in trials])
        rows.append([f"`{variant}`" if variant else "the defaults", f"{rate:.1f}"])
    yield table("Miciak: options, on the same draws", ["Options", "% right"], rows)


def _sweep(trial: Trial) -> Iterator[tuple[float, float]]:
    """The rates with and without peaks. Transforms and peaks are the same for every cell."""
    radon, recipe, count = Radon(), recipe_named("radon-pca"), len(trial.train)
    glyphs = [*trial.train.images, *trial.test.images]
    transforms = [accumulator(radon.normalised(glyph), radon.angles) for glyph in glyphs]
    peaks = np.vstack(trial.rows(radon))[:, -1:]

    def rate(features: Radon) -> float:
        cells = np.array([features.reduced(sums) for sums in transforms], np.uint8)
        rows = np.hstack([cells, peaks]) if features.peaks else cells
        variant = replace(recipe, features=features)
        network, _ = fit_rows(variant, rows[:count], trial.train.labels, calibrate=False)
        return accuracy(network, rows[count:], trial.test.labels)

    for n in SIZES:
        for levels in LEVELS:
            yield rate(Radon(n=n, levels=levels)), rate(Radon(n=n, levels=levels, peaks=False))
