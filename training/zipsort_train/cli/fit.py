"""``zipsort-train fit``: trains a recipe and writes a model folder."""

import argparse
from pathlib import Path
from typing import Any

RECIPE_NAMES = (
    "gradient-pca",
    "radon-pca",
    "eigen",
    "moments-rbf",
    "fractal-svm",
    "fractal-rbf",
    "logpolar-sparse",
    "crossing-sparse",
)
CLASSIFIER_NAMES = ("perceptron", "nearest", "subspace", "svm", "rbf", "tree", "sparse", "full")


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser("fit", help="train a model", description=__doc__)
    parser.add_argument(
        "recipe",
        nargs="?",
        default=RECIPE_NAMES[0],
        choices=RECIPE_NAMES,
        metavar="RECIPE",
        help="%(choices)s (default: %(default)s)",
    )
    parser.add_argument(
        "--data",
        nargs="+",
        action="extend",
        type=Path,
        metavar="PATH",
        help=".npz, folder of class folders, IDX images or USPS text (default: drawn digits)",
    )
    parser.add_argument("--out", required=True, type=Path, metavar="DIR", help="the model folder")
    parser.add_argument(
        "--classifier",
        choices=CLASSIFIER_NAMES,
        metavar="NAME",
        help="in place of the recipe's own: %(choices)s",
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="change one of the recipe's options; may be repeated",
    )
    parser.add_argument(
        "--script",
        choices=("latin", "farsi"),
        default="latin",
        help="the digits' script, and so whose code finder reading borrows (default: latin)",
    )
    parser.add_argument("--seed", type=seed, default=0, help="makes a run repeatable (default: 0)")
    parser.set_defaults(run=run)


def seed(text: str) -> int:
    """A whole number in the range that numpy and scikit-learn both take."""
    if not 0 <= int(text) < 1 << 32:
        raise ValueError(text)
    return int(text)


def run(args: argparse.Namespace) -> int:
    import numpy as np

    from zipsort_train.datasets import GlyphSet, join, load_glyphs
    from zipsort_train.glyphs import starter_glyphs
    from zipsort_train.recipes import recipe_named
    from zipsort_train.recipes.fitting import check_destination, fit

    recipe = recipe_named(args.recipe, args.classifier, args.set)
    check_destination(args.out)
    if args.data:
        glyphs = join([load_glyphs(path) for path in args.data])
    else:
        images, labels = starter_glyphs(args.seed)
        glyphs = GlyphSet(images, np.asarray(labels))
    classes = fit(recipe, glyphs, args.out, seed=args.seed, script=args.script)
    print(f"{args.out}: {recipe.name} with {recipe.learner.name}, classes {' '.join(classes)}")
    return 0
