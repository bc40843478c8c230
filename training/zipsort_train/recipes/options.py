"""Applies ``NAME=VALUE`` settings to a recipe, checked against the options' annotations."""

from dataclasses import fields, replace
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from zipsort.errors import ConfigError
from zipsort_train.recipes.recipe import Recipe

_TRUTH = {"true": True, "yes": True, "false": False, "no": False}
_USUAL_RANGE = (1, 128)


def options(recipe: Recipe) -> dict[str, Any]:
    """Every option of the recipe, with its value."""
    return {
        field.name: getattr(part, field.name)
        for part in _parts(recipe).values()
        for field in fields(part)
    }


def with_setting(recipe: Recipe, setting: str) -> Recipe:
    """The recipe with one option changed."""
    name, _, text = (word.strip().lower() for word in setting.partition("="))
    for role, part in _parts(recipe).items():
        for field in fields(part):
            if field.name == name:
                changed = replace(part, **{name: _parse(setting, text, field.type)})
                return replace(recipe, **{role: changed})
    known = " ".join(f"{key}={str(value).lower()}" for key, value in options(recipe).items())
    raise ConfigError(
        f"--set {setting}: {recipe.name} with {recipe.learner.name} has no such option; "
        f"it has {known}"
    )


def _parts(recipe: Recipe) -> dict[str, Any]:
    roles = ["features", "projection", "learner", "examples"]
    if recipe.learner.projects_itself:
        roles.remove("projection")
    return {role: getattr(recipe, role) for role in roles}


def _parse(setting: str, text: str, annotation: Any) -> Any:
    is_union = get_origin(annotation) is Union
    wanted = []
    for form in get_args(annotation) if is_union else (annotation,):
        if form is bool:
            if text in _TRUTH:
                return _TRUTH[text]
            wanted.append("true or false")
        elif get_origin(form) is Literal:
            choices = {str(choice): choice for choice in get_args(form)}
            if text in choices:
                return choices[text]
            wanted.append(" or ".join(choices))
        else:
            is_ranged = get_origin(form) is Annotated
            kind, least, most = get_args(form) if is_ranged else (form, *_USUAL_RANGE)
            if least <= (number := _number(kind, text)) <= most:
                return number
            wanted.append(f"a {'whole ' * (kind is int)}number from {least} to {most}")
    raise ConfigError(f"--set {setting}: give {', or '.join(wanted)}")


def _number(kind: type, text: str) -> Any:
    try:
        return kind(text)
    except ValueError:
        return float("nan")
