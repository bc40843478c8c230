"""Tells whether a piece's words run leftwards, as Farsi does."""

from zipsort.stages.by_line.alphabet import FOREIGN, GLYPHS
from zipsort.stages.by_line.looks import Eye
from zipsort.stages.survey import Survey
from zipsort.vision.sheet import Band

LINES_TO_SAMPLE, SAMPLE_IN_HEIGHTS = 4, 12
# A Farsi word is one mark. Mail with a few is Farsi mail, whatever else is printed on it.
LATIN_LETTERS_THAT_OUTWEIGH_A_FARSI_WORD = 15
_LATIN, _FOREIGN = slice(GLYPHS.index("A"), GLYPHS.index("Z") + 1), GLYPHS.index(FOREIGN)


def runs_leftwards(survey: Survey, eye: Eye) -> bool:
    """By its longest lines. An older Farsi transcriber names no script, and knows no Farsi word."""
    if eye.transcriber.network.script != "farsi":
        return False
    lines = [each.line for each in survey.text[:LINES_TO_SAMPLE]]
    samples = [_sample(line.band, *survey.votes[line.axis]) for line in lines]
    glyphs = [each.glyphs for each in eye.words_along(samples)]
    latin, farsi = (sum(each[:, of].sum() for each in glyphs) for of in (_LATIN, _FOREIGN))
    return bool(latin < LATIN_LETTERS_THAT_OUTWEIGH_A_FARSI_WORD * (farsi + 1))


def _sample(band: Band, forwards: float, backwards: float) -> Band:
    """Its middle, the way up that most of the text is."""
    spare = min(SAMPLE_IN_HEIGHTS - band.heights, 0) / 2
    return (band.reversed() if backwards > forwards else band).widened(spare, spare)
