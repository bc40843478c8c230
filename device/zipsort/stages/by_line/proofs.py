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
    transcript, marks = stretch.transcript, slice(stretch.marks[0], stretch.marks[-1] + 1)
    measures = transcript.x, transcript.y, transcript.width, transcript.height
    portraits = cut_portraits(transcript.clip.ink, Sitters(*(each[marks] for each in measures)))
    is_digit = transcript.is_digit[marks]
    hand = Penmanship.of(proofreader.logits(portraits), is_digit * (1 - np.eye(len(is_digit))))
    digits = softmax(hand.in_company) * is_digit[:, None]
    return spell_marks(digits, 1 - transcript.presence[marks], range(len(digits)), choices)
