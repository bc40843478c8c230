"""Asks the proofreader, which knows nothing but digits, and sees a portrait of each."""

from collections.abc import Sequence

import numpy as np

from zipsort.arrays import Array, Image
from zipsort.model.classifier import Classifier, softmax
from zipsort.postal.decoding import Spelling, spell_marks
from zipsort.stages.by_line.marks import Mark
from zipsort.stages.by_line.penmanship import Penmanship
from zipsort.stages.by_line.stretches import Stretch
from zipsort.vision.portraits import Sitters, cut_upright_portraits
from zipsort.vision.shear import slant_of_strokes


def respell(
    stretch: Stretch, echoes: Sequence[Stretch], choices: Sequence[str], proofreader: Classifier
) -> list[Spelling]:
    """Whether a mark is a digit at all is still the transcriber's word.

    ``echoes`` are the same digits in other looks. A doubtful digit's name turns on a pixel's
    difference in aim, so each is named by the mean of its portraits.
    """
    (first, *_, last), ink = stretch.indices, stretch.transcript.clip.ink
    marks = stretch.transcript.marks[first : last + 1]
    slant = slant_of_strokes(ink[:, max(int(marks[0].start.real), 0) : int(marks[-1].end.real) + 1])
    logits = _named(ink, marks, slant, proofreader)
    own = np.subtract(stretch.indices, first)
    for echo in echoes:
        logits[own] += _named(echo.transcript.clip.ink, echo.marks, slant, proofreader)
    logits[own] /= 1 + len(echoes)
    digits = softmax(logits) * [[mark.is_digit] for mark in marks]
    return spell_marks(digits, [1 - mark.presence for mark in marks], range(len(marks)), choices)


def _named(ink: Image, marks: Sequence[Mark], slant: float, proofreader: Classifier) -> Array:
    """The logits of each mark's ten digits."""
    *measures, is_digit = np.array([(m.x, m.y, m.width, m.height, m.is_digit) for m in marks]).T
    answers = proofreader.logits(cut_upright_portraits(ink, Sitters(*measures), slant))
    return Penmanship.of(answers, is_digit * (1 - np.eye(len(marks)))).in_company
