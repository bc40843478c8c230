"""Plots the read rate against the wrong-bin rate, over all thresholds."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from zipsort.errors import ConfigError
from zipsort_train.scoring.score import Outcome

MARKED_THRESHOLDS = (0.5, 0.9, 0.99)


def plot_tradeoff(outcomes: list[Outcome], path: Path) -> None:
    guesses = sorted((o for o in outcomes if o.guess), key=lambda o: -o.reading.confidence)
    is_right = np.array([False] + [o.guess == o.label.code for o in guesses])
    with_code = max(sum(o.label.code is not None for o in outcomes), 1)
    right = 100 * np.cumsum(is_right) / with_code
    wrong = 100 * (np.cumsum(~is_right) - 1) / len(outcomes)
    figure = Figure(figsize=(6, 4), layout="constrained")
    axes = figure.subplots()
    axes.plot(wrong, right)
    for threshold in MARKED_THRESHOLDS:
        taken = sum(o.reading.confidence >= threshold for o in guesses)
        axes.plot(wrong[taken], right[taken], "o", label=f"--min-confidence {threshold}")
    axes.set(
        xlabel=f"wrong bin, % of {len(outcomes)} pictures",
        ylabel=f"read right, % of {with_code} with a code",
        ylim=(0, 101),
    )
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    try:
        figure.savefig(path, dpi=110)
    except (OSError, ValueError) as error:
        raise ConfigError(f"{path}: cannot write the plot ({error}); name a .png file") from error
