"""What every layer of a network provides."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from zipsort.arrays import Array


@dataclass(frozen=True, eq=False)
class Layer(ABC):
    """One step of a network.

    Fields that hold arrays are stored in ``weights.npz``, and the others in ``model.json``.
    """

    name: ClassVar[str]

    @abstractmethod
    def apply(self, rows: Array) -> Array:
        """The numpy backend's form of this step."""
