"""What every kind of glyph feature provides."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from zipsort.arrays import Array, Glyph


@dataclass(frozen=True)
class Features(ABC):
    """Turns glyphs into rows of numbers. The dataclass fields are stored in ``model.json``."""

    name: ClassVar[str]

    @property
    def cues(self) -> int:
        """How many of a row's last columns are meant for pre-classification."""
        return 0

    @abstractmethod
    def extract(self, glyphs: Sequence[Glyph]) -> Array:
        """One row a glyph: uint8 for a fixed-point network, otherwise float32.

        A blank glyph gives a finite row.
        """
