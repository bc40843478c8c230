"""The real adapters, on a fake picamera2, a fake V4L2 capture and real video files."""

import os
import sys
import time
from contextlib import closing

import cv2
import numpy as np
import pytest

from station import fake_picamera2
from station.stage import StampReader, envelope, lay, rest, table, write_video
from zipsort.config import CameraConfig
from zipsort.errors import ConfigError, DeviceError
from zipsort.station.cameras.pi import PiCamera
from zipsort.station.cameras.usb import UsbCamera
from zipsort.station.cameras.video import VideoFile
from zipsort.station.judge import Judge
from zipsort.station.triggers.motion import MotionTrigger

LYING = lay(table(), envelope(3))


@pytest.fixture
def rig(monkeypatch):
    def build(*views, **faults):
        monkeypatch.setitem(sys.modules, "picamera2", fake_picamera2)
        monkeypatch.setattr(fake_picamera2, "rig", fake_picamera2.Rig(*views, **faults))
        return fake_picamera2.rig

    return build


def test_pi_frames_are_fresh_unpadded_and_in_opencv_colours(rig):
    rig([LYING])
    with closing(PiCamera(CameraConfig(size=(601, 451)))) as camera:
        frame = camera.capture()
        expected = cv2.resize(LYING, (600, 450))
        assert np.array_equal(frame.full(), expected)
        assert np.array_equal(frame.preview, cv2.cvtColor(expected, cv2.COLOR_BGR2GRAY))
        assert frame.at <= time.monotonic() - 0.01


def test_an_idle_pi_camera_copies_no_full_frame_and_keeps_no_buffer(rig):
    hardware = rig(rest(table(), 20))
    trigger, judge = MotionTrigger(), Judge(StampReader())
    with closing(PiCamera(CameraConfig(size=(800, 600)))) as camera:
        assert not any(trigger.see(camera.capture(), judge) for _ in range(20))
    assert (hardware.full_copies, hardware.camera.requests_out) == (0, 0)
    assert hardware.camera.closed


def test_fixed_controls_go_into_the_pi_configuration(rig):
    hardware = rig()
    PiCamera(CameraConfig(fps=20, exposure_ms=2.5, gain=4, focus=3.3)).close()
    assert hardware.camera.camera_config["controls"] == {
        "FrameDurationLimits": (50_000, 50_000),
        "ExposureTime": 2500,
        "AnalogueGain": 4,
        "AfMode": 0,
        "LensPosition": 3.3,
    }


def test_a_camera_with_no_focus_motor_runs_but_refuses_a_focus(rig):
    hardware = rig(motor=False)
    PiCamera(CameraConfig()).close()
    with pytest.raises(ConfigError, match="no focus motor"):
        PiCamera(CameraConfig(focus=4))
    assert hardware.camera.closed


@pytest.mark.parametrize(
    ("fault", "words"),
    [({"present": False}, "no Pi camera found"), ({"busy": True}, "resource busy.*stop zipsort")],
)
def test_an_absent_or_busy_pi_camera_is_named(rig, fault, words):
    rig(**fault)
    with pytest.raises(DeviceError, match=words):
        PiCamera(CameraConfig())


def test_a_capture_that_never_returns_is_a_fault_and_the_camera_still_closes(rig):
    hardware = rig([LYING])
    with closing(PiCamera(CameraConfig())) as camera:
        camera.capture()
        with pytest.raises(DeviceError, match=r"no frame.*ribbon cable"):
            camera.capture()
    assert hardware.camera.closed


def test_a_stop_that_blocks_does_not_keep_the_process_from_ending(service):
    running = service(FAKE_CAMERA="stuck")
    assert running.end() == 1
    assert "does not stop" in "".join(running.errors)


def test_a_picamera2_built_for_another_numpy_gets_its_cure(tmp_path, monkeypatch):
    (tmp_path / "picamera2.py").write_text("raise ValueError('numpy.dtype size changed')")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(ConfigError, match=r"another numpy.*install.sh"):
        PiCamera(CameraConfig())


class FakeCapture:
    """Has no focus control; delivers one garbled frame and one that waited, then nothing."""

    def __init__(self):
        self.settings = {}
        self._frames = iter([None, LYING])

    def isOpened(self):
        return True

    def set(self, control, value):
        self.settings[control] = value
        return control != cv2.CAP_PROP_FOCUS

    def get(self, control):
        return {cv2.CAP_PROP_POS_MSEC: 1000 * (time.monotonic() - 0.4)}[control]

    def read(self):
        frame = next(self._frames, None)
        return frame is not None, frame


def test_a_usb_camera_is_set_up_dates_its_frames_and_reports_silence(monkeypatch, caplog):
    capture = FakeCapture()
    monkeypatch.setattr(cv2, "VideoCapture", lambda *_: capture)
    camera = UsbCamera("/dev/video7", CameraConfig(exposure_ms=5, focus=30))
    assert capture.settings[cv2.CAP_PROP_EXPOSURE] == 50
    assert "refuses focus" in caplog.text
    assert camera.capture().at <= time.monotonic() - 0.39
    with pytest.raises(DeviceError, match="/dev/video7: the camera sends no frames"):
        camera.capture()


@pytest.mark.parametrize("name", ["Köln %03d.AVI", os.fsdecode(b"\xff.avi")], ids=["odd", "raw"])
def test_a_video_gives_every_frame_whatever_its_name(tmp_path, name):
    path = write_video(tmp_path / "a.avi", [table(grey) for grey in range(0, 250, 10)])
    with closing(VideoFile(path.rename(tmp_path / name))) as video:
        greys = [round(frame.full().mean(), -1) for frame in iter(video.capture, None)]
    assert greys == list(range(0, 250, 10))


def test_a_cut_off_video_is_read_as_far_as_it_goes_with_a_warning(tmp_path, caplog):
    path = write_video(tmp_path / "a.avi", rest(LYING, 20))
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    with closing(VideoFile(path)) as video:
        assert 5 < len(list(iter(video.capture, None))) < 15
    assert "of 20 frames" in caplog.text
