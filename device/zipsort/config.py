"""The one configuration file: its tables, keys and defaults. See ``docs/configuration.md``."""

import os
import socket
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from zipsort import settings as kind
from zipsort.errors import ConfigError
from zipsort.settings import SettingsFile

if TYPE_CHECKING:
    from zipsort.reader import Reader

PI_CAMERA = "picamera2"
WHOLE_FRAME = (0.0, 0.0, 1.0, 1.0)

_PIN = kind.whole(0, 27)
_PORT = kind.whole(1, 65535)
_LEVEL = kind.one_of("high", "low")
_BAUD = kind.one_of(1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200)
_TOPIC = kind.matching(r"[^+#\x00-\x1f]+", "text without + or #")


@dataclass(frozen=True, kw_only=True)
class ReaderConfig:
    """``[reader]``: the arguments of ``zipsort.Reader``."""

    country: Annotated[str, kind.NAME_OR_PATH] = "US"
    plan: Annotated[Path | None, kind.PATH] = None
    directory: Annotated[Path | None, kind.PATH] = None
    model: Annotated[str | None, kind.NAME_OR_PATH] = None
    backend: Annotated[str | None, kind.one_of("onnx", "numpy")] = None
    min_confidence: Annotated[float | None, kind.number(0, 1)] = None
    reject_bin: Annotated[str, kind.LABEL] = "reject"

    def open(self) -> "Reader":
        """Load the country, plan, directory and model."""
        from zipsort.reader import Reader

        return Reader(**vars(self))


@dataclass(frozen=True, kw_only=True)
class StationConfig:
    """``[station]``: what ``zipsort run`` looks at, and where it keeps its journal."""

    name: Annotated[str, _TOPIC] = field(default_factory=socket.gethostname)
    source: Annotated[str, kind.name_or_path(PI_CAMERA)] = PI_CAMERA
    state: Annotated[Path | None, kind.PATH] = None
    stdout: Annotated[str, kind.one_of("text", "json", "off")] = "text"


@dataclass(frozen=True, kw_only=True)
class CameraConfig:
    """``[camera]``: exposure, gain and focus are automatic where they are None."""

    size: Annotated[tuple[int, int], kind.SIZE] = (1920, 1080)
    fps: Annotated[float, kind.number(1, 120)] = 15.0
    region: Annotated[tuple[float, float, float, float], kind.AREA] = WHOLE_FRAME
    exposure_ms: Annotated[float | None, kind.number(0.01, 1000)] = None
    gain: Annotated[float | None, kind.number(1, 255)] = None
    focus: Annotated[float | None, kind.number(0, 1023)] = None


@dataclass(frozen=True, kw_only=True)
class BarrierConfig:
    """``[barrier]``: a light barrier that triggers the capture on a belt."""

    pin: Annotated[int, _PIN]
    active: Annotated[str, _LEVEL] = "low"
    delay_ms: Annotated[float, kind.number(0, 10_000)] = 0.0
    window_ms: Annotated[float, kind.number(10, 10_000)] = 300.0


@dataclass(frozen=True, kw_only=True)
class JournalConfig:
    """``[journal]``: which pictures are kept, and for how long."""

    pictures: Annotated[str, kind.one_of("rejects", "all", "none")] = "rejects"
    picture_mb: Annotated[float, kind.number(0, 1e7)] = 500.0
    picture_days: Annotated[float, kind.number(0, 36_500)] = 14.0


@dataclass(frozen=True, kw_only=True)
class PrinterConfig:
    """``[printer]``: a label printer, or a serial line that takes a line of text a piece."""

    device: Annotated[Path, kind.PATH]
    format: Annotated[str, kind.one_of("escpos", "line")] = "escpos"
    baud: Annotated[int, _BAUD] = 9600


@dataclass(frozen=True, kw_only=True)
class GateConfig:
    """``[[gate]]``: a pulse for one bin. Without a delay it comes at once, as for a lamp."""

    bin: Annotated[str, kind.LABEL]
    pin: Annotated[int, _PIN]
    active: Annotated[str, _LEVEL] = "high"
    delay_ms: Annotated[float | None, kind.number(1, 60_000)] = None
    pulse_ms: Annotated[float, kind.number(1, 60_000)] = 200.0
    late_ms: Annotated[float, kind.number(1, 10_000)] = 50.0


@dataclass(frozen=True, kw_only=True)
class MqttConfig:
    """``[mqtt]``: the broker. The port is 1883, or 8883 with TLS, where it is None."""

    host: Annotated[str, kind.HOST]
    port: Annotated[int | None, _PORT] = None
    topic: Annotated[str, _TOPIC] = "zipsort"
    username: Annotated[str | None, kind.LABEL] = None
    password_file: Annotated[Path | None, kind.PATH] = None
    tls: Annotated[bool, kind.SWITCH] = False
    ca_file: Annotated[Path | None, kind.PATH] = None


@dataclass(frozen=True, kw_only=True)
class DeskConfig:
    """``[desk]``: where the operator's page listens."""

    host: Annotated[str, kind.HOST] = "127.0.0.1"
    port: Annotated[int, _PORT] = 8080
    password_file: Annotated[Path | None, kind.PATH] = None


@dataclass(frozen=True, kw_only=True)
class Config:
    """A whole configuration. Hardware whose table is absent is None."""

    reader: ReaderConfig = field(default_factory=ReaderConfig)
    station: StationConfig = field(default_factory=StationConfig)
    camera: CameraConfig = field(default_factory=CameraConfig)
    journal: JournalConfig = field(default_factory=JournalConfig)
    desk: DeskConfig = field(default_factory=DeskConfig)
    barrier: BarrierConfig | None = None
    printer: PrinterConfig | None = None
    mqtt: MqttConfig | None = None
    gates: tuple[GateConfig, ...] = ()


_TABLES: dict[str, type] = {
    "reader": ReaderConfig,
    "station": StationConfig,
    "camera": CameraConfig,
    "barrier": BarrierConfig,
    "journal": JournalConfig,
    "printer": PrinterConfig,
    "gate": GateConfig,
    "mqtt": MqttConfig,
    "desk": DeskConfig,
}


def load_config(path: str | os.PathLike[str] | None) -> Config:
    """The configuration in a file, or the defaults for None. Paths in it start at its folder."""
    if path is None:
        return Config()
    file = SettingsFile(Path(path), _TABLES)
    tables = {name: file.table(name) for name in file.names if name != "gate"}
    config = Config(**tables, gates=file.repeated("gate"))
    _check_pins(config, file)
    _check_broker(config.mqtt, file)
    return config


def _check_pins(config: Config, file: SettingsFile) -> None:
    users = {config.barrier.pin: "the barrier"} if config.barrier else {}
    for index, gate in enumerate(config.gates):
        if gate.pin in users:
            raise ConfigError(
                f"{file.place('gate', 'pin', index)}: pin {gate.pin} is taken by "
                f"{users[gate.pin]}; give each its own pin"
            )
        users[gate.pin] = f"the gate of bin {gate.bin}"


def _check_broker(mqtt: MqttConfig | None, file: SettingsFile) -> None:
    if mqtt and mqtt.ca_file and not mqtt.tls:
        raise ConfigError(f"{file.place('mqtt', 'ca_file')}: ca_file needs TLS; add tls = true")
    if mqtt and mqtt.password_file and not mqtt.username:
        place = file.place("mqtt", "password_file")
        raise ConfigError(f"{place}: a password needs a login; add a username")
