"""Finds the stretches of a transcript that spell a code and do not run on into further digits."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from zipsort.arrays import Array
from zipsort.postal.decoding import Spelling, passable, spell_marks
from zipsort.stages.by_line.transcripts import Transcript

MAX_STRETCHES = 3
MIN_LIKENESS, MIN_LIKENESS_OF_BEST = 0.02, 0.04
# How seldom a number goes on after a space, a dash, a dot and another sign. This only shortens
# the list: where a code begins and ends is for the ranker to say.
PARTING = np.array([0.8, 0.8, 0.4, 0.9])
WIDEST_GAP_IN_HEIGHTS = 3.0
SAME_END_IN_PITCHES = 0.6
MAX_TRUST_IN_A_NEIGHBOUR = 0.995
FRAMING_BY_AN_EXTENSION = 0.3  # where it follows without a dash


@dataclass(frozen=True, eq=False)
class Stretch:
    """Marks that spell a code. ``framing`` is the probability that no further digit adjoins it."""

    transcript: Transcript
    spellings: list[Spelling]
    framing: float

    @property
    def code(self) -> str:
        return self.spellings[0].code

    @property
    def plausibility(self) -> float:
        return self.spellings[0].probability * self.framing

    @cached_property
    def marks(self) -> Array:
        return np.array(self.spellings[0].glyphs)

    @cached_property
    def boxes(self) -> Array:
        """Each digit's corners in the picture."""
        return self.transcript.boxes(self.marks)

    @cached_property
    def corners(self) -> Array:
        corners: Array = self.boxes[[0, -1, -1, 0], [0, 1, 2, 3]]
        return corners

    @cached_property
    def ends(self) -> tuple[complex, complex]:
        """Where it begins and ends in the picture, as x + iy."""
        marks, (first, *_, last) = self.transcript, self.spellings[0].glyphs
        start = complex(marks.x[first] - marks.width[first] / 2, marks.y[first])
        end = complex(marks.x[last] + marks.width[last] / 2, marks.y[last])
        return marks.clip.in_picture(start), marks.clip.in_picture(end)

    def coincides(self, start: complex, end: complex) -> bool:
        """Whether something with these ends begins and ends at the same digits."""
        own_start, own_end = self.ends
        pitch = (own_end - own_start) / len(self.code)
        misses = (start - own_start) / pitch, (end - own_end) / pitch
        return all(abs(miss.real) < SAME_END_IN_PITCHES and abs(miss.imag) < 1 for miss in misses)


class Numbers:
    """All the ways in which a transcript's marks make up numbers of up to ``longest`` digits.

    One that begins at a mark of ``extensible`` may run on into ``extension`` further digits.
    """

    def __init__(
        self,
        transcript: Transcript,
        longest: int,
        extension: int = 0,
        extensible: Sequence[int] = (),
    ) -> None:
        self.transcript, count = transcript, len(transcript)
        pairs = np.arange(count)[:, None], np.arange(count)
        adjoins = passable(1 - transcript.presence)[1:, :count]
        adjoins = adjoins * np.clip(WIDEST_GAP_IN_HEIGHTS - transcript.gap(*pairs), 0, 1)
        joins = adjoins * (1 - PARTING * transcript.between(*pairs)).prod(axis=2)
        self._runs = [np.diag(transcript.is_digit)]
        while len(self._runs) < longest:
            self._runs.append(self._runs[-1] @ (adjoins * transcript.is_digit))
        neighbour = MAX_TRUST_IN_A_NEIGHBOUR * transcript.is_digit
        begins, ends = 1 - neighbour @ joins, 1 - joins @ neighbour
        self._framing = np.outer(begins, ends)
        if firsts := list(extensible):
            extends = np.linalg.matrix_power(joins * transcript.is_digit, extension) @ ends
            self._framing[firsts] += np.outer(FRAMING_BY_AN_EXTENSION * begins[firsts], extends)

    def of_length(self, digits: int) -> Array:
        """[first mark, last mark]: the probability that they bound a number of so many digits."""
        probability: Array = self._runs[digits - 1] * self._framing
        return probability

    def stretches(self, choices: Sequence[str]) -> list[Stretch]:
        """Best first; ``choices`` limits each digit."""
        weights = self.of_length(len(choices))
        least = max(MIN_LIKENESS, MIN_LIKENESS_OF_BEST * weights.max(initial=0))
        good = np.flatnonzero(weights > least)
        digits, skips, found = self.transcript.glyphs[:, :10], 1 - self.transcript.presence, []
        for flat in good[np.argsort(-weights.flat[good], kind="stable")][:MAX_STRETCHES].tolist():
            first, last = divmod(flat, len(weights))
            if spellings := spell_marks(digits, skips, range(first, last + 1), choices):
                found.append(Stretch(self.transcript, spellings, self._framing[first, last]))
        return found
