"""``run``, ``log`` and ``check`` with the stand-in reader."""

import csv
import io
import json
import os
import random
import sys

import cv2
import pytest

from station import fake_picamera2
from station.stage import (
    StampReader,
    arrive,
    envelope,
    lay,
    leave,
    lit,
    outcome,
    rest,
    table,
    write_video,
)
from zipsort.station.journal import Journal
from zipsort.station.records import Action
from zipsort.station.spreadsheet import as_text

LYING = lay(table(), envelope(1))


def objects(output):
    return [json.loads(line) for line in output.splitlines()]


@pytest.fixture(scope="module")
def video(tmp_path_factory):
    """Two identical pieces, and a reject that the video ends on."""
    views = (arrive(table(), envelope(1)) + leave(table(), envelope(1))) * 2
    views += arrive(table(), envelope(2, stamped=False), frames=3)
    return write_video(tmp_path_factory.mktemp("video") / "mail.mp4", views, "mp4v")


@pytest.fixture
def config(tmp_path):
    def write(text):
        (tmp_path / "zipsort.toml").write_text(text)
        return "--config", tmp_path / "zipsort.toml"

    return write


def test_run_ends_with_its_video_and_log_repeats_what_it_said(command, video, state):
    status, output, errors = command("run", "--source", video, "--state", state, "--json")
    assert (status, errors) == (0, "")
    assert [(each["id"], each["bin"]) for each in objects(output)] == [
        (1, "1"),
        (2, "1"),
        (3, "reject"),
    ]
    logged = objects(command("log", "--state", state, "--json")[1])
    assert logged == [each | {"decision": None} for each in objects(output)]
    _, text, _ = command("run", "--source", video, "--state", state)
    assert text.splitlines()[0] == f"#4 {video}: 11111  bin 1  confidence 0.990"


def test_the_region_hides_what_lies_outside_it(command, video, state, config):
    settings = config("[camera]\nregion = [0, 0.8, 1, 1]")
    assert command("run", "--source", video, "--state", state, *settings) == (0, "", "")


def test_gates_fire_and_absent_outputs_are_reported_without_stopping_the_run(
    command, video, config, pins, mosquitto, caplog
):
    settings = config(f"""
        station = {{ source = "{video}", state = "state", stdout = "off" }}
        printer = {{ device = "unplugged" }}
        mqtt = {{ host = "127.0.0.1", port = {mosquitto.port} }}
        gate = [{{ bin = "reject", pin = 5, pulse_ms = 5 }}, {{ bin = 2, pin = 6 }}]
    """)
    assert command("run", *settings)[:2] == (0, "")
    assert [len(pins.pin(pin).states) for pin in (5, 6)] == [3, 1]
    assert "WARNING: printer" in caplog.text
    assert "WARNING: mqtt" in caplog.text
    assert "3 pieces: 2 sorted" in command("log", "--summary", *settings)[1]


def test_a_reader_that_crashes_costs_one_piece_and_not_the_run(command, video, state, monkeypatch):
    monkeypatch.setattr(StampReader, "read", lambda self, image: 1 / 0)
    status, output, _ = command("run", "--source", video, "--state", state, "--json")
    assert (status, [each["status"] for each in objects(output)]) == (0, ["error"] * 3)


@pytest.mark.parametrize(
    ("source", "settings", "status", "words"),
    [
        ("missing.mp4", "", 2, "missing.mp4: no such source"),
        ("zipsort.toml", "", 1, "not a video"),
        (os.devnull, "", 1, "camera cannot be opened"),
        (".", "[barrier]\npin = 4", 2, "needs a live camera"),
        (".", "[[gate]]\nbin = 'Bostn'\npin = 4", 2, "'Bostn', which the plan lacks"),
        (".", "[printer]\ndevise = 'a'", 2, "line 2: unknown key 'devise'"),
    ],
)
def test_only_a_device_fault_gets_the_status_that_restarts(
    command, state, tmp_path, config, source, settings, status, words
):
    result = command("run", "--source", tmp_path / source, "--state", state, *config(settings))
    assert result[:2] == (status, "")
    assert words in result[2]


@pytest.mark.parametrize("words", [["run"], ["log"], ["log", "--state", "no such folder"]])
def test_a_missing_state_folder_is_a_usage_error(command, words):
    status, _, errors = command(*words)
    assert (status, "state folder" in errors) == (2, True)


@pytest.fixture
def filled(recorders, state):
    recorder = recorders()
    recorder.record(outcome("02134", "1-2", source="=cmd|' /C calc'!A0"))
    recorder.record(outcome("50667", "Köln", source='a;=b,\n"c".jpg'))
    recorder.record(outcome(None))
    with Journal(state) as journal:
        journal.decide(3, Action.KEYED, revision=0, code="01067", bin="0", operator="@x")
    return "log", "--state", state


