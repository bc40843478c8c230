"""Builds a station from its configuration, and takes it down again."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from zipsort.config import PI_CAMERA, Config, ReaderConfig
from zipsort.errors import ConfigError, DeviceError
from zipsort.station.cameras.base import Camera
from zipsort.station.cameras.pi import PiCamera
from zipsort.station.cameras.usb import UsbCamera
from zipsort.station.cameras.video import VideoFile
from zipsort.station.feeds import Feed
from zipsort.station.feeds.camera import CameraFeed
from zipsort.station.feeds.folder import FolderFeed
from zipsort.station.health import Health
from zipsort.station.judge import Judge, Reads
from zipsort.station.live import Publisher
from zipsort.station.loop import Station
from zipsort.station.notify import Notifier
from zipsort.station.outputs import Output
from zipsort.station.outputs.gates import Gates
from zipsort.station.outputs.mqtt import Mqtt
from zipsort.station.outputs.printer import Printer
from zipsort.station.outputs.stdout import Stdout, json_line, text_line
from zipsort.station.recorder import Recorder
from zipsort.station.triggers.barrier import BarrierTrigger
from zipsort.station.triggers.motion import MotionTrigger


@contextmanager
def assemble(
    config: Config,
    *,
    reread: Callable[[], Config] | None = None,
    open_reader: Callable[[ReaderConfig], Reads] = ReaderConfig.open,
    camera: Camera | None = None,
    more_outputs: Sequence[Output] = (),
) -> Iterator[Station]:
    """A station that is ready to run.

    Args:
        reread: Gives the configuration anew for a reload, which takes its ``[reader]``.
        camera: Takes the place of the configured source.
    """
    state = state_folder(config)
    judge, health = Judge(open_reader(config.reader)), Health()
    check_gates(config, judge.reader)
    with ExitStack() as stack:
        recorder = stack.enter_context(closing(Recorder(state, config.journal, health)))
        publisher = Publisher(state, config.station.name, config.station.source)
        publisher.publish_rules(config.reader)
        stack.callback(publisher.withdraw_view)
        try:
            feed = _open_feed(config, camera, recorder, health, publisher, stack)
        except DeviceError as error:
            publisher.publish_status({"source": str(error)})
            raise
        outputs = [stack.enter_context(closing(o)) for o in _open_outputs(config, recorder, health)]

        def reopen_reader() -> Reads:
            rules = (reread() if reread else config).reader
            reader = open_reader(rules)
            check_gates(config, reader)
            publisher.publish_rules(rules)
            return reader

        yield Station(
            feed=feed,
            judge=judge,
            open_reader=reopen_reader,
            recorder=recorder,
            outputs=[*outputs, *more_outputs],
            health=health,
            publisher=publisher,
            notifier=Notifier(),
        )


def state_folder(config: Config) -> Path:
    if config.station.state is None:
        raise ConfigError("no state folder is named; give --state DIR, or state in [station]")
    return config.station.state


def is_watched_folder(config: Config) -> bool:
    return config.station.source != PI_CAMERA and Path(config.station.source).is_dir()


def open_camera(config: Config) -> Camera:
    source = config.station.source
    if source == PI_CAMERA:
        return PiCamera(config.camera)
    # An unplugged camera has no device file, and is a fault to wait out, not a mistake.
    if source.startswith(("/dev/video", "/dev/v4l/")) or Path(source).is_char_device():
        return UsbCamera(source, config.camera)
    if not Path(source).is_file():
        raise ConfigError(
            f"{source}: no such source; name {PI_CAMERA}, a camera such as /dev/video0, "
            "a video file or a folder"
        )
    return VideoFile(Path(source))


def check_gates(config: Config, reader: Reads) -> None:
    """A gate whose bin is misspelt would never open, and mail would ride past it."""
    bins = (*reader.plan.bins, reader.plan.reject_bin)
    for gate in config.gates:
        if gate.bin.casefold() not in map(str.casefold, bins):
            raise ConfigError(
                f"the gate on pin {gate.pin} is for bin '{gate.bin}', which the plan lacks; "
                f"use one of {', '.join(bins)}"
            )


def check_barrier(config: Config, camera: Camera | None) -> None:
    if config.barrier and not (camera and camera.live):
        raise ConfigError(
            f"{config.station.source}: a barrier needs a live camera; remove [barrier]"
        )


def _open_feed(
    config: Config,
    camera: Camera | None,
    recorder: Recorder,
    health: Health,
    publisher: Publisher,
    stack: ExitStack,
) -> Feed:
    health.report("source", None)
    if camera is None and is_watched_folder(config):
        check_barrier(config, None)
        return FolderFeed(Path(config.station.source), recorder, health)
    camera = stack.enter_context(closing(camera or open_camera(config)))
    check_barrier(config, camera)
    trigger = BarrierTrigger(config.barrier) if config.barrier else MotionTrigger()
    stack.callback(trigger.close)
    return CameraFeed(camera, trigger, config.camera.region, publisher)


def _open_outputs(config: Config, recorder: Recorder, health: Health) -> Iterator[Output]:
    """Gates come first, as they have a deadline."""
    if config.gates:
        gates = Gates(config.gates, health)
        gates.start()
        yield gates
    if config.printer:
        yield Printer(config.printer, recorder, health)
    if config.mqtt:
        yield Mqtt(config.mqtt, config.station.name, recorder, health)
    if config.station.stdout != "off":
        yield Stdout(json_line if config.station.stdout == "json" else text_line, health)
