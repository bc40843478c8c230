"""Tells how well the letters of a transcript spell one of some known words."""

import string

import numpy as np

from zipsort.arrays import Array
from zipsort.stages.by_line.alphabet import DOT, GLYPHS, SEPARATORS, SIGN, SPACE
from zipsort.stages.by_line.transcripts import Transcript

MAX_LETTER_GAP_IN_HEIGHTS = 1.0
SHARE_OF_STRAY_LETTERS = 0.003  # With more, "Miller" passes for "Seller".
WARINESS = 1.5  # With less, "Keller Homes" passes for "Seller", and "Lake City" for a lane.
SURELY_A_DIGIT = 0.8
STATE_LETTERS, MAX_LETTERS_OF_AN_ABBREVIATION = 2, 3
# Log odds against chance, of which a letter that fits brings about 3.
NO_BORDER, UNSEEN_BORDER, NO_MATCH, SURE_MATCH, NEVER = -5.0, -2.0, 2.0, 6.0, -50.0
_LETTERS = string.ascii_uppercase
_LONGEST, _ANY_LETTER = 16, len(_LETTERS)
# The transcriber knows no Cyrillic, and takes these for the Latin letters that they resemble.
_LOOKALIKES = str.maketrans("АВГЕКЛМОПРТУЬ", "ABREKNMONPTYB", " ")


class Vocabulary:
    """Words and phrases in plain Latin or Cyrillic capitals. Their own spaces do not count.

    The ``closed`` ones may also begin a name, so a stop, a sign or the line's end must follow.
    """

    def __init__(self, *words: str, closed: tuple[str, ...] = ()) -> None:
        spelt = [list(map(_index_of, word.translate(_LOOKALIKES))) for word in words + closed]
        self.unless_closed = np.repeat([0, NEVER], [len(words), len(closed)])
        self.lengths = np.array([len(word) for word in spelt])
        self.letters = np.array([word + [_ANY_LETTER] * (_LONGEST - len(word)) for word in spelt])


class Wording:
    """The plain marks of a transcript, each taken as a letter. Places count those marks."""

    def __init__(self, transcript: Transcript) -> None:
        self._goes_on = goes_on = transcript.is_cut_short
        self.marks = marks = np.flatnonzero(transcript.is_plain)[: -1 if goes_on else None]
        self.is_digit = transcript.is_digit[marks] > SURELY_A_DIGIT
        self._is_parted = transcript.between(marks[:-1], marks[1:]) > 0.5
        is_border = self._is_parted_by(SIGN) | self._is_parted_by(SPACE)
        is_border |= transcript.gap(marks[:-1], marks[1:]) > MAX_LETTER_GAP_IN_HEIGHTS
        is_border |= self.is_digit[:-1] != self.is_digit[1:]
        self.borders = np.concatenate([[True], is_border, [True]])[: len(marks) + 1]
        letters = transcript.glyphs[marks, GLYPHS.index("A") : GLYPHS.index("Z") + 1]
        # An O that looks like a 0 is still more like an O than like any other letter.
        shares = letters / (letters.sum(axis=1, keepdims=True) + 0.01)
        # Beyond the clip's ends, and beyond a word's, nothing speaks for or against it.
        self._fits = np.zeros((len(marks) + 2 * _LONGEST, len(_LETTERS) + 1))
        self._fits[_LONGEST:-_LONGEST, :-1] = np.log(
            len(_LETTERS) * shares + SHARE_OF_STRAY_LETTERS
        )
        self._border_fits = np.full(len(self._fits) + 1, NO_BORDER)
        self._border_fits[_LONGEST:-_LONGEST][self.borders] = 0
        if goes_on:
            self._border_fits[_LONGEST + len(marks) :] = UNSEEN_BORDER

    def place_of(self, mark: int) -> int:
        """How many plain marks stand before one of the transcript's."""
        return int(self.marks.searchsorted(mark))

    def letters_before(self, place: int) -> int:
        """The length of the word that ends there; 0 for a number."""
        if not place or self.is_digit[place - 1]:
            return 0
        return place - int(np.flatnonzero(self.borders[:place])[-1])

    def end_of_clause(self, place: int) -> int:
        """Where the next comma stands. It looks like a stop, but follows a whole word."""
        stops: list[int] = (1 + place + np.flatnonzero(self._is_parted_by(DOT)[place:])).tolist()
        commas = (at for at in stops if self.letters_before(at) > MAX_LETTERS_OF_AN_ABBREVIATION)
        return next(commas, len(self.marks))

    @property
    def behind_states(self) -> list[int]:
        """The transcript's marks of the digits that follow a word as short as a state's."""
        places = np.flatnonzero(self.is_digit).tolist()
        return [int(self.marks[at]) for at in places if self.letters_before(at) == STATE_LETTERS]

    def ending(self, words: Vocabulary, place: int) -> float:
        """The log odds that one of the words ends just before the place."""
        starts = _LONGEST + place - words.lengths
        return float((self._spelt(words, starts).sum(axis=-1) + self._border_fits[starts]).max())

    def within(self, words: Vocabulary, places: slice, wariness: float = 0) -> float:
        """The log odds that one of the words begins at one of the places.

        Unless a sign or the line's end closes it, its worst letter counts ``wariness`` times more.
        """
        starts = _LONGEST + np.arange(len(self.marks))[places, None]
        fits, ends = self._spelt(words, starts), starts + words.lengths
        log_odds = fits.sum(axis=-1) + self._border_fits[starts] + self._border_fits[ends]
        if wariness:
            is_open = self._is_open(SIGN)[ends]
            log_odds += wariness * fits.min(axis=-1) * is_open
            log_odds += words.unless_closed * (is_open & self._is_open(DOT)[ends])
        return float(log_odds.max(initial=0))

    def _is_parted_by(self, separator: str) -> Array:
        return self._is_parted[:, SEPARATORS.index(separator)]

    def _is_open(self, separator: str) -> Array:
        """At each border, whether neither the separator nor the line's end stands there."""
        is_open, within = np.ones(len(self._border_fits), bool), ~self._is_parted_by(separator)
        is_open[_LONGEST + 1 :][: len(within) + 1] = np.append(within, self._goes_on)
        return is_open

    def _spelt(self, words: Vocabulary, starts: Array) -> Array:
        """The log odds of each letter of each word, from each start."""
        fits: Array = self._fits[starts[..., None] + np.arange(_LONGEST), words.letters]
        return fits


def _index_of(letter: str) -> int:
    return _LETTERS.index(letter) if letter.isascii() else _ANY_LETTER


def sureness(log_odds: float) -> float:
    """From 0 for what chance would give, to 1."""
    return min(max((log_odds - NO_MATCH) / (SURE_MATCH - NO_MATCH), 0), 1)
