"""The layers that networks are made of, one family a file."""

from zipsort.model.layers.base import Layer
from zipsort.model.layers.convolution import FixedConvolution
from zipsort.model.layers.distances import Distances, Kernel, Nearest, Subspaces
from zipsort.model.layers.fixed import FixedDense
from zipsort.model.layers.gates import Gates
from zipsort.model.layers.linear import Linear, Scale, Sparse

__all__ = [
    "KINDS",
    "Distances",
    "FixedConvolution",
    "FixedDense",
    "Gates",
    "Kernel",
    "Layer",
    "Linear",
    "Nearest",
    "Scale",
    "Sparse",
    "Subspaces",
]

KINDS: dict[str, type[Layer]] = {
    kind.name: kind
    for kind in (
        *(FixedDense, FixedConvolution),
        *(Scale, Linear, Sparse, Distances, Kernel, Nearest, Subspaces, Gates),
    )
}
