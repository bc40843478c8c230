"""Pictures of an evaluation: the confusion matrix and the sheet of mistakes."""

import math
import warnings
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from sklearn.metrics import confusion_matrix

from zipsort.errors import ConfigError
from zipsort_train.evaluation import Evaluation

CONFUSION, MISTAKES = "confusion.png", "mistakes.png"
MAX_MISTAKES_SHOWN = 96
_SHEET_COLUMNS = 12


def draw(evaluation: Evaluation, folder: Path) -> None:
    """Write both pictures into the folder."""
    save(_confusion(evaluation), folder / CONFUSION)
    save(_mistakes(evaluation), folder / MISTAKES)


def save(figure: Figure, path: Path) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not")
            figure.savefig(path, dpi=110)
    except OSError as error:
        raise ConfigError(f"{path}: {error.strerror}; choose another folder") from error


def _confusion(evaluation: Evaluation) -> Figure:
    classes = evaluation.classes
    counts = confusion_matrix(evaluation.glyphs.labels, evaluation.answers, labels=list(classes))
    inches = 2.5 + 0.36 * min(len(classes), 70)
    figure = Figure((inches, inches), layout="constrained")
    axes = figure.subplots()
    # The diagonal would drown the errors, so only they are shaded.
    errors = counts * (1 - np.eye(len(classes)))
    axes.imshow(errors, cmap="Oranges", vmin=0, vmax=1.5 * max(errors.max(), 1))
    for row, column in np.argwhere(counts).tolist():
        axes.text(column, row, str(counts[row, column]), ha="center", va="center", size=8)
    axes.set_xticks(range(len(classes)), classes, parse_math=False)
    axes.set_yticks(range(len(classes)), classes, parse_math=False)
    axes.set(xlabel="read as", ylabel="label")
    axes.set_title(f"{evaluation.errors} errors in {evaluation.n}")
    return figure


def _mistakes(evaluation: Evaluation) -> Figure:
    glyphs = evaluation.glyphs
    wrong = np.flatnonzero(evaluation.answers != glyphs.labels)
    shown = wrong[np.argsort(-evaluation.confidences[wrong])][:MAX_MISTAKES_SHOWN]
    rows = max(math.ceil(len(shown) / _SHEET_COLUMNS), 1)
    figure = Figure((_SHEET_COLUMNS, 0.6 + 1.1 * rows))
    figure.suptitle(f"{len(shown)} of {len(wrong)} mistakes, surest first: label → answer", y=0.99)
    top = 1 - 0.6 / figure.get_figheight()
    figure.subplots_adjust(left=0.01, right=0.99, bottom=0.02, top=top, hspace=0.4)
    for place, index in enumerate(shown, start=1):
        axes = figure.add_subplot(rows, _SHEET_COLUMNS, place)
        axes.imshow(glyphs.images[index], cmap="gray_r", vmin=0)
        answer = f"{evaluation.answers[index]} {evaluation.confidences[index]:.0%}"
        axes.set_title(f"{glyphs.labels[index]} → {answer}", size=8, parse_math=False)
        axes.set_axis_off()
    return figure
