"""Asks the proofreader, which knows nothing but digits, and sees a portrait of each."""

from collections.abc import Sequence

import numpy as np

from zipsort.arrays import Array, Image
from zipsort.model.classifier import Classifier, softmax
from zipsort.postal.decoding import Spelling, spell_marks
from zipsort.stages.by_line.marks import Mark
from zipsort.stages.by_line.penmanship import Penmanship
from zipsort.stages.by_line.stretches import Stretch
from zipsort.vision.portraits import Sitters, cut_portraits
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
    views = [(ink, marks), *((echo.transcript.clip.ink, echo.marks) for echo in echoes)]
    named, own = _named(views, slant, proofreader), np.subtract(stretch.indices, first)
    logits, echoed = named[: len(marks)], named[len(marks) :].reshape(-1, len(own), 10)
    logits[own] = (logits[own] + echoed.sum(axis=0)) / len(views)
    digits = softmax(logits) * [[mark.is_digit] for mark in marks]
    return spell_marks(digits, [1 - mark.presence for mark in marks], range(len(marks)), choices)


def _named(views: list[tuple[Image, list[Mark]]], slant: float, proofreader: Classifier) -> Array:
    """The logits of every mark's ten digits, in the company of its own view's."""
    portraits = [cut_portraits(ink, _sitters(marks), slant) for ink, marks in views]
    view, is_digit = np.array(
        [(at, mark.is_digit) for at, (_, marks) in enumerate(views) for mark in marks]
    ).T
    mates = is_digit * ((view[:, None] == view) - np.eye(len(view)))
    return Penmanship.of(proofreader.logits(np.concatenate(portraits)), mates).in_company


def _sitters(marks: list[Mark]) -> Sitters:
    return Sitters(*np.array([(mark.x, mark.y, mark.width, mark.height) for mark in marks]).T)
