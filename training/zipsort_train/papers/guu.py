"""Guu and Peikari's tables 2 and 3, on MNIST."""

from collections.abc import Iterator

from zipsort_train.papers.study import Study, Trial, beside, table
from zipsort_train.recipes import recipe_named

TRAIN_EACH, TEST_EACH = 1325, 330
INPUTS = {
    "original": ("crossing-sparse", "density=none"),
    "log-polar": ("logpolar-sparse",),
    "Yamada": ("crossing-sparse", "density=yamada"),
    "crossings": ("crossing-sparse",),
}
# Per cent right, in the order of INPUTS. The paper has no sparse network on Yamada's input.
FULL = {
    10: (81.21, 88.67, 86.06, 89.76),
    27: (88.52, 92.91, 91.55, 93.45),
    50: (91.36, 94.52, 93.70, 94.00),
    100: (94.18, 95.06, 94.85, 95.18),
}
SPARSE = {
    (10, 0): (88.12, 94.12, None, 95.45),
    (20, 0): (88.97, 94.67, None, 95.52),
    (5, 32): (91.79, 96.15, None, 95.64),
    (10, 10): (86.82, 93.67, None, 93.24),
    (10, 32): (92.76, 96.24, None, 95.91),
}


def tables(study: Study) -> Iterator[str]:
    trial = Trial(study.glyphs("mnist-train", TRAIN_EACH), study.glyphs("mnist-test", TEST_EACH))

    def row(name: str, kind: str, shape: list[str], figures: tuple[float | None, ...]) -> list[str]:
        return [name] + [
            beside(trial.accuracy(recipe_named(recipe, kind, [*shape, *settings])), published)
            for (recipe, *settings), published in zip(INPUTS.values(), figures, strict=True)
        ]

    rows = [row(f"1024:{n}:10", "full", [f"hidden={n}"], figures) for n, figures in FULL.items()]
    for (units, second), figures in SPARSE.items():
        name = f"1024:(32×{units}):{second}:10".replace(":0:", ":")
        rows.append(row(name, "sparse", [f"units={units}", f"second={second}"], figures))
    yield table(
        f"Guu and Peikari: % right (published), {len(trial.train)} and {len(trial.test)} "
        "MNIST digits",
        ["Network", *INPUTS],
        rows,
    )
