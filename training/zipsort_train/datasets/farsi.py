"""The classes of Mozaffari et al.: Farsi postal digits, and letters grouped by shape."""

import numpy as np

from zipsort_train.datasets.glyph_set import GlyphSet

POSTAL_DIGITS = tuple("13456789")
# A group is named by its letters. Kaf and yeh stand in their Arabic and their Farsi forms.
SHAPE_GROUPS = ("اطظ", "بپتثفقلن", "جچحخعغ", "دذرزژو", "سشصضیي", "کگك", "م", "ه")
_GROUP_OF_LETTER = {letter: group for group in SHAPE_GROUPS for letter in group}


def postal_digits(glyphs: GlyphSet) -> GlyphSet:
    """The glyphs of the eight digits that begin Iranian codes."""
    return glyphs.take(np.isin(glyphs.labels, POSTAL_DIGITS))


def shape_groups(glyphs: GlyphSet) -> GlyphSet:
    """The letters, each labelled with its shape group."""
    letters = glyphs.take(np.isin(glyphs.labels, [*_GROUP_OF_LETTER, *SHAPE_GROUPS]))
    groups = np.array([_GROUP_OF_LETTER[label[0]] for label in letters.labels], str)
    return GlyphSet(letters.images, groups, letters.writers)
