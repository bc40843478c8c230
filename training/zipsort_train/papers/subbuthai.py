"""The test of Subbuthai et al.: every character in each face and size, read as a line."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from pathlib import Path
from tempfile import TemporaryDirectory

from zipsort.model.classifier import Classifier
from zipsort.text import read_print
from zipsort_train.papers.study import Study, table
from zipsort_train.printed import CHARACTERS, FACES, font_file, printed_glyphs, typeset
from zipsort_train.recipes import recipe_named
from zipsort_train.recipes.fitting import fit

POINTS = (48, 72)
EXAMPLE = "PIC 16 F877A"
UNSEEN_FONTS = (
    "pt-serif-latin-400-normal.woff2",
    "inter-latin-400-normal.woff2",
    "libre-franklin-latin-700-normal.woff2",
)
RECIPES = {
    "nearest": recipe_named("eigen"),
    "nearest, `filled=true`": recipe_named("eigen", settings=["filled=true"]),
    "subspace": recipe_named("eigen", "subspace"),
}


def tables(study: Study) -> Iterator[str]:
    glyphs, classifiers = printed_glyphs().sample(study.size()), {}
    with TemporaryDirectory() as folder:
        for name, recipe in RECIPES.items():
            fit(recipe, glyphs, Path(folder))
            classifiers[name] = Classifier(folder)
    classifiers["shipped `print`"] = Classifier("print")
    rows = [
        [face, font.partition("-")[0], *(_score(font_file(font), c) for c in classifiers.values())]
        for face, fonts in (FACES | {"not in training": UNSEEN_FONTS}).items()
        for font in fonts
    ]
    yield table(
        f"Subbuthai et al.: characters right of {len(CHARACTERS)} at {POINTS[0]} / {POINTS[1]} "
        f"points; * where {EXAMPLE} is misread (published: no rate)",
        ["Face", "Font", *classifiers],
        rows,
    )


def _score(font: Path, classifier: Classifier) -> str:
    scores = []
    for points in POINTS:
        alphabet, example = (
            "".join(read_print(255 - typeset(text, font, points), classifier))
            for text in (CHARACTERS, EXAMPLE)
        )
        matches = SequenceMatcher(None, CHARACTERS, alphabet).get_matching_blocks()
        scores.append(f"{sum(match.size for match in matches)}{'*' * (example != EXAMPLE)}")
    return " / ".join(scores)
