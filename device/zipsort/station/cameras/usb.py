"""A USB camera, through Video4Linux."""

import logging
import os
import time

import cv2

from zipsort.config import CameraConfig
from zipsort.errors import DeviceError
from zipsort.station.cameras.base import Frame, exposure_moment

BUFFERS = 2
READ_TRIES = 2
_MANUAL_EXPOSURE, _AUTOMATIC_EXPOSURE = 1, 3
_EXPOSURE_UNITS_PER_MS = 10

log = logging.getLogger(__name__)


class UsbCamera:
    live = True

    def __init__(self, device: str, config: CameraConfig) -> None:
        self._device = device
        self._capture = cv2.VideoCapture(os.path.realpath(device), cv2.CAP_V4L2)
        if not self._capture.isOpened():
            raise DeviceError(
                f"{device}: the camera cannot be opened; plug it in, add this user to the group "
                "video, and stop what else may hold it: sudo systemctl stop zipsort"
            )
        # Uncompressed frames of this size would not fit through USB 2.
        self._capture.set(cv2.CAP_PROP_FOURCC, cv2.VideoWriter.fourcc(*"MJPG"))
        self._capture.set(cv2.CAP_PROP_FRAME_WIDTH, config.size[0])
        self._capture.set(cv2.CAP_PROP_FRAME_HEIGHT, config.size[1])
        self._capture.set(cv2.CAP_PROP_FPS, config.fps)
        self._capture.set(cv2.CAP_PROP_BUFFERSIZE, BUFFERS)
        self._set_controls(config)

    def capture(self) -> Frame:
        # One garbled frame is common. OpenCV gives up on a silent camera after ten seconds.
        for _ in range(READ_TRIES):
            delivered, image = self._capture.read()
            if delivered:
                # Frames wait in the driver while a piece is read; their stamps say how long.
                now = time.monotonic()
                age_s = now - self._capture.get(cv2.CAP_PROP_POS_MSEC) / 1000
                return Frame.of(image, exposure_moment(now, age_s), self._device)
        raise DeviceError(f"{self._device}: the camera sends no frames; check its cable and power")

    def close(self) -> None:
        self._capture.release()

    def _set_controls(self, config: CameraConfig) -> None:
        # A camera remembers its last mode, so automatic has to be asked for too.
        automatic = config.exposure_ms is None
        mode = _AUTOMATIC_EXPOSURE if automatic else _MANUAL_EXPOSURE
        self._capture.set(cv2.CAP_PROP_AUTO_EXPOSURE, mode)
        self._capture.set(cv2.CAP_PROP_AUTOFOCUS, config.focus is None)
        exposure = config.exposure_ms and max(1, config.exposure_ms * _EXPOSURE_UNITS_PER_MS)
        for key, control, value in (
            ("exposure_ms", cv2.CAP_PROP_EXPOSURE, exposure),
            ("gain", cv2.CAP_PROP_GAIN, config.gain),
            ("focus", cv2.CAP_PROP_FOCUS, config.focus),
        ):
            if value is not None and not self._capture.set(control, value):
                log.warning(f"{self._device}: the camera refuses {key}; remove it from [camera]")
