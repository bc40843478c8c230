"""A trained network as plain data."""

from dataclasses import dataclass

from zipsort.arrays import Array
from zipsort.features import Features
from zipsort.model.layers import Layer

NOT_A_DIGIT = "other"


@dataclass(frozen=True, kw_only=True)
class Network:
    """Layers that turn rows of features into one score a class.

    Attributes:
        inputs: The length of a row.
        input_type: ``uint8`` or ``float32``.
        score_unit: Scores times this are logits.
        features: How glyphs become rows; None where the pipeline makes the rows itself.
        input_names: What each input is, where the pipeline picks them by name.
        script: The shipped model that lends its finder if the folder has none. A transcriber's
            says which way words run.
    """

    recipe: str
    classes: tuple[str, ...]
    layers: tuple[Layer, ...]
    inputs: int
    input_type: str = "uint8"
    score_unit: float = 1.0
    features: Features | None = None
    input_names: tuple[str, ...] = ()
    script: str | None = None

    def scores(self, rows: Array) -> Array:
        """Run the layers in numpy."""
        for layer in self.layers:
            rows = layer.apply(rows)
        return rows
