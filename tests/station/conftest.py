"""Fixtures and real counterparts for the station's tests: processes, pins and a broker."""

import json
import os
import queue
import shutil
import socket
import subprocess
import sys
import threading
from contextlib import ExitStack, closing
from pathlib import Path

import pytest

from station.stage import PATIENCE_S, Clock, StampReader, eventually
from zipsort.cli import main
from zipsort.config import JournalConfig
from zipsort.station.health import Health
from zipsort.station.recorder import Recorder

MOSQUITTO = shutil.which("mosquitto", path=f"{os.environ['PATH']}:/usr/sbin")


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def health():
    return Health()


@pytest.fixture
def state(tmp_path):
    return tmp_path / "state"


@pytest.fixture
def recorders(state, health, clock):
    """Opens the state folder's recorder; a second call closes the first, as a restart does."""
    with ExitStack() as opened:

        def restart(config=None, **options):
            opened.close()
            recorder = Recorder(state, config or JournalConfig(), health, clock=clock, **options)
            return opened.enter_context(closing(recorder))

        restart.stop = opened.close
        yield restart


@pytest.fixture
def pins(monkeypatch):
    import gpiozero
    from gpiozero.pins.mock import MockFactory

    factory = MockFactory()
    monkeypatch.setattr(gpiozero.Device, "pin_factory", factory)
    yield factory
    factory.reset()


@pytest.fixture
def command(monkeypatch, capsys):
    """Runs a command here with the stand-in reader, and gives its status, output and errors."""
    monkeypatch.setattr("zipsort.reader.Reader", StampReader)
    return lambda *words: (main([str(word) for word in words]), *capsys.readouterr())


class Service:
    """``zipsort run --json`` as a process of its own."""

    def __init__(self, words, environment):
        self.process = subprocess.Popen(
            [sys.executable, "-m", "station.launch", "run", "--json", *map(str, words)],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            cwd=Path(__file__).parents[1],
            env=os.environ | environment,
        )
        self.pieces, self.errors = [], []
        self._readers = [
            threading.Thread(
                target=self.pieces.extend, args=[map(json.loads, self.process.stdout)]
            ),
            threading.Thread(target=self.errors.extend, args=[self.process.stderr]),
        ]
        for reader in self._readers:
            reader.start()

    def await_pieces(self, count):
        eventually(lambda: len(self.pieces) >= count)
        return self.pieces

    def await_message(self, words):
        eventually(lambda: words in "".join(self.errors))

    def end(self, signal=None):
        if signal:
            self.process.send_signal(signal)
        status = self.process.wait(PATIENCE_S)
        for reader in self._readers:
            reader.join()
        self.process.stdout.close()
        self.process.stderr.close()
        return status


@pytest.fixture
def service(state):
    started = []

    def start(*words, **environment):
        started.append(Service(("--state", state, *words), environment))
        return started[-1]

    yield start
    for each in started:
        each.process.kill()
        each.end()


class Mosquitto:
    """A broker on loopback. Its listener's session outlives a restart, so nothing slips by."""

    def __init__(self, folder):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.folder, self.process, self.listener = folder, None, None
        self.messages = queue.Queue()

    def start(self, *settings):
        config = self.folder / "mosquitto.conf"
        lines = ["user root", "persistence true", f"persistence_location {self.folder}/"]
        lines += [f"listener {self.port} 127.0.0.1", *(settings or ["allow_anonymous true"])]
        config.write_text("\n".join(lines))
        self.process = subprocess.Popen([MOSQUITTO, "-c", config], stderr=subprocess.DEVNULL)
        eventually(self._answers)

    def listen(self):
        from paho.mqtt.client import CallbackAPIVersion, Client

        subscribed = threading.Event()
        self.listener = Client(CallbackAPIVersion.VERSION2, "listener", clean_session=False)
        self.listener.on_subscribe = lambda *_: subscribed.set()
        self.listener.on_message = lambda _client, _data, message: self.messages.put(message)
        self.listener.connect("127.0.0.1", self.port)
        self.listener.subscribe("#", qos=1)
        self.listener.loop_start()
        assert subscribed.wait(PATIENCE_S)

    def stop(self):
        if self.listener:
            self.listener.disconnect()
        if self.process:
            self.process.terminate()
            self.process.wait()

    def _answers(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


@pytest.fixture
def mosquitto(tmp_path):
    if not MOSQUITTO:
        pytest.skip("needs the program mosquitto")
    pytest.importorskip("paho.mqtt")
    broker = Mosquitto(tmp_path)
    yield broker
    broker.stop()
