"""Glyph features, one kind a file, used by training and device alike."""

from zipsort.features.base import Features
from zipsort.features.gradient import Gradient

__all__ = ["KINDS", "Features"]

KINDS: dict[str, type[Features]] = {kind.name: kind for kind in (Gradient,)}
