"""Trains, exports and measures zipsort's models. Its public interface is ``zipsort-train``."""

import sys

import zipsort  # noqa: F401  (switches onnxruntime's telemetry off before anything imports it)

# The distribution installs on a Pi's older Python, which cannot parse the other modules here.
if sys.version_info < (3, 14):  # noqa: UP036
    sys.exit(
        f"zipsort-train: this is Python {sys.version.split()[0]}, and training needs 3.14; "
        "install zipsort with its [train] extra under python3.14"
    )
