"""Tells how well the letters of a transcript spell one of some known words."""

import string
from bisect import bisect_left
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np

from zipsort.arrays import Array
from zipsort.stages.by_line.alphabet import (
    DASH,
    DOT,
    FOREIGN,
    GLYPHS,
    MEANINGS,
    SEPARATORS,
    SIGN,
    SPACE,
)
from zipsort.stages.by_line.marks import PLAIN, Mark
from zipsort.stages.by_line.transcripts import Transcript
from zipsort.vision.tape import DIGIT_PX

MIN_ROOM_OF_A_WHOLE_LETTER_IN_HEIGHTS = 0.25  # to the clip's end
MAX_ROOM_OF_A_CUT_WORD_IN_HEIGHTS = 1.2  # a space, and too little of a letter to show
MAX_LETTER_GAP_IN_HEIGHTS = 1.0
FAINTEST_LETTER, MAX_MISFIT_OF_A_LETTER_IN_HEIGHTS = 0.3, 0.3
SHARE_OF_STRAY_LETTERS = 0.003  # With more, "Miller" passes for "Seller".
WARINESS = 1.5  # With less, "Keller Homes" passes for "Seller", and "Lake City" for a lane.
SURELY_A_DIGIT, SHARE_OF_DIGITS_THAT_ARE_LETTERS = 0.8, 0.4
STATE_LETTERS, MAX_LETTERS_OF_AN_ABBREVIATION = 2, 3
MIN_LETTERS_TO_LOSE_ONE = 8  # With fewer, the rest may be a name: "Seder" is no "Sender".
# Log odds against chance, of which a letter that fits brings about 3.
NO_BORDER, UNSEEN_BORDER, NO_MATCH, SURE_MATCH, NEVER = -5.0, -2.0, 2.0, 6.0, -50.0
FIT_OF_AN_EVEN_MEANING = 3.0  # as of one letter
DOUBT_OF_A_LATIN_MEANING = 1.5  # With less, "Francis" passes for "From".
_LETTERS = string.ascii_uppercase
_LONGEST = 16
_ANY_LETTER, _LOST_LETTER, _FITS_A_PLACE = range(len(_LETTERS), len(_LETTERS) + 3)
_SPACE, _DASH, _DOT, _SIGN = map(SEPARATORS.index, (SPACE, DASH, DOT, SIGN))
# The transcriber knows no Cyrillic, and takes these for the Latin letters that they resemble.
_LOOKALIKES = str.maketrans("АВГЕКЛМНОПРСТУЬ", "ABREKNMHONPCTYB", " ")
# "T0" may be "TO", but "10" may not.
_MISREAD = {"0": "O", "1": "IL", "2": "Z", "5": "S", "6": "G", "8": "B"}
_AS_LETTERS = np.array(
    [[letter in _MISREAD.get(g, g) for letter in _LETTERS] for g in GLYPHS], float
)
_AS_LETTERS[: len(string.digits)] *= SHARE_OF_DIGITS_THAT_ARE_LETTERS
_FOREIGN = GLYPHS.index(FOREIGN)
_IS_LATIN = np.array([glyph != FOREIGN for glyph in GLYPHS], float)


class Vocabulary:
    """Words and phrases in plain Latin or Cyrillic capitals. Their own spaces do not count.

    The ``closed`` ones may also begin a name, so a stop, a sign or the line's end must follow.
    The ``whole`` ones do not count where the clip shows only a short end, for towns end so too.
    A ``lenient`` one lets its long words lack a letter, which counts as a wrong one does.
    Whatever the transcriber gives their ``meaning``, one of MEANINGS, counts among them.
    """

    def __init__(
        self,
        *words: str,
        whole: tuple[str, ...] = (),
        closed: tuple[str, ...] = (),
        lenient: bool = False,
        meaning: str | None = None,
    ) -> None:
        self.meaning = meaning
        spelt = list(map(_indices_of, whole + words))
        if lenient:
            spelt += [each for word in spelt for each in _less_a_letter(word)]
        self.unless_closed = np.repeat([0, NEVER], [len(spelt), len(closed)])
        spelt += map(_indices_of, closed)
        self.if_cut = np.repeat([NEVER, 0], [len(whole), len(spelt) - len(whole)])
        self.lengths = np.array([len(word) - word.count(_LOST_LETTER) for word in spelt])
        longest = max(map(len, spelt))
        letters = np.array([word + [_ANY_LETTER] * (longest - len(word)) for word in spelt])
        self.cells = np.ascontiguousarray((letters + _FITS_A_PLACE * np.arange(longest)).T[:, None])
        """[letter, 1, word]: where to look it up in a wording's fits, from the word's start."""


