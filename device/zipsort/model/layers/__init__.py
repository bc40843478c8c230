"""The layers that networks are made of, one family a file."""

from zipsort.model.layers.base import Layer
from zipsort.model.layers.fixed import FixedDense

KINDS: dict[str, type[Layer]] = {kind.name: kind for kind in (FixedDense,)}
