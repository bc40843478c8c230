"""``zipsort run`` as a process: signals, systemd's socket, kills and a full disk."""

import os
import random
import resource
import signal
import socket
import time

import pytest

from station.stage import PATIENCE_S, envelope, eventually
from zipsort.pictures import encode_picture, load_picture, write_picture
from zipsort.station import live
from zipsort.station.journal import Journal


@pytest.fixture
def scans(tmp_path):
    (tmp_path / "scans").mkdir()
    return tmp_path / "scans"


def recorded(state):
    with Journal(state) as journal:
        return [piece.to_dict() for piece in journal.pieces()]


@pytest.mark.parametrize("abstract", [False, True])
def test_systemd_hears_ready_the_watchdog_and_a_clean_stop(service, abstract, tmp_path_factory):
    name = f"@zipsort-{os.getpid()}" if abstract else str(tmp_path_factory.mktemp("n") / "s")
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(name.replace("@", "\0"))
        systemd.settimeout(PATIENCE_S)
        running = service(FAKE_CAMERA="piece", NOTIFY_SOCKET=name, WATCHDOG_USEC="400000")
        heard = [systemd.recv(999) for _ in range(4)]
        assert heard == [b"STATUS=sorting", b"READY=1", b"WATCHDOG=1", b"WATCHDOG=1"]
        running.process.terminate()
        eventually(lambda: systemd.recv(999) == b"STOPPING=1")
    assert (running.end(), running.errors) == (0, [])


def test_a_running_station_refuses_a_second_and_shows_its_view(service, state, command, tmp_path):
    config = tmp_path / "zipsort.toml"
    config.write_text("[camera]\nsize = [640, 480]\nregion = [0.1, 0.2, 0.9, 0.8]")
    running = service("--config", config, FAKE_CAMERA="piece")
    assert running.await_pieces(1)[0]["code"] == "11111"
    status, _, errors = command("run", "--state", state, "--source", tmp_path)
    assert (status, "already running" in errors) == (2, True)

    assert not (state / "view").exists()
    view = eventually(lambda: live.ask_for_view(state))
    assert load_picture(view.jpeg).shape == (480, 640, 3)
    assert (view.region, view.quality.digit_px) == ((0.1, 0.2, 0.9, 0.8), 24)
    assert view.quality.advice() == {}
    assert live.read_status(state).parts == {"source": None, "journal": None, "stdout": None}
    status, report, _ = command("check", "--state", state)
    assert (status, "24 pixels high" in report) == (0, True)

    assert running.end(signal.SIGINT) == 0
    assert not live.read_status(state).running
    assert not (state / "view").exists()


def test_sighup_takes_a_good_plan_and_keeps_it_against_a_bad_one(service, scans, tmp_path, state):
    plan = tmp_path / "plan.csv"
    plan.write_text("from,to,bin\n1,,old")
    write_picture(scans / "1.png", envelope(1))
    running = service("--source", scans, "--plan", plan)
    running.await_pieces(1)
    noted = [live.read_rules(state)]
    for rows, message in (("1,,new", "reloaded"), ("x,,bad", "old plan and model stay")):
        plan.write_text(f"from,to,bin\n{rows}")
        running.process.send_signal(signal.SIGHUP)
        running.await_message(message)
        noted.append(live.read_rules(state))
    write_picture(scans / "2.png", envelope(1))
    assert [piece["bin"] for piece in running.await_pieces(2)] == ["old", "new"]
    assert noted[0] != noted[1] == noted[2]
    assert noted[2].config.plan == plan


def test_kill_9_loses_no_announced_piece_repeats_no_id_and_sorts_no_file_twice(
    service, scans, state
):
    pictures = [encode_picture(envelope(1, stamped=stamped)) for stamped in (True, False)]
    for number in range(150):
        (scans / f"{number}.jpg").write_bytes(pictures[number % 2])
    chance, announced = random.Random(9), []
    for _ in range(4):
        running = service("--source", scans)
        running.await_pieces(1)
        time.sleep(chance.uniform(0, 0.02))
        running.end(signal.SIGKILL)
        announced += running.pieces
        if len(recorded(state)) == 150:
            break
    running = service("--source", scans)
    eventually(lambda: len(recorded(state)) >= 150)
    running.end(signal.SIGKILL)
    announced += running.pieces

    journal = {piece["id"]: piece for piece in recorded(state)}
    assert [journal[piece["id"]] for piece in announced] == announced
    assert len({piece["id"] for piece in announced}) == len(announced)
    assert sorted(piece["source"] for piece in journal.values()) == sorted(
        map(str, scans.iterdir())
    )


def test_with_a_full_disk_sorting_goes_on_loudly_and_the_journal_catches_up(service, scans, state):
    write_picture(scans / "1.png", envelope(1))
    running = service("--source", scans)
    running.await_pieces(1)
    _, most = resource.prlimit(running.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(running.process.pid, resource.RLIMIT_FSIZE, (1000, most))
    write_picture(scans / "2.png", envelope(2, stamped=False))
    write_picture(scans / "3.png", envelope(3))
    announced = running.await_pieces(3)
    running.await_message("WARNING: piece 3 is not in the journal")
    assert len(recorded(state)) == 1
    assert list((state / "pictures").iterdir()) == []
    resource.prlimit(running.process.pid, resource.RLIMIT_FSIZE, (most, most))
    assert running.end(signal.SIGTERM) == 0
    assert recorded(state) == announced