class Wording:
    """The likely marks of a transcript, each taken as a letter. Places count those marks.

    ``is_cut`` says that its line is known to go on beyond the clip.

    Attributes:
        borders: Whether a word may begin at each place, and end at the last.
    """

    def __init__(self, transcript: Transcript, *, is_cut: bool = False) -> None:
        self._transcript, columns = transcript, transcript.clip.ink.shape[1]
        self._indices = list(_letters_among(transcript.marks))
        self.marks = marks = [transcript.marks[at] for at in self._indices]
        # Where the clip ends before its line does, it may cut the last letter short.
        self._goes_on = any(
            mark.end.real + MIN_ROOM_OF_A_WHOLE_LETTER_IN_HEIGHTS * mark.height > columns
            for mark in marks[-2:]
        )
        self._may_go_on = self._goes_on or any(
            is_cut and mark.end.real + MAX_ROOM_OF_A_CUT_WORD_IN_HEIGHTS * mark.height > columns
            for mark in marks[-1:]
        )
        if self._goes_on:
            del marks[-1], self._indices[-1]
        self.is_digit = [mark.is_digit > SURELY_A_DIGIT for mark in marks]
        self._partings = [one.separators_to(other) for one, other in pairwise(marks)]
        self.borders = [True, *map(self._is_border, range(1, len(marks))), True][: len(marks) + 1]

    @property
    def height(self) -> float:
        """Of its line, in the picture."""
        return DIGIT_PX * abs(self._transcript.clip.step)

    def place_of(self, index: int) -> int:
        """How many of its marks stand before one of the transcript's."""
        return bisect_left(self._indices, index)

    def place_at(self, point: complex) -> int:
        """How many stand before a point of the picture."""
        x = self._transcript.clip.from_picture(point).real
        return sum(mark.x < x for mark in self.marks)

    def letters_before(self, place: int) -> int:
        """The length of the word that ends there; 0 for a number."""
        if not place or self.is_digit[place - 1]:
            return 0
        return 1 + self.borders[:place][::-1].index(True)

    def end_of_clause(self, place: int) -> int:
        """Where the next comma stands. It looks like a stop, but follows a whole word."""
        stops = (at for at in range(place + 1, len(self.marks)) if self._stands(_DOT, at))
        commas = (at for at in stops if self.letters_before(at) > MAX_LETTERS_OF_AN_ABBREVIATION)
        return next(commas, len(self.marks))

    @property
    def behind_states(self) -> list[int]:
        """The transcript's indices of the digits that follow a word as short as a state's."""
        return [
            index
            for place, index in enumerate(self._indices)
            if self.is_digit[place] and self.letters_before(place) == STATE_LETTERS
        ]

    def ending(self, words: Vocabulary, place: int) -> float:
        """The log odds that one of the words ends just before the place, as "Nr" in "Kd-Nr"."""
        starts = _LONGEST + place - words.lengths
        log_odds = np.add.reduce(self._spelt(words, starts)) + self._joint_fits[starts]
        if place < MIN_LETTERS_TO_LOSE_ONE:
            log_odds += words.if_cut * (words.lengths > place)
        meant = self._meant(words, slice(place - 1, place))
        return max(float(log_odds.item(log_odds.argmax())), meant)

    def within(self, words: Vocabulary, places: slice, wariness: float = 0) -> float:
        """The log odds that one of the words begins at one of the places, or else 0.

        Unless a sign or the line's end closes it, its worst letter counts ``wariness`` times more.
        """
        first, last, _ = places.indices(len(self.marks))
        if first >= last:
            return 0.0
        starts = np.arange(_LONGEST + first, _LONGEST + last)[:, None]
        fits, ends = self._spelt(words, starts), starts + words.lengths
        log_odds = np.add.reduce(fits) + self._border_fits[starts] + self._border_fits[ends]
        if wariness and log_odds.item(log_odds.argmax()) > 0:
            is_open = self._is_open(_SIGN)[ends]
            log_odds += wariness * fits.min(axis=0, initial=0) * is_open
            log_odds += words.unless_closed * (is_open & self._is_open(_DOT)[ends])
        return max(float(log_odds.item(log_odds.argmax())), self._meant(words, places), 0.0)

    def _meant(self, words: Vocabulary, places: slice) -> float:
        """The log odds that a mark at one of the places has their meaning."""
        if words.meaning is None:
            return NEVER
        at, foreign = MEANINGS.index(words.meaning), self._transcript.glyphs[:, _FOREIGN]
        said = (
            mark.meanings[at] - DOUBT_OF_A_LATIN_MEANING * (foreign.item(index) < PLAIN)
            for mark, index in zip(self.marks[places], self._indices[places], strict=True)
            if mark.meanings
        )
        return FIT_OF_AN_EVEN_MEANING + max(said, default=NEVER)

    def _stands(self, separator: int, place: int) -> bool:
        """Whether it stands before the place."""
        return self._partings[place - 1][separator] > 0.5

    def _is_border(self, place: int) -> bool:
        return self.is_digit[place - 1] != self.is_digit[place] or self._is_parted(place)

    def _is_parted(self, place: int) -> bool:
        return (
            self._stands(_SPACE, place)
            or self._stands(_SIGN, place)
            or self.marks[place - 1].gap_to(self.marks[place]) > MAX_LETTER_GAP_IN_HEIGHTS
        )

    def _is_open(self, separator: int) -> Array:
        """At each border, whether neither the separator nor the line's end stands there."""
        within = [not self._stands(separator, place) for place in range(1, len(self.marks))]
        return np.array([True] * (_LONGEST + 1) + within + [self._may_go_on] + [True] * _LONGEST)

    def _spelt(self, words: Vocabulary, starts: Array) -> Array:
        """[letter, start, word]: the log odds of each."""
        fits: Array = self._fits.take(words.cells + _FITS_A_PLACE * starts)
        return fits

    @cached_property
    def _fits(self) -> Array:
        """[place, letter]. Beyond the clip's ends, and a word's, nothing speaks for or against."""
        glyphs = self._transcript.glyphs.take(self._indices, axis=0)
        letters = glyphs @ _AS_LETTERS
        # What seems to be of a foreign script is taken for the letters that it is most like.
        shares = letters / (glyphs @ _IS_LATIN + 0.01)[:, None]
        fits = np.zeros((len(letters) + 2 * _LONGEST, _FITS_A_PLACE))
        fits[_LONGEST:-_LONGEST, :_ANY_LETTER] = np.log(
            len(_LETTERS) * shares + SHARE_OF_STRAY_LETTERS
        )
        fits[:, _LOST_LETTER] = np.log(SHARE_OF_STRAY_LETTERS)
        return fits

    @cached_property
    def _border_fits(self) -> Array:
        *within, last = [0 if is_border else NO_BORDER for is_border in self.borders]
        end = [UNSEEN_BORDER] * (_LONGEST + 1) if self._goes_on else [last] + [NO_BORDER] * _LONGEST
        return np.array([NO_BORDER] * _LONGEST + within + end)

    @cached_property
    def _joint_fits(self) -> Array:
        """Those of the borders, where a dash or a stop within a compound counts as one."""
        fits = self._border_fits.copy()
        for place in range(1, len(self.marks)):
            if self._stands(_DASH, place) or self._stands(_DOT, place):
                fits[_LONGEST + place] = 0
        return fits


