"""The recipes: the default, and the published methods with their papers' parameters."""

from collections.abc import Iterable
from dataclasses import replace

from zipsort.features.gradient import Gradient
from zipsort_train import classifiers
from zipsort_train.classifiers.perceptron import PerceptronLearner
from zipsort_train.classifiers.projection import Projection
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
