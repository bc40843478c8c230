"""Trains, exports and measures zipsort's models. Its public interface is ``zipsort-train``."""

import zipsort  # noqa: F401  (switches onnxruntime's telemetry off before anything imports it)
