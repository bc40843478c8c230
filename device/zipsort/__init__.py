"""Reads the destination postal code on a piece of mail and names its sort bin.

The names in ``__all__`` are the whole public Python interface.
"""

import os

# onnxruntime reads this once, at import, and otherwise uploads usage data.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"

from zipsort.errors import ConfigError, ModelError, PictureError, ZipsortError
from zipsort.reader import Reader
from zipsort.reading import Candidate, Digit, Reading

__all__ = [
    "Candidate",
    "ConfigError",
    "Digit",
    "ModelError",
    "PictureError",
    "Reader",
    "Reading",
    "ZipsortError",
]
