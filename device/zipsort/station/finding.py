"""A line of ``zipsort check``, and the one test that must work when numpy or OpenCV does not."""

import importlib
import platform
from dataclasses import dataclass
from importlib.metadata import PackageNotFoundError, version
from typing import Literal


@dataclass(frozen=True)
class Finding:
    """A warning does not stop sorting; a failure does, or loses an output."""

    part: str
    status: Literal["ok", "warning", "failed"]
    detail: str


def libraries() -> Finding:
    found = [f"Python {platform.python_version()}"]
    for name, module in (("numpy", "numpy"), ("OpenCV", "cv2")):
        try:
            found.append(f"{name} {importlib.import_module(module).__version__}")
        except (ImportError, ValueError) as error:
            cure = "run systemd/install.sh again, or install zipsort into a fresh environment"
            return Finding("libraries", "failed", f"{name} cannot be loaded ({error}); {cure}")
    for name in ("onnxruntime", "picamera2", "gpiozero", "paho-mqtt"):
        try:
            found.append(f"{name} {version(name)}")
        except PackageNotFoundError:
            found.append(f"no {name}")
    return Finding("libraries", "ok", ", ".join(found))
