"""The desk beside a real ``zipsort run``, told nothing but the state folder."""

import json
import os
import select
import subprocess

from desk.desk_kit import ZIPSORT, envelope
from zipsort.pictures import write_picture

PATIENCE_S = 60


def next_line(stream):
    assert select.select([stream], [], [], PATIENCE_S)[0]
    return stream.readline()


def test_a_keyed_reject_reaches_the_printer_in_the_stations_bin(state, client_with, tmp_path):
    (state / "rules.json").unlink()
    client = client_with()
    write_picture(tmp_path / "inbox" / "scan.png", envelope()[:100])
    (tmp_path / "plan.csv").write_text("from,to,bin\n46,,Bhopal\n")
    (tmp_path / "zipsort.toml").write_text('[printer]\ndevice = "printer"\nformat = "line"\n')
    os.mkfifo(tmp_path / "printer")
    options = "--source inbox --state state --country IN --plan plan.csv --config zipsort.toml"
    command = [*ZIPSORT, "run", "--json", *options.split()]
    with (
        (tmp_path / "printer").open("r+b", buffering=0) as paper,
        subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as station,
    ):
        try:
            id = json.loads(next_line(station.stdout))["id"]
            assert b"rejected" in next_line(paper)
            assert client.get("/api/review").json["piece"]["id"] == id
            assert client.get(f"/api/pieces/{id}/piece.jpg").mimetype == "image/jpeg"
            entry = {"action": "keyed", "code": "462 003", "revision": 0}
            assert client.post(f"/api/pieces/{id}/decisions", json=entry).status_code == 200
            assert next_line(paper).split()[1:] == [b"keyed", b"462003", b"Bhopal"]
        finally:
            station.terminate()
