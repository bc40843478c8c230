"""Finds the stretches of a transcript that spell a code and do not run on into further digits."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

import numpy as np

from zipsort.arrays import Array
from zipsort.postal.decoding import Spelling, spell_marks
from zipsort.stages.by_line.alphabet import TRAITS
from zipsort.stages.by_line.marks import Mark
from zipsort.stages.by_line.numbers import Numbers
from zipsort.stages.by_line.transcripts import Transcript
from zipsort.vision.sheet import Band

MAX_STRETCHES = 3
MIN_LIKENESS, MIN_LIKENESS_OF_BEST = 0.04, 0.04
SAME_END_IN_PITCHES = 0.6


@dataclass(frozen=True, eq=False)
class Stretch:
    """Marks that spell a code.

    Attributes:
        framing: The probability that no further digit adjoins it.
        wholeness: That it is a whole number of a code's length, whatever its digits are.
    """

    transcript: Transcript
    spellings: list[Spelling]
    framing: float
    wholeness: float

    @property
    def code(self) -> str:
        return self.spellings[0].code

    @property
    def plausibility(self) -> float:
        return self.spellings[0].probability * self.framing

    @property
    def indices(self) -> tuple[int, ...]:
        """Those of its digits among the transcript's marks."""
        return self.spellings[0].glyphs

    @cached_property
    def marks(self) -> list[Mark]:
        return [self.transcript.marks[at] for at in self.indices]

    @cached_property
    def traits(self) -> dict[str, float]:
        """The mean log odds of each of TRAITS."""
        means = map(fmean, zip(*(mark.traits for mark in self.marks), strict=True))
        return dict(zip(TRAITS, means, strict=True))

    @property
    def band(self) -> Band:
        return self.transcript.band_of(self.marks)

    @property
    def boxes(self) -> Array:
        """Each digit's corners in the picture."""
        return np.array([self._corners(mark, mark) for mark in self.marks])

    @property
    def corners(self) -> Array:
        return np.array(self._corners(self.marks[0], self.marks[-1]))

    @cached_property
    def ends(self) -> tuple[complex, complex]:
        """Where it begins and ends in the picture, as x + iy."""
        clip = self.transcript.clip
        return clip.in_picture(self.marks[0].start), clip.in_picture(self.marks[-1].end)

    def coincides(self, start: complex, end: complex) -> bool:
        """Whether something with these ends begins and ends at the same digits."""
        own_start, own_end = self.ends
        pitch = (own_end - own_start) / len(self.code)
        misses = (start - own_start) / pitch, (end - own_end) / pitch
        return all(abs(miss.real) < SAME_END_IN_PITCHES and abs(miss.imag) < 1 for miss in misses)

    def _corners(self, first: Mark, last: Mark) -> list[tuple[float, float]]:
        """In the picture, clockwise from the top left."""
        left, right = 0.5j * first.height, 0.5j * last.height
        corners = first.start - left, last.end - right, last.end + right, first.start + left
        return [(each.real, each.imag) for each in map(self.transcript.clip.in_picture, corners)]


def find_stretches(
    transcript: Transcript, numbers: Numbers, choices: Sequence[str]
) -> list[Stretch]:
    """Best first; ``choices`` limits each digit."""
    weights = numbers.of_length(len(choices))
    least = max(MIN_LIKENESS, MIN_LIKENESS_OF_BEST * max(weights.values(), default=0))
    good = sorted((span for span in weights if weights[span] > least), key=lambda s: -weights[s])
    digits, skips = transcript.glyphs[:, :10], [1 - mark.presence for mark in transcript.marks]
    return [
        Stretch(transcript, spellings, numbers.framing((first, last)), weights[first, last])
        for first, last in good[:MAX_STRETCHES]
        if (spellings := spell_marks(digits, skips, range(first, last + 1), choices))
    ]
