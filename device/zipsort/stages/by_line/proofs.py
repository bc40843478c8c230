"""Asks the proofreader, which sees each digit of a stretch alone and knows nothing but digits."""

from collections.abc import Sequence

from zipsort.model.classifier import Classifier
from zipsort.postal.decoding import Spelling, spell_marks
from zipsort.stages.by_line.stretches import Stretch
from zipsort.vision.portraits import Sitters, cut_portraits


def respell(stretch: Stretch, choices: Sequence[str], proofreader: Classifier) -> list[Spelling]:
    """Whether a mark is a digit at all is still the transcriber's word."""
    transcript, marks = stretch.transcript, slice(stretch.marks[0], stretch.marks[-1] + 1)
    measures = transcript.x, transcript.y, transcript.width, transcript.height
    portraits = cut_portraits(transcript.clip.ink, Sitters(*(each[marks] for each in measures)))
    digits = proofreader.probabilities(portraits) * transcript.is_digit[marks, None]
    return spell_marks(digits, 1 - transcript.presence[marks], range(len(digits)), choices)
