import random
import sqlite3
import stat
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import numpy as np
import pytest

from station.stage import envelope, outcome, reading
from zipsort.config import JournalConfig
from zipsort.errors import ConfigError
from zipsort.reading import Candidate, Digit
from zipsort.station.journal import ConflictError, Journal
from zipsort.station.records import Action

NOON = datetime(2026, 3, 10, 12, tzinfo=UTC)
NOISE = np.random.default_rng(0).integers(0, 256, (300, 400), np.uint8)


def reject(**fields):
    return outcome(None, **{"image": envelope(1)} | fields)


def kept(state):
    return sorted(int(path.stem) for path in (state / "pictures").glob("*"))


def ids(state):
    with Journal(state) as journal:
        return [piece.id for piece in journal.pieces(page=2)]


def test_a_reject_comes_back_with_all_that_the_desk_needs(recorders, state):
    box = ((1, 2), (30, 2), (30, 12), (1, 12))
    guesses = (Candidate("02134", 0.5, box, (Digit("0", 0.75, box),)),)
    doubt = replace(reading(None), candidates=guesses, box=box, piece=box, angle=90.5)
    recorded = recorders(now=lambda: NOON).record(reject(reading=doubt, page=2))
    with Journal(state) as journal:
        assert journal.oldest_open() == recorded
    assert recorded.picture.read_bytes().startswith(b"\xff\xd8")


def test_every_file_is_private(recorders, state):
    recorders().record(reject())
    modes = {path.name: stat.S_IMODE(path.stat().st_mode) for path in [state, *state.rglob("*")]}
    assert {"journal.sqlite-wal", "1.jpg"} <= modes.keys()
    assert set(modes.values()) == {0o600, 0o700}


@pytest.mark.parametrize(
    ("pictures", "expected"), [("rejects", [2]), ("all", [1, 2]), ("none", [])]
)
def test_pictures_of_sorted_mail_are_kept_only_when_asked_for(recorders, state, pictures, expected):
    recorder = recorders(JournalConfig(pictures=pictures))
    recorder.record(outcome(image=envelope(1)))
    recorder.record(reject())
    assert kept(state) == expected


def test_the_oldest_pictures_go_when_they_take_too_much_room(recorders, state):
    recorder = recorders(JournalConfig(picture_mb=0.3))
    for _ in range(5):
        recorder.record(reject(image=NOISE))
    assert kept(state) == [4, 5]
    with Journal(state) as journal:
        assert (journal.oldest_open().id, journal.count_open()) == (4, 2)


def test_old_pictures_go_even_while_no_mail_comes(recorders, state, clock):
    times = [NOON]
    recorder = recorders(JournalConfig(picture_days=2), now=lambda: times[-1])
    for days in (0, 1):
        times.append(NOON + timedelta(days))
        recorder.record(reject())
    times.append(NOON + timedelta(2.5))
    clock.sleep(60)
    recorder.tend()
    assert kept(state) == [2]


def test_a_clock_set_back_changes_no_order_and_loses_no_picture(recorders, state):
    for years in (0, 30, 1):
        recorders(now=lambda years=years: NOON - timedelta(365 * years)).record(reject())
    assert ids(state) == kept(state) == [1, 2, 3]
    with Journal(state) as journal:
        assert (journal.latest()[0].id, journal.oldest_open().id) == (3, 1)
        assert journal.summary(since=NOON.date()).pieces == 1


def test_sums_go_by_bin_and_reason(recorders, state):
    recorder = recorders(now=lambda: NOON)
    for each in (outcome("11111"), outcome("19999"), reject(), reject(failed=True)):
        recorder.record(each)
    with Journal(state) as journal:
        assert journal.summary(until=date(2026, 3, 9)).read_rate is None
        assert journal.summary().to_dict() == {
            "pieces": 4,
            "sorted": 2,
            "rejected": 1,
            "error": 1,
            "read_rate": 0.5,
            "bins": {"1": 2, "reject": 2},
            "reasons": {"no_code": 1},
        }


