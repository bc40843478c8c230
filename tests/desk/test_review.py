import csv
import io
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from desk.desk_kit import add_piece, decision_on, note_rules
from zipsort import Reading
from zipsort.cli import main
from zipsort.config import ReaderConfig
from zipsort.desk.queue import HOLD_S, ReviewQueue
from zipsort.pictures import load_picture
from zipsort.station.journal import Journal
from zipsort.station.records import Piece, local_now
from zipsort.station.state import JOURNAL, picture_path


def decide(client, id, action="keyed", code="", revision=0):
    body = {"action": action, "code": code, "revision": revision}
    return client.post(f"/api/pieces/{id}/decisions", json=body)


def next_id(client, **query):
    piece = client.get("/api/review", query_string=query).json["piece"]
    return piece and piece["id"]


def test_a_decision_stands_beside_the_machines_answer(state, client):
    id = add_piece(state)
    assert decide(client, id, code="PL 40-017").json["piece"]["decision"]["code"] == "40-017"
    assert decision_on(state, id) == ("keyed", "40017", "Katowice")
    with Journal(state) as journal:
        assert journal.piece(id).reading.bin == "reject"
    assert next_id(client) is None


@pytest.mark.parametrize("code", ["", "4001", "400171", "4O017", None, ["40017"]])
def test_a_code_must_fit_the_countrys_form(state, client, code):
    id = add_piece(state)
    answer = decide(client, id, code=code)
    assert (answer.status_code, decision_on(state, id)) == (422, None)
    assert "##-###" in answer.json["error"]


def test_a_code_outside_plan_or_directory_is_kept_with_a_notice(state, client, tmp_path):
    (tmp_path / "codes.txt").write_text("40-017\n")
    rules = ReaderConfig(country="PL", plan=tmp_path / "plan.csv", directory=tmp_path / "codes.txt")
    note_rules(state, rules)
    assert "no bin" in decide(client, add_piece(state), code="99999").json["notice"]
    assert "directory" in decide(client, add_piece(state), code="40018").json["notice"]
    assert decide(client, add_piece(state), code="40017").json["notice"] is None
    assert [decision_on(state, id)[2] for id in (1, 2)] == ["reject", "Katowice"]


def test_the_plan_changes_when_the_station_reloads_it_and_not_before(state, client, tmp_path):
    def bin_now():
        return decide(client, add_piece(state), code="40017").json["piece"]["decision"]["bin"]

    plan = tmp_path / "plan.csv"
    plan.write_text("from,to,bin\n4,,Silesia\n")
    assert bin_now() == "Katowice"
    note_rules(state, ReaderConfig(country="PL", plan=plan))
    assert bin_now() == "Silesia"
    note_rules(state, ReaderConfig(country="PL", plan=tmp_path / "gone.csv"))
    assert bin_now() == "Silesia"


def test_of_operators_who_decide_at_once_exactly_one_is_saved(state, client_with):
    id, codes = add_piece(state), [f"4000{digit}" for digit in range(6)]
    with ThreadPoolExecutor(len(codes)) as pool:
        statuses = list(pool.map(lambda c: decide(client_with(), id, code=c).status_code, codes))
    assert sorted(statuses) == [200, *[409] * 5]
    assert decision_on(state, id)[1] == codes[statuses.index(200)]


def test_seats_get_different_pieces_while_there_are_enough(state, client):
    add_piece(state), add_piece(state, code="40017"), add_piece(state)
    assert [next_id(client, seat=seat) for seat in "abab"] == [1, 3, 1, 3]
    assert next_id(client, seat="c") == 1


def test_an_abandoned_piece_returns_to_the_queue(state):
    add_piece(state), add_piece(state)
    queue = ReviewQueue(clock=iter([0, HOLD_S + 1]).__next__)
    with Journal(state) as journal:
        assert [queue.next_for(seat, journal).id for seat in "ab"] == [1, 1]


def test_skipping_comes_round_again(state, client):
    add_piece(state), add_piece(state)
    assert [next_id(client, after=after) for after in (0, 1, 2, 10**30)] == [1, 2, 1, 1]


def test_only_a_sorted_piece_can_be_wrong(state, client):
    assert decide(client, add_piece(state), "wrong").status_code == 422
    assert decide(client, add_piece(state, code="40017"), "wrong").status_code == 200


@pytest.mark.parametrize("view", ["piece", "whole"])
@pytest.mark.parametrize("sideways", [False, True])
def test_the_picture_is_upright_until_it_is_rotated(state, client, view, sideways):
    def stamp_corner(turns):
        image = load_picture(client.get(f"/api/pieces/{id}/{view}.jpg?turns={turns}").data)
        rows, columns = (image.reshape(*image.shape[:2], -1).max(axis=2) < 20).nonzero()
        return rows.mean() < image.shape[0] / 2, columns.mean() < image.shape[1] / 2

    id = add_piece(state, sideways=sideways)
    top_right, bottom_right = (True, False), (False, False)
    assert [stamp_corner(0), stamp_corner(1)] == [top_right, bottom_right]


def test_unreadable_files_count_among_the_reasons(state, client):
    reading = Reading(status="rejected", code=None, bin="reject", confidence=0, reason="cut off")
    with Journal(state) as journal:
        journal.write([Piece(id=1, time=local_now(), source="a.jpg", reading=reading, failed=True)])
    assert client.get("/api/live").json["reasons"] == [["Unreadable picture", 1]]


def test_a_damaged_journal_is_explained_and_a_new_one_is_picked_up(state, client):
    (state / JOURNAL).write_bytes(b"rubbish" * 1000)
    answer = client.get("/api/live")
    assert answer.status_code == 503
    assert "damaged" in answer.json["error"]
    (state / JOURNAL).unlink()
    add_piece(state)
    assert client.get("/api/live").json["waiting"] == 1


def test_desk_and_command_export_the_same_standing_decisions(state, client, tmp_path):
    keyed, empty, undone, pruned, _waiting = (add_piece(state) for _ in range(5))
    for id in (keyed, undone, pruned):
        decide(client, id, code="00-017")
    decide(client, empty, "no_code")
    decide(client, undone, "undo", revision=2)
    picture_path(state, pruned).unlink()

    out = tmp_path / "keyed"
    assert main(["desk", "--state", str(state), "--export", str(out)]) == 0
    files = {path.name: path.read_bytes() for path in out.iterdir()}
    assert list(csv.reader(files["labels.csv"].decode().splitlines())) == [
        ["file", "code", "country"],
        ["1.jpg", "00017", "PL"],
        ["2.jpg", "", "PL"],
    ]
    assert files["1.jpg"] == picture_path(state, keyed).read_bytes()
    with zipfile.ZipFile(io.BytesIO(client.get("/export.zip").data)) as archive:
        assert {name: archive.read(name) for name in archive.namelist()} == files
    assert main(["desk", "--state", str(state), "--export", str(out)]) == 2
