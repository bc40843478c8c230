"""Lacrămă and Șnep's tables 3.1 and 3.2, on stand-ins for their writers.

Chars74K has one sample of each letter from each writer, so further samples are distorted copies.
"""

from collections.abc import Iterator

import numpy as np

from zipsort.arrays import Array
from zipsort.errors import ConfigError
from zipsort_train.classifiers.tree import path_to
from zipsort_train.datasets import GlyphSet, load_glyphs
from zipsort_train.generator.chance import Chance
from zipsort_train.glyphs import distorted
from zipsort_train.papers.study import Study, Trial, beside, table
from zipsort_train.recipes import recipe_named
from zipsort_train.recipes.recipe import Recipe

NEIGHBOUR_RATES = {"hu": 53.08, "affine": 69.23, "zernike": 72.31, "mix": 93.75, "all": None}
TREE_RATES = (95.36, 88.60, 78.40, 78.40)
TREES = {
    "fixed centres, hard gates": ["centres=fixed", "gates=hard"],
    "trained centres, hard gates": ["gates=hard"],
    "trained centres, soft gates": [],
    "`phase=true`": ["phase=true"],
    "`phase=true order=8 inputs=shared`": ["phase=true", "order=8", "inputs=shared"],
}
_LONE_WRITERS = 5
_LETTERS = 26


def tables(study: Study) -> Iterator[str]:
    hands = load_glyphs(study.folder / "chars74k-hnd.npz")
    hands = hands.take(np.char.islower(hands.labels))
    if (hand_of := hands.writers) is None:
        raise ConfigError(f"{study.folder}: chars74k-hnd.npz lacks the array 'writers'; add it")

    def written(first: int, writers: int, each: int, seed: int = 0) -> GlyphSet:
        """Each writer's letters and distorted copies; with a seed, fresh copies alone."""
        chosen = np.unique(hand_of)[first:][: study.size(writers)]
        own, chance = hands.take(np.isin(hand_of, chosen)), Chance(seed)
        glyphs = [
            distorted(glyph, chance) if copy or seed else glyph
            for copy in range(study.size(each))
            for glyph in own.images
        ]
        return GlyphSet(glyphs, np.tile(own.labels, study.size(each)))

    lone = [Trial(written(w, 1, 10), written(w, 1, 10, 1)) for w in study.repeats(_LONE_WRITERS)]
    yield table(
        "Lacrămă and Șnep: nearest neighbour, one writer, % right (published)",
        ["Moments", "As in the paper", "`phase=true`"],
        (_neighbour_row(lone, name, rate) for name, rate in NEIGHBOUR_RATES.items()),
    )
    mixed = [
        study.glyphs(f"ocr-letters-{s}", n // _LETTERS) for s, n in (("train", 1500), ("test", 500))
    ]
    sets = {
        "1 writer": lone,
        "10 writers": [Trial(written(0, 10, 5), written(10, 19, 1))],
        "30 writers": [Trial(written(0, 30, 2), written(30, 19, 1))],
        "ocr-letters": [Trial(*mixed)],
    }
    rows = []
    for name, settings in TREES.items():
        recipe = recipe_named("moments-rbf", settings=settings)
        rates = [_mean_accuracy(trials, recipe) for trials in sets.values()]
        rows.append([name, *map(beside, rates, TREE_RATES, strict=True)])
    given = [np.mean([_with_category_given(t) for t in trials]) for trials in sets.values()]
    rows.insert(
        3, ["soft gates, category given", *map(beside, map(float, given), TREE_RATES, strict=True)]
    )
    yield table("Lacrămă and Șnep: the tree, % right (published)", ["Tree", *sets], rows)


def _mean_accuracy(trials: list[Trial], recipe: Recipe) -> float:
    return float(np.mean([trial.accuracy(recipe) for trial in trials]))


def _neighbour_row(trials: list[Trial], name: str, published: float | None) -> list[str]:
    plain, with_phase = (
        _mean_accuracy(
            trials,
            recipe_named("moments-rbf", "nearest", [f"moments={name}", "structure=false", phase]),
        )
        for phase in ("phase=false", "phase=true")
    )
    return [
        name,
        beside(plain, published),
        beside(with_phase, None) * (name not in ("hu", "affine")),
    ]


def _with_category_given(trial: Trial) -> float:
    """What a base line would add: the tree may answer only within the true category."""
    recipe = recipe_named("moments-rbf")
    network = trial.network(recipe)
    scores, classes = network.scores(trial.rows(recipe.features)[1]), np.array(network.classes)
    scores[_categories(trial.test.labels)[:, None] != _categories(classes)] = -np.inf
    return 100 * float(np.mean(classes[scores.argmax(axis=1)] == trial.test.labels))


def _categories(labels: Array) -> Array:
    return np.array([path_to(label)[0] for label in labels])