def test_a_decision_stands_beside_the_machines_answer_and_undo_steps_back(recorders, state):
    machine = recorders().record(reject()).reading
    with Journal(state) as journal:
        piece = journal.decide(1, Action.NO_CODE, revision=0)
        piece = journal.decide(1, Action.KEYED, revision=piece.revision, code="02134", bin="0")
        assert (piece.reading, piece.decision.code) == (machine, "02134")
        assert (journal.oldest_open(), list(journal.decided())) == (None, [piece])
        piece = journal.decide(1, Action.UNDO, revision=piece.revision)
        assert piece.decision.action == Action.NO_CODE
        piece = journal.decide(1, Action.UNDO, revision=piece.revision)
        assert journal.oldest_open() == piece
        with pytest.raises(ConflictError, match="no decision to undo"):
            journal.decide(1, Action.UNDO, revision=piece.revision)
        assert len(journal.decisions()) == 4


def test_of_many_operators_at_one_piece_exactly_one_wins(recorders, state):
    recorders().record(reject())

    def key(code):
        with Journal(state, wait_s=60) as journal:
            try:
                return journal.decide(1, Action.KEYED, revision=0, code=code).decision.code
            except ConflictError:
                return None

    with ThreadPoolExecutor(6) as pool:
        winners = list(filter(None, pool.map(key, "123456")))
    with Journal(state) as journal:
        assert winners == [journal.piece(1).decision.code]


def test_pieces_wait_in_memory_while_another_process_holds_the_journal(
    recorders, state, health, clock
):
    recorder = recorders()
    with closing(sqlite3.connect(state / "journal.sqlite")) as other:
        other.execute("BEGIN IMMEDIATE")
        assert [recorder.record(outcome()).id for _ in range(3)] == [1, 2, 3]
        assert "locked" in health.parts["journal"]
        assert len(recorder.pieces_after(1, 9)) == 2
    clock.sleep(60)
    recorder.tend()
    assert (ids(state), health.parts["journal"]) == ([1, 2, 3], None)


DAMAGE = {
    "text": lambda content: b"no database at all" * 99,
    "cut off": lambda content: content[:-5000],
    "last page": lambda content: content[:-4096] + b"\xaa" * 4096,
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_journal_is_set_aside_and_no_id_comes_twice(recorders, state, health, damage):
    first = recorders()
    for _ in range(40):
        first.record(outcome(scan="page"))
    recorders.stop()
    path = state / "journal.sqlite"
    path.write_bytes(broken := DAMAGE[damage](path.read_bytes()))
    recorder = recorders()
    piece = recorder.record(outcome())
    assert piece.id > 40
    assert ids(state) == [piece.id]
    assert (state / "journal.damaged-1.sqlite").read_bytes() == broken
    assert "journal.damaged-1.sqlite" in health.parts["journal"]
    assert recorder.knows_scan("page") == (damage != "text")


def test_whatever_bytes_are_damaged_sorting_goes_on(recorders, state):
    recorder = recorders()
    for _ in range(30):
        recorder.record(outcome(scan="page"))
    recorder.cursor("mqtt.piece")
    recorders.stop()
    whole, given = (state / "journal.sqlite").read_bytes(), [30]
    for seed in range(40):
        chance = random.Random(seed)
        at = chance.randrange(64, len(whole) - 200)
        (state / "journal.sqlite").write_bytes(
            whole[:at] + chance.randbytes(200) + whole[at + 200 :]
        )
        recorder = recorders()
        recorder.pieces_after(0, 99)
        given.append(recorder.record(outcome()).id)
        assert recorder.pieces_after(given[-1] - 1, 1)[0].id == given[-1]
        recorders.stop()
    assert given == sorted(set(given))


def test_damage_while_running_is_survived_and_new_decisions_are_still_forwarded(recorders, state):
    recorder = recorders()
    recorder.decisions_for("printer", 0)
    with Journal(state) as journal:
        journal.decide(recorder.record(reject()).id, Action.NO_CODE, revision=0)
    recorder.advance("printer", recorder.decisions_for("printer", 9)[0].id)
    with closing(sqlite3.connect(state / "journal.sqlite")) as other:
        other.execute("DROP TABLE pieces")
    piece = recorder.record(reject())
    with Journal(state) as journal:
        journal.decide(piece.id, Action.NO_CODE, revision=0)
    assert [each.piece for each in recorder.decisions_for("printer", 9)] == [piece.id]


def test_a_newer_journal_is_refused_and_left_alone(recorders, state):
    state.mkdir()
    with closing(sqlite3.connect(state / "journal.sqlite")) as newer:
        newer.execute("PRAGMA user_version = 2")
    with pytest.raises(ConfigError, match=r"format 2.*upgrade"):
        recorders()
    assert not list(state.glob("*damaged*"))
