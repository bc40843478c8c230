"""Every recipe against the default, fitted on ``usps-train`` as ``zipsort-train fit`` does."""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from timeit import repeat

from matplotlib.figure import Figure

from zipsort.model.backends import BACKENDS
from zipsort.model.classifier import Classifier
from zipsort.model.folder import WEIGHTS
from zipsort_train.datasets import GlyphSet
from zipsort_train.evaluation import evaluate
from zipsort_train.evaluation.drawings import save
from zipsort_train.papers.study import Study, table
from zipsort_train.recipes import RECIPES, recipe_named
from zipsort_train.recipes.fitting import fit
from zipsort_train.recipes.recipe import Recipe

VARIANTS = {
    "radon-pca": ("svm", "peaks=false upright=shear n=11 components=0.99"),
    "eigen": ("svm", "stretch=false"),
    "moments-rbf": ("tree", "phase=true order=8 inputs=shared"),
}
_BATCH, _TIMINGS = 100, 15


@dataclass(frozen=True)
class Result:
    name: str
    error_percent: float
    false_rejects: int
    milliseconds: tuple[float, ...]
    kilobytes: float
    fit_seconds: float


def tables(study: Study) -> Iterator[str]:
    train, test = (study.glyphs(name) for name in ("usps-train", "usps-test"))
    recipes = RECIPES | {
        f"{name}+": recipe_named(name, classifier, settings.split())
        for name, (classifier, settings) in VARIANTS.items()
    }
    results = [_measure(name, recipe, train, test) for name, recipe in recipes.items()]
    yield table(
        f"The recipes on {len(train)} and {len(test)} USPS digits; processor time on one thread",
        [
            "Recipe",
            "Error, %",
            "False rejects",
            *(f"ms a glyph, {b}" for b in BACKENDS),
            "Weights, kB",
            "Fit, s",
        ],
        (
            [
                f"`{result.name}`",
                f"{result.error_percent:.2f}",
                result.false_rejects,
                *(f"{taken:.2f}" for taken in result.milliseconds),
                round(result.kilobytes),
                round(result.fit_seconds),
            ]
            for result in results
        ),
    )
    if study.plot:
        save(_plot(results), study.plot)


def _measure(name: str, recipe: Recipe, train: GlyphSet, test: GlyphSet) -> Result:
    with TemporaryDirectory() as folder:
        start = time.process_time()
        fit(recipe, train, Path(folder))
        seconds = time.process_time() - start
        classifiers = [Classifier(folder, backend) for backend in BACKENDS]
        kilobytes = Path(folder, WEIGHTS).stat().st_size / 1000
    found = evaluate(classifiers[0], test)
    times = tuple(_milliseconds_a_glyph(classifier, test) for classifier in classifiers)
    return Result(name, 100 * found.error_rate, found.false_rejects, times, kilobytes, seconds)


def _milliseconds_a_glyph(classifier: Classifier, glyphs: GlyphSet) -> float:
    """Features and network, on a batch such as a piece of mail brings; the best of several."""
    batch = glyphs.images[:_BATCH]
    seconds = repeat(
        lambda: classifier.classify(batch), timer=time.process_time, number=1, repeat=_TIMINGS
    )
    return 1000 * min(seconds) / len(batch)


def _plot(results: list[Result]) -> Figure:
    results = sorted(results, key=lambda result: -result.error_percent)
    panels = {
        "error on usps-test, %": ([r.error_percent for r in results], "%.2f"),
        "ms a glyph": ([r.milliseconds[0] for r in results], "%.2f"),
        "weights, kB": ([r.kilobytes for r in results], "%.0f"),
    }
    names = [result.name for result in results]
    colours = ["#d9661f" if name == next(iter(RECIPES)) else "#7f9bb3" for name in names]
    figure = Figure((9, 3.8), layout="constrained")
    for axes, (title, (values, form)) in zip(
        figure.subplots(1, len(panels), sharey=True), panels.items(), strict=True
    ):
        axes.bar_label(axes.barh(names, values, color=colours), fmt=form, padding=3)
        axes.set(title=title, xticks=[], xmargin=0.22)
        axes.spines[["top", "right", "bottom"]].set_visible(False)
    return figure
