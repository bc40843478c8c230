"""Reads the word before a number, which may say what kind of number it is."""

import numpy as np

from zipsort.stages.by_line.alphabet import GLYPHS, SEPARATORS, SPACE
from zipsort.stages.by_line.transcripts import Transcript

OF_CODES = ("PIN", "PINCODE", "CODE", "ZIP", "POSTCODE", "PLZ", "CEP", "SINGAPORE")
OF_OTHER_NUMBERS = (
    *("BOX", "POBOX", "BP", "CS", "TSA", "POSTFACH", "PF"),
    *("TEL", "PH", "PHONE", "MOB", "MOBILE", "FAX", "CONTACT"),
    *("REF", "NO", "ORDER", "INVOICE", "ACCT", "ID"),
)
MIN_LETTERS_OF_A_CUT_WORD = 4
MAX_LETTER_GAP_IN_HEIGHTS = 1.0


def word_before(transcript: Transcript, mark: int) -> str:
    """In capitals, without its dots. A long word may have lost its beginning."""
    word, after = "", mark
    for before in np.flatnonzero(transcript.presence[:mark] > 0.5)[::-1].tolist():
        is_spaced = transcript.between(before, after)[SEPARATORS.index(SPACE)] > 0.5
        if word and (is_spaced or transcript.gap(before, after) > MAX_LETTER_GAP_IN_HEIGHTS):
            break
        if transcript.is_digit[before] > 0.8:
            break
        word, after = GLYPHS[10 + transcript.glyphs[before, 10:].argmax()] + word, before
    return word


def is_among(word: str, titles: tuple[str, ...]) -> bool:
    if len(word) < MIN_LETTERS_OF_A_CUT_WORD:
        return word in titles
    return any(title.endswith(word) for title in titles)
