"""Glyph features, one kind a file, used by training and device alike."""

from zipsort.features.base import Features
from zipsort.features.crossing import Crossing
from zipsort.features.fractal import Fractal
from zipsort.features.gradient import Gradient
from zipsort.features.logpolar import LogPolar
from zipsort.features.moments import Moments
from zipsort.features.radon import Radon
from zipsort.features.template import Template

__all__ = ["KINDS", "Features"]

KINDS: dict[str, type[Features]] = {
    kind.name: kind for kind in (Gradient, Radon, Template, Moments, Fractal, LogPolar, Crossing)
}
