"""Tests each part of a set-up on its own, and says how to mend what fails."""

import os
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path

from zipsort.arrays import Image
from zipsort.config import BarrierConfig, Config, GateConfig, MqttConfig, PrinterConfig
from zipsort.errors import DeviceError, ZipsortError
from zipsort.pictures import list_pictures
from zipsort.station import assembly, live
from zipsort.station.finding import Finding
from zipsort.station.journal import Journal
from zipsort.station.judge import Reads
from zipsort.station.outputs.broker import Broker
from zipsort.station.outputs.labels import Label
from zipsort.station.outputs.printer import await_ready, explain, open_port
from zipsort.station.pins import open_input, open_output
from zipsort.station.quality import Quality, measure
from zipsort.station.state import JOURNAL, is_running

# Automatic exposure and focus need this long.
SETTLING_S = 1.5
BROKER_WAIT_S = 10.0
VIEW_WAIT_S, VIEW_PAUSE_S = 4.0, 0.1
LOW_SPACE_MB = 100


def examine(config: Config, *, try_outputs: bool = False) -> Iterator[Finding]:
    """Findings as they come. With ``try_outputs``, print a label and pulse each gate."""
    reader = None
    try:
        reader = config.reader.open()
        assembly.check_gates(config, reader)
        yield Finding("reader", "ok", f"{reader.country.name}, {len(reader.plan.bins)} bins")
    except ZipsortError as error:
        yield Finding("reader", "failed", str(error))
    state = config.station.state
    if state:
        yield from _attempt("state", partial(_state, state))
    if state and is_running(state):
        yield from _ask_the_station(state)
        return
    yield from _attempt("source", partial(_source, config, reader))
    if config.barrier:
        yield from _attempt("barrier", partial(_barrier, config.barrier))
    for gate in config.gates:
        yield from _attempt("gates", partial(_gate, gate, try_outputs))
    if config.printer:
        yield from _attempt("printer", partial(_printer, config.printer, try_outputs))
    if config.mqtt:
        yield from _attempt("mqtt", partial(_broker, config.mqtt))


def _attempt(part: str, test: Callable[[], Iterator[str | Finding]]) -> Iterator[Finding]:
    try:
        for result in test():
            yield Finding(part, "ok", result) if isinstance(result, str) else result
    except (ZipsortError, OSError) as error:
        yield Finding(part, "failed", str(error))


def _state(state: Path) -> Iterator[str | Finding]:
    nearest = next(folder for folder in (state, *state.absolute().parents) if folder.exists())
    if not (nearest.is_dir() and os.access(nearest, os.W_OK | os.X_OK)):
        raise DeviceError(f"{nearest}: this user cannot write here; try sudo -u zipsort")
    if (state / JOURNAL).exists():
        with Journal(state) as journal:
            journal.verify()
    free_mb = shutil.disk_usage(nearest).free // 10**6
    if free_mb < LOW_SPACE_MB:
        yield Finding("state", "warning", f"{state}: only {free_mb} MB are free; make room")
    else:
        yield f"{state}, {free_mb} MB free"


def _ask_the_station(state: Path) -> Iterator[Finding]:
    """The running station holds camera and pins, so it reports on them itself."""
    status = live.read_status(state)
    for part, fault in status.parts.items():
        yield Finding(part, "failed" if fault else "ok", fault or "in use by the running station")
    if Path(status.source).is_dir():
        return
    deadline = time.monotonic() + VIEW_WAIT_S
    while (view := live.ask_for_view(state)) is None and time.monotonic() < deadline:
        time.sleep(VIEW_PAUSE_S)
    if view:
        yield from _picture_findings(view.quality)
    else:
        yield Finding("focus", "warning", "the station sends no frame; run this as its user")


def _source(config: Config, reader: Reads | None) -> Iterator[str | Finding]:
    source = config.station.source
    if assembly.is_watched_folder(config):
        assembly.check_barrier(config, None)
        yield f"{source}, a folder with {len(list_pictures(source))} pictures"
        return
    image: Image | None = None
    with closing(assembly.open_camera(config)) as camera:
        assembly.check_barrier(config, camera)
        started = None
        while frame := camera.capture():
            started = frame.at if started is None else started
            image = frame.within(config.camera.region).full()
            if frame.at - started >= SETTLING_S:
                break
    if image is not None:
        yield f"{source}, {image.shape[1]}x{image.shape[0]} pixels in the region"
        yield from _picture_findings(measure(image, reader.read(image) if reader else None))


def _picture_findings(quality: Quality) -> Iterator[Finding]:
    advice = quality.advice()
    readings = {
        "focus": None if quality.focus is None else f"{quality.focus:.2f} of 1",
        "exposure": f"paper at {quality.brightness} of 255, {quality.glare:.0%} glare",
        "digits": None if quality.digit_px is None else f"{quality.digit_px} pixels high",
    }
    for part, reading in readings.items():
        detail = ": ".join(filter(None, (reading, advice.get(part))))
        yield Finding(part, "warning" if part in advice else "ok", detail)


def _barrier(config: BarrierConfig) -> Iterator[str | Finding]:
    with open_input(config.pin, active_high=config.active == "high") as beam:
        if beam.is_active:
            cure = "clear it, or change active in [barrier]"
            yield Finding("barrier", "warning", f"pin {config.pin}: the beam is broken; {cure}")
        else:
            yield f"pin {config.pin}, the beam is clear"


def _gate(gate: GateConfig, pulse: bool) -> Iterator[str]:
    with open_output(gate.pin, active_high=gate.active == "high") as pin:
        if pulse:
            pin.on()
            time.sleep(gate.pulse_ms / 1000)
            pin.off()
    yield f"pin {gate.pin} for bin {gate.bin}" + (", pulsed" if pulse else "")


def _printer(config: PrinterConfig, print_label: bool) -> Iterator[str]:
    try:
        with os.fdopen(open_port(config), "wb", buffering=0) as port:
            if print_label:
                port.write(Label(0, "check", None, "zipsort").encode(config.format))
            if not await_ready(port.fileno()):
                raise BlockingIOError
    except OSError as error:
        raise DeviceError(explain(config, error)) from error
    yield f"{config.device}" + (", a label is sent" if print_label else "")


def _broker(config: MqttConfig) -> Iterator[str]:
    with closing(Broker(config)) as broker:
        if not broker.answered.wait(BROKER_WAIT_S) or broker.fault:
            silence = f"{config.host} does not answer; check host, port and tls in [mqtt]"
            raise DeviceError(broker.fault or silence)
    yield f"connected to {config.host}"
