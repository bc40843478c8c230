"""Against a real Mosquitto on loopback."""

import json
import shutil
import subprocess
from contextlib import closing

import pytest

from station.stage import eventually, outcome
from zipsort.config import MqttConfig
from zipsort.station.journal import Journal
from zipsort.station.outputs.broker import Broker
from zipsort.station.outputs.mqtt import Mqtt
from zipsort.station.records import Action


@pytest.fixture
def connect(mosquitto, health):
    config = MqttConfig(host="127.0.0.1", port=mosquitto.port, topic="mail/")
    return lambda recorder: closing(Mqtt(config, "north", recorder, health))


def receive(mosquitto, output, count):
    """The first so many different messages; a repeat is allowed."""
    received = {}

    def enough():
        output.tend()
        while not mosquitto.messages.empty():
            message = mosquitto.messages.get()
            assert message.qos == 1
            received[message.payload] = message.topic, json.loads(message.payload)
        return len(received) >= count

    eventually(enough)
    return list(received.values())


def test_pieces_and_decisions_arrive_with_station_and_id(mosquitto, connect, recorders, state):
    mosquitto.start()
    mosquitto.listen()
    recorder = recorders()
    recorder.record(outcome("99999"))
    with connect(recorder) as output, Journal(state) as journal:
        output.announce(piece := recorder.record(outcome("02134")), None)
        journal.decide(piece.id, Action.WRONG, revision=0)
        first, (topic, decision) = receive(mosquitto, output, 2)
    assert first == ("mail/north/piece", {"station": "north"} | piece.to_dict())
    assert (topic, decision["piece"], decision["action"]) == ("mail/north/decision", 2, "wrong")


def test_an_outage_is_reported_and_caught_up_on(mosquitto, connect, recorders, health):
    mosquitto.start()
    mosquitto.listen()
    recorder = recorders()
    with connect(recorder) as output:
        recorder.record(outcome())
        receive(mosquitto, output, 1)
        mosquitto.stop()
        for _ in range(150):
            output.announce(recorder.record(outcome()), None)
        eventually(lambda: output.tend() or health.parts["mqtt"])
        mosquitto.start()
        mosquitto.listen()
        arrived = set()
        while not arrived >= set(range(2, 152)):
            arrived |= {fields["id"] for _, fields in receive(mosquitto, output, 1)}
        output.tend()
        assert health.parts["mqtt"] is None


def test_a_restart_sends_what_the_broker_missed_and_nothing_twice(mosquitto, connect, recorders):
    with connect(recorder := recorders()) as output:
        output.announce(recorder.record(outcome()), None)
    mosquitto.start()
    mosquitto.listen()
    for expected in ([1, 2], [3]):
        with connect(recorder := recorders()) as output:
            recorder.record(outcome())
            assert [each["id"] for _, each in receive(mosquitto, output, len(expected))] == expected


def test_login_and_tls_work_and_each_mistake_is_named(mosquitto, tmp_path):
    if not (shutil.which("openssl") and shutil.which("mosquitto_passwd")):
        pytest.skip("needs the programs openssl and mosquitto_passwd")
    for words in (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 "
        "-keyout key.pem -out ca.pem -subj /CN=broker -addext subjectAltName=IP:127.0.0.1",
        "mosquitto_passwd -b -c logins north sesame",
    ):
        subprocess.run(words.split(), cwd=tmp_path, check=True, capture_output=True)
    mosquitto.start(
        f"certfile {tmp_path}/ca.pem",
        f"keyfile {tmp_path}/key.pem",
        f"password_file {tmp_path}/logins",
    )

    def fault(password, **changes):
        (tmp_path / "password").write_text(password)
        settings = {"username": "north", "password_file": tmp_path / "password"}
        settings |= {"tls": True, "ca_file": tmp_path / "ca.pem"} | changes
        with closing(Broker(MqttConfig(host="127.0.0.1", port=mosquitto.port, **settings))) as link:
            eventually(link.answered.is_set)
            return link.fault

    assert fault("sesame\r\n") is None
    assert "password_file" in fault("guess")
    assert "CERTIFICATE_VERIFY_FAILED" in fault("sesame", ca_file=None)
    assert "tls" in fault("sesame", tls=False)
