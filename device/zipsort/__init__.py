"""Reads the destination postal code on a piece of mail and names its sort bin.

The names in ``__all__`` are the whole public Python interface.
"""

import os
from typing import TYPE_CHECKING, Any

# onnxruntime reads this once, at import, and otherwise uploads usage data.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"

from zipsort.errors import ConfigError, ModelError, PictureError, ZipsortError
from zipsort.reading import Candidate, Digit, Reading

if TYPE_CHECKING:
    from zipsort.reader import Reader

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


def __getattr__(name: str) -> Any:
    # OpenCV loads late, so that `zipsort check` can still say how to mend a broken one.
    if name != "Reader":
        raise AttributeError(f"module 'zipsort' has no attribute '{name}'")
    from zipsort.reader import Reader

    return Reader
