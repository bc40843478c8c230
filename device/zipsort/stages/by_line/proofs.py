"""Asks the proofreader, which knows nothing but digits, and sees a portrait of each."""

from collections.abc import Sequence

import numpy as np

from zipsort.model.classifier import Classifier, softmax
from zipsort.postal.decoding import Spelling, spell_marks
from zipsort.stages.by_line.penmanship import Penmanship
from zipsort.stages.by_line.stretches import Stretch
from zipsort.vision.portraits import Sitters, cut_portraits


def respell(stretch: Stretch, choices: Sequence[str], proofreader: Classifier) -> list[Spelling]:
    """Whether a mark is a digit at all is still the transcriber's word."""
    clip, (first, *_, last) = stretch.transcript.clip, stretch.indices
    marks = stretch.transcript.marks[first : last + 1]
    *measures, is_digit = np.array([(m.x, m.y, m.width, m.height, m.is_digit) for m in marks]).T
    portraits = cut_portraits(clip.ink, Sitters(*measures))
    hand = Penmanship.of(proofreader.logits(portraits), is_digit * (1 - np.eye(len(marks))))
    digits = softmax(hand.in_company) * is_digit[:, None]
    return spell_marks(digits, [1 - mark.presence for mark in marks], range(len(marks)), choices)
