"""The recipes: the default, and the published methods with their papers' parameters."""

from collections.abc import Iterable
from dataclasses import replace

from zipsort.features.crossing import Crossing
from zipsort.features.fractal import Fractal
from zipsort.features.gradient import Gradient
from zipsort.features.logpolar import LogPolar
from zipsort.features.moments import Moments
from zipsort.features.radon import Radon
from zipsort.features.template import Template
from zipsort_train import classifiers
from zipsort_train.classifiers.nearest import NearestLearner
from zipsort_train.classifiers.perceptron import PerceptronLearner
from zipsort_train.classifiers.projection import Projection
from zipsort_train.classifiers.rbf import RbfLearner
from zipsort_train.classifiers.sparse import SparseLearner
from zipsort_train.classifiers.svm import SvmLearner
from zipsort_train.classifiers.tree import TreeLearner
from zipsort_train.recipes.options import with_setting
from zipsort_train.recipes.recipe import Examples, Recipe

_ALL = (
    Recipe(
        "gradient-pca",
        Gradient(),
        Projection(components=100),
        PerceptronLearner(),
        Examples(copies=2),
    ),
    Recipe("radon-pca", Radon(), Projection(components=0.95), NearestLearner()),
    Recipe("eigen", Template(), Projection(components=60), NearestLearner()),
    Recipe("moments-rbf", Moments(), Projection(standardise=True), TreeLearner()),
    Recipe("fractal-svm", Fractal(), Projection(), SvmLearner()),
    Recipe("fractal-rbf", Fractal(), Projection(), RbfLearner()),
    Recipe("logpolar-sparse", LogPolar(), Projection(), SparseLearner()),
    Recipe("crossing-sparse", Crossing(), Projection(), SparseLearner()),
)
RECIPES = {recipe.name: recipe for recipe in _ALL}


def recipe_named(name: str, classifier: str | None = None, settings: Iterable[str] = ()) -> Recipe:
    """A recipe, with another classifier and ``NAME=VALUE`` settings if they are given."""
    recipe = RECIPES[name]
    if classifier not in (None, recipe.learner.name):
        recipe = replace(recipe, learner=classifiers.KINDS[str(classifier)]())
    for setting in settings:
        recipe = with_setting(recipe, setting)
    return recipe
