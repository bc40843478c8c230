"""A video file, frame by frame, as fast as the loop takes them."""

import logging
import os
from pathlib import Path

import cv2

from zipsort.errors import DeviceError
from zipsort.station.cameras.base import Frame

FALLBACK_FPS, MAX_FPS = 15.0, 480.0
# Containers only estimate their length.
MIN_SHARE_OF_FRAMES = 0.9

log = logging.getLogger(__name__)


class VideoFile:
    live = False

    def __init__(self, path: Path) -> None:
        os.environ.setdefault("OPENCV_FFMPEG_LOGLEVEL", "-8")
        self._path = path
        try:
            # OpenCV takes some names for patterns or addresses, and crashes on undecodable ones.
            self._file = path.open("rb")
        except OSError as error:
            raise DeviceError(f"{path}: {error.strerror}; check its permissions") from error
        self._capture = cv2.VideoCapture(f"/dev/fd/{self._file.fileno()}", cv2.CAP_FFMPEG)
        fps = self._capture.get(cv2.CAP_PROP_FPS)
        self._fps = fps if 0 < fps <= MAX_FPS else FALLBACK_FPS
        self._count = 0

    def capture(self) -> Frame | None:
        delivered, image = self._capture.read()
        if delivered:
            self._count += 1
            return Frame.of(image, self._count / self._fps, str(self._path))
        if not self._count:
            raise DeviceError(
                f"{self._path}: not a video, or cut off; give an MP4, AVI or MKV file, "
                "or use zipsort read for a picture"
            )
        promised = self._capture.get(cv2.CAP_PROP_FRAME_COUNT)
        if self._count < MIN_SHARE_OF_FRAMES * promised:
            log.warning(
                f"{self._path}: the video ends after {self._count} of {promised:.0f} frames; "
                "if it is cut off, copy it again"
            )
        return None

    def close(self) -> None:
        self._capture.release()
        self._file.close()
