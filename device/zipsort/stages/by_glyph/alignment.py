"""Finds the glyphs of a code that an operator has keyed in, so that they can be learnt from."""

from collections.abc import Iterable
from dataclasses import replace

from zipsort.arrays import Glyph
from zipsort.stages.by_glyph.sightings import Closeup, every_sighting

# The model is being corrected, so any digit-like glyph may be any digit.
DOUBT_IN_THE_MODEL = 0.02
MIN_PROBABILITY_A_DIGIT = 0.03
MIN_LIKENESS_TO_A_DIGIT = 0.02


def align(closeups: Iterable[Closeup], code: str) -> list[Glyph] | None:
    """The glyphs that spell the code best, or None where none plausibly do."""
    sightings = []
    for closeup in closeups:
        digits = closeup.lattice.digits
        lenient = digits + DOUBT_IN_THE_MODEL * (
            digits.sum(axis=1, keepdims=True) + MIN_LIKENESS_TO_A_DIGIT
        )
        # Leniency makes digits of the letters beside a code too, which can hide a plain one.
        for lattice in (closeup.lattice, replace(closeup.lattice, digits=lenient)):
            sightings += every_sighting(replace(closeup, lattice=lattice), tuple(code), 0)
    best = max(sightings, key=lambda sighting: sighting.plausibility, default=None)
    if best is None or best.plausibility < MIN_PROBABILITY_A_DIGIT ** len(code):
        return None
    return best.glyphs()
