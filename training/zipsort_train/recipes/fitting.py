"""Follows a recipe from labelled glyphs to a model folder."""

import os
from dataclasses import replace
from pathlib import Path

import numpy as np

from zipsort.arrays import Array
from zipsort.errors import ConfigError
from zipsort.model.layers import Layer
from zipsort.model.network import NOT_A_DIGIT, Network
from zipsort_train.batches import in_batches
from zipsort_train.classifiers.base import Learner, Task, best_score_unit
from zipsort_train.datasets import GlyphSet, farsi
from zipsort_train.export import export
from zipsort_train.glyphs import with_variations
from zipsort_train.recipes.recipe import Examples, Recipe

_CHECKED_ROWS = 2000
_MAX_PILOT_ROWS, _PILOT_SHARE = 3000, 0.75
_MIN_CALIBRATION_ROWS = 10


def check_destination(folder: Path) -> None:
    """Refuse, before the long work, a folder that could not be written."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        raise ConfigError(f"{nearest}: not a folder that can be written; choose another --out")


def fit(
    recipe: Recipe, glyphs: GlyphSet, folder: Path, *, seed: int = 0, script: str | None = "latin"
) -> tuple[str, ...]:
    """Train, check both backends and write the model folder. Gives the model's classes."""
    glyphs = _examples(recipe.examples, glyphs, seed)
    rows = in_batches(recipe.features.extract, glyphs.images, "features")
    network, logits = fit_rows(recipe, rows, glyphs.labels, seed=seed)
    export(replace(network, script=script), _checked(rows), logits, folder)
    return network.classes


def fit_rows(
    recipe: Recipe, rows: Array, labels: Array, *, seed: int = 0, calibrate: bool = True
) -> tuple[Network, Array]:
    """The network for extracted features, and the fitted logits that export checks it against."""
    if (rows == rows[0]).all():
        raise ConfigError("all the glyphs look the same to this recipe; check --data and --set")
    learner = recipe.learner
    classes, indices = np.unique(labels, return_inverse=True)
    cues = recipe.features.cues if learner.takes_cues(recipe.features.cues) else 0
    front: tuple[Layer, ...] = ()
    if not learner.projects_itself:
        front = recipe.projection.fit(rows, cues, seed)
    projected = rows
    for layer in front:
        projected = in_batches(layer.apply, projected)
    task = Task(projected, indices, tuple(classes.tolist()), cues, seed)
    fitted = learner.fit(task)
    unit = _pilot_score_unit(learner, task) if calibrate and not learner.gives_probabilities else 1
    network = Network(
        recipe=recipe.name,
        classes=task.classes,
        layers=front + fitted.layers,
        inputs=rows.shape[1],
        input_type=rows.dtype.name,
        score_unit=unit * fitted.score_unit,
        features=recipe.features,
    )
    return network, unit * in_batches(fitted.logits, _checked(projected))


def _examples(examples: Examples, glyphs: GlyphSet, seed: int) -> GlyphSet:
    if examples.classes == "farsi-postal":
        glyphs = farsi.postal_digits(glyphs)
    elif examples.classes == "farsi-shapes":
        glyphs = farsi.shape_groups(glyphs)
    if len(found := np.unique(glyphs.labels)) < 2:
        raise ConfigError(
            f"the data has {len(found)} of the classes to learn (classes={examples.classes}); "
            "give --data with two or more"
        )
    if not examples.copies and not examples.rejects:
        return glyphs
    images, labels = with_variations(
        glyphs.images, glyphs.labels, seed=seed, copies=examples.copies
    )
    varied = GlyphSet(images, np.asarray(labels))
    return varied if examples.rejects else varied.take(varied.labels != NOT_A_DIGIT)


def _pilot_score_unit(learner: Learner, task: Task) -> float:
    """Calibrate on rows that a smaller pilot model has not seen, so the real one may see all."""
    seen = task.spread_sample(min(_MAX_PILOT_ROWS, int(_PILOT_SHARE * len(task.rows))))
    unseen = np.setdiff1d(np.arange(len(task.rows)), seen)
    if len(unseen) < _MIN_CALIBRATION_ROWS:
        return 1.0
    held = task.take(_checked(unseen))
    return best_score_unit(in_batches(learner.fit(task.take(seen)).logits, held.rows), held.labels)


def _checked(rows: Array) -> Array:
    return rows[:: -(-len(rows) // _CHECKED_ROWS)]
