"""Glyphs with their labels."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from zipsort.arrays import Array, Glyph


@dataclass(frozen=True, eq=False)
class GlyphSet:
    """Bright-on-0 glyphs, an array of their labels as text, and who wrote each, if known."""

    images: Sequence[Glyph]
    labels: Array
    writers: Array | None = None

    def __len__(self) -> int:
        return len(self.labels)

    def take(self, chosen: Array) -> GlyphSet:
        """The glyphs that a mask or an array of indices picks."""
        indices = np.arange(len(self))[chosen]
        writers = None if self.writers is None else self.writers[indices]
        return GlyphSet([self.images[index] for index in indices], self.labels[indices], writers)

    def sample(self, each: int, seed: int = 0) -> GlyphSet:
        """Up to ``each`` glyphs of every class, drawn at random."""
        order = np.random.default_rng(seed).permutation(len(self))
        drawn = [order[self.labels[order] == label][:each] for label in np.unique(self.labels)]
        return self.take(np.sort(np.concatenate(drawn)))


def join(sets: Sequence[GlyphSet]) -> GlyphSet:
    """All the glyphs in one set. Writers are dropped, as each set numbers its own."""
    images = [image for glyphs in sets for image in glyphs.images]
    return GlyphSet(images, np.concatenate([glyphs.labels for glyphs in sets]))