def _letters_among(marks: list[Mark]) -> Iterator[int]:
    """The plain ones, and a doubtful one that fills a hole in a word, as half of "pp" may."""
    for at, mark in enumerate(marks):
        if mark.is_plain or (0 < at < len(marks) - 1 and _fills_a_hole(*marks[at - 1 : at + 2])):
            yield at


def _fills_a_hole(before: Mark, mark: Mark, after: Mark) -> bool:
    return mark.presence > FAINTEST_LETTER and all(
        other.presence - other.is_digit > PLAIN
        and abs(mark.gap_to(other)) < MAX_MISFIT_OF_A_LETTER_IN_HEIGHTS
        for other in (before, after)
    )


def _indices_of(word: str) -> list[int]:
    letters = word.translate(_LOOKALIKES)
    return [_LETTERS.index(each) if each.isascii() else _ANY_LETTER for each in letters]


def _less_a_letter(word: list[int]) -> list[list[int]]:
    """Each way to lose any letter but the last. The loss stands last, where it takes up no mark."""
    if len(word) < MIN_LETTERS_TO_LOSE_ONE:
        return []
    return [[*word[:at], *word[at + 1 :], _LOST_LETTER] for at in range(len(word) - 1)]


def sureness(log_odds: float) -> float:
    """From 0 for what chance would give, to 1."""
    return min(max((log_odds - NO_MATCH) / (SURE_MATCH - NO_MATCH), 0), 1)
