"""Behaves as picamera2 0.3.36 does, in the ways that have tripped its users."""

import atexit
import threading
import time

import cv2
import numpy as np

ROW_ALIGNMENT = 128
STALE_S = 0.5


class Rig:
    """The hardware. After the last view the cable fails, and no frame ever comes."""

    def __init__(self, views=(), *, present=True, busy=False, motor=True, stuck=False):
        self.views = iter(views)
        self.present, self.busy, self.motor, self.stuck = present, busy, motor, stuck
        self.camera = None
        self.full_copies = 0


rig = Rig()


class Picamera2:
    @staticmethod
    def global_camera_info():
        return [{"Model": "imx708", "Num": 0}] if rig.present else []

    def __init__(self):
        self.global_camera_info()[0]
        if rig.busy:
            cause = RuntimeError("Failed to acquire camera: Device or resource busy")
            raise RuntimeError("Camera __init__ sequence did not complete.") from cause
        names = ["FrameDurationLimits", "ExposureTime", "AnalogueGain"]
        self.camera_controls = dict.fromkeys(names + ["AfMode", "LensPosition"] * rig.motor)
        self.started = self.closed = self._has_queued_job = False
        self.requests_out = 0
        rig.camera = self
        atexit.register(self.close)

    def create_preview_configuration(self, main, lores, controls, buffer_count=4, queue=True):
        streams = {"main": {"format": "XBGR8888"} | main, "lores": {"format": "YUV420"} | lores}
        return streams | {"controls": controls, "buffer_count": buffer_count, "queue": queue}

    def configure(self, config):
        if self.started:
            raise RuntimeError("Camera must be stopped before configuring")
        for name in config["controls"].keys() - self.camera_controls.keys():
            raise RuntimeError(f"Control {name} is not advertised by libcamera")
        if any(np.greater(config["lores"]["size"], config["main"]["size"])):
            raise RuntimeError("lores stream dimensions may not exceed main stream")
        for stream in ("main", "lores"):
            config[stream]["size"] = tuple(side // 2 * 2 for side in config[stream]["size"])
        self.camera_config = config

    def start(self):
        self.started = True
        self._kept = np.full((8, 8, 3), 255, np.uint8)

    def capture_request(self, wait=None):
        starved = self.requests_out >= self.camera_config["buffer_count"]
        view = None if starved or not self.started else next(rig.views, None)
        if view is None:
            if not wait:
                threading.Event().wait()
            self._has_queued_job = True
            raise TimeoutError
        age_s = 0.01
        if self.camera_config["queue"]:
            view, self._kept, age_s = self._kept, view, STALE_S
        self.requests_out += 1
        return Request(self, view, age_s)

    def cancel_all_and_flush(self):
        self._has_queued_job = False

    def stop(self):
        if self._has_queued_job or rig.stuck:
            threading.Event().wait()
        self.started = False

    def close(self):
        self.stop()
        self.closed = True
        atexit.unregister(self.close)


class Request:
    def __init__(self, camera, view, age_s):
        self._camera, self._view = camera, view
        self._stamp = time.clock_gettime_ns(time.CLOCK_BOOTTIME) - round(age_s * 1e9)

    def get_metadata(self):
        return {"SensorTimestamp": self._stamp}

    def make_array(self, name):
        stream = self._camera.camera_config[name]
        image = cv2.resize(self._view, stream["size"])
        if stream["format"] != "YUV420":
            rig.full_copies += 1
            return image if stream["format"] == "RGB888" else image[..., ::-1]
        width, height = stream["size"]
        stride = -(-width // ROW_ALIGNMENT) * ROW_ALIGNMENT
        planes = np.random.default_rng().integers(0, 256, (height * 3 // 2, stride), np.uint8)
        planes[:height, :width] = cv2.cvtColor(image, cv2.COLOR_BGR2GRAY)
        return planes

    def release(self):
        if self._view is None:
            raise RuntimeError("CompletedRequest: lock now has negative ref_count")
        self._view = None
        self._camera.requests_out -= 1