def test_text_in_the_csv_stays_text(command, filled):
    output = command(*filled, "--csv")[1]
    assert output.startswith("\ufeffid,time,")
    rows = list(csv.DictReader(io.StringIO(output, newline="")))
    assert [(row["source"], row["code"], row["bin"]) for row in rows] == [
        ("'=cmd|' /C calc'!A0", "'02134", "'1-2"),
        ('a;=b,\n"c".jpg', "50667", "Köln"),
        ("test", "", "reject"),
    ]
    assert (rows[2]["decision_code"], rows[2]["decision_operator"]) == ("'01067", "'@x")


def test_no_cell_starts_a_formula_and_each_can_be_restored():
    chance = random.Random(3)
    for _ in range(3000):
        cell = "".join(chance.choices("=+-@\t\r\n '0019.e/Mar", k=chance.randrange(1, 6)))
        text = as_text(cell)
        assert text.removeprefix("'") == cell
        assert text[0] not in "=+-@\t\r\n "
        assert text == "0" or not (text.isdecimal() and text[0] == "0")


def test_log_lists_one_line_a_piece_and_sums_up(command, filled):
    lines = command(*filled)[1].splitlines()
    assert len(lines) == 3
    assert lines[2].endswith("rejected  bin reject  no_code  (operator: keyed 01067 bin 0)")
    summary = command(*filled, "--summary", "--since", "2000-01-01")[1]
    assert "read rate 66.7%" in summary
    assert "1  reason no_code" in summary
    assert '"bin","Köln",1,0.3333' in command(*filled, "--summary", "--csv")[1]
    assert objects(command(*filled, "--summary", "--json")[1])[0]["rejected"] == 1
    assert command(*filled, "--since", "9000-01-01")[1] == ""


def test_log_names_a_damaged_journal_and_leaves_it(command, state):
    state.mkdir()
    (state / "journal.sqlite").write_text("garbage " * 99)
    status, _, errors = command("log", "--state", state)
    assert (status, "journal is damaged" in errors) == (1, True)
    assert [path.name for path in state.iterdir()] == ["journal.sqlite"]


def findings(output):
    return {each["part"]: f"{each['status']}: {each['detail']}" for each in objects(output)}


@pytest.mark.parametrize(
    ("view", "part", "words"),
    [
        (LYING, "focus", "ok"),
        (cv2.GaussianBlur(LYING, (0, 0), 3), "focus", "turn the lens"),
        (lit(LYING, 0.25), "exposure", "too dark"),
        (lit(LYING, 2), "exposure", "too bright"),
        (table(), "digits", "no code in view"),
    ],
    ids=range(5),
)
def test_check_judges_the_picture(command, tmp_path, view, part, words):
    video = write_video(tmp_path / "a.avi", rest(view, 2))
    status, output, _ = command("check", "--json", "--source", video)
    assert status == 0
    assert words in findings(output)[part]


def test_check_goes_on_past_each_fault(command, config, monkeypatch, pins, mosquitto):
    monkeypatch.setitem(sys.modules, "picamera2", fake_picamera2)
    monkeypatch.setattr(fake_picamera2, "rig", fake_picamera2.Rig(busy=True))
    settings = config(f"""
        station = {{ state = "zipsort.toml/state" }}
        printer = {{ device = "unplugged" }}
        mqtt = {{ host = "127.0.0.1", port = {mosquitto.port} }}
        barrier = {{ pin = 4 }}
        gate = [{{ bin = 1, pin = 5 }}]
    """)
    status, output, _ = command("check", "--json", *settings)
    failed = {part for part, text in findings(output).items() if text.startswith("failed")}
    assert (status, failed) == (1, {"state", "source", "printer", "mqtt"})
    assert "beam is clear" in findings(output)["barrier"]
    assert len(pins.pin(5).states) == 1


def test_check_tries_the_outputs_when_asked(command, config, pins, tmp_path):
    far, near = os.openpty()
    settings = config(f"""
        printer = {{ device = "{os.ttyname(near)}" }}
        gate = [{{ bin = 1, pin = 5, pulse_ms = 1 }}]
    """)
    assert command("check", "--try-outputs", "--source", tmp_path, *settings)[0] == 0
    assert b"zipsort" in os.read(far, 999)
    assert [change.state for change in pins.pin(5).states] == [False, True, False]
    os.close(far)
    os.close(near)


@pytest.mark.parametrize(
    ("settings", "part"), [("[reeder]", "configuration"), ("reader.plan = 'gone.csv'", "reader")]
)
def test_check_gives_status_2_for_a_wrong_configuration(command, config, tmp_path, settings, part):
    status, output, _ = command("check", "--json", "--source", tmp_path, *config(settings))
    assert (status, findings(output)[part][:6]) == (2, "failed")
