"""The only module that knows picamera2."""

import atexit
import logging
import os
import threading
import time
from contextlib import suppress
from functools import cache, partial
from typing import Any

from zipsort.config import PI_CAMERA, CameraConfig
from zipsort.errors import ConfigError, DeviceError
from zipsort.station.cameras.base import Frame, exposure_moment

CAPTURE_WAIT_S = 5.0
CLOSE_WAIT_S = 3.0
PREVIEW_SIDE_PX = 640
BUFFERS = 4
_MANUAL_FOCUS, _CONTINUOUS_FOCUS = 0, 2

log = logging.getLogger(__name__)


def import_picamera2() -> Any:
    os.environ.setdefault("LIBCAMERA_LOG_LEVELS", "*:WARN")
    try:
        import picamera2
    except ImportError as error:
        raise ConfigError(
            f"picamera2 cannot be loaded ({error}); on a Pi, run systemd/install.sh, "
            "and elsewhere name another source"
        ) from error
    except ValueError as error:
        raise ConfigError(
            f"picamera2 was built for another numpy ({error}); run systemd/install.sh again, "
            "which goes back to the system's numpy"
        ) from error
    return picamera2


class PiCamera:
    """The first camera on a ribbon cable. The full frame is copied only when it is asked for."""

    live = True

    def __init__(self, config: CameraConfig) -> None:
        self._request: Any = None
        self._camera = _acquire(import_picamera2().Picamera2)
        try:
            self._start(config)
        except Exception as error:
            self.close()
            if isinstance(error, ConfigError):
                raise
            raise DeviceError(
                f"the Pi camera does not start ({error}); check its cable, and size in [camera]"
            ) from error

    def capture(self) -> Frame:
        self._release()
        try:
            request = self._request = self._camera.capture_request(wait=CAPTURE_WAIT_S)
        except TimeoutError as error:
            raise DeviceError(
                f"the Pi camera sent no frame for {CAPTURE_WAIT_S:g} s; "
                "switch the Pi off and seat the ribbon cable again"
            ) from error
        stamp_s = request.get_metadata().get("SensorTimestamp", 0) / 1e9
        age_s = time.clock_gettime(time.CLOCK_BOOTTIME) - stamp_s
        width, height = self._preview_size
        return Frame(
            # YUV420 rows are padded, and the colour planes follow the grey one.
            preview=request.make_array("lores")[:height, :width],
            full=cache(partial(request.make_array, "main")),
            at=exposure_moment(time.monotonic(), age_s),
            source=PI_CAMERA,
        )

    def close(self) -> None:
        """Give up after a while: a camera that has failed may never stop."""
        atexit.unregister(self._camera.close)
        closing = threading.Thread(target=self._shut_down, daemon=True)
        closing.start()
        closing.join(CLOSE_WAIT_S)
        if closing.is_alive():
            log.warning("the Pi camera does not stop; if it stays busy, reboot")

    def _start(self, config: CameraConfig) -> None:
        scale = min(1.0, PREVIEW_SIDE_PX / max(config.size))
        self._camera.configure(
            self._camera.create_preview_configuration(
                # picamera2 calls OpenCV's B, G, R order RGB888.
                main={"size": config.size, "format": "RGB888"},
                lores={"size": tuple(int(side * scale) for side in config.size)},
                controls=_controls(config, self._camera.camera_controls),
                buffer_count=BUFFERS,
                queue=False,
            )
        )
        self._preview_size = self._camera.camera_config["lores"]["size"]
        self._camera.start()

    def _release(self) -> None:
        request, self._request = self._request, None
        if request is not None:
            request.release()

    def _shut_down(self) -> None:
        # A capture that timed out stays queued, and stop would wait behind it.
        camera = self._camera
        for step in (self._release, camera.cancel_all_and_flush, camera.stop, camera.close):
            with suppress(RuntimeError, OSError):
                step()


def _acquire(picamera2: Any) -> Any:
    if not picamera2.global_camera_info():
        raise DeviceError(
            "no Pi camera found; seat the ribbon cable, try rpicam-hello --list-cameras, "
            "and make sure that this user is in the group video"
        )
    try:
        return picamera2()
    except (RuntimeError, IndexError, OSError) as error:
        raise DeviceError(
            f"the Pi camera cannot be opened ({error.__cause__ or error}); another program may "
            "hold it, such as the service: sudo systemctl stop zipsort"
        ) from error


def _controls(config: CameraConfig, offered: dict[str, Any]) -> dict[str, Any]:
    frame_us = round(1e6 / config.fps)
    controls: dict[str, Any] = {"FrameDurationLimits": (frame_us, frame_us)}
    if config.exposure_ms is not None:
        controls["ExposureTime"] = round(1000 * config.exposure_ms)
    if config.gain is not None:
        controls["AnalogueGain"] = config.gain
    if config.focus is not None:
        if "AfMode" not in offered:
            raise ConfigError(
                "this camera has no focus motor; remove focus from [camera] and turn the lens"
            )
        controls |= {"AfMode": _MANUAL_FOCUS, "LensPosition": config.focus}
    elif "AfMode" in offered:
        controls["AfMode"] = _CONTINUOUS_FOCUS
    return controls
