import os

import cv2
import pytest

from station.stage import StampReader, envelope
from zipsort.pictures import encode_picture, write_picture
from zipsort.station.feeds.folder import FolderFeed
from zipsort.station.judge import Judge


class Watcher:
    def __init__(self, folder, recorders, health, clock):
        self.folder, self._recorders, self._health, self._clock = folder, recorders, health, clock
        folder.mkdir()
        self.restart()

    def restart(self):
        self.recorder = self._recorders()
        feed = FolderFeed(self.folder, self.recorder, self._health, self._clock, self._clock.sleep)
        self._outcomes = feed.outcomes(Judge(StampReader()))

    def watch(self, seconds, most=99):
        """Each new piece's code, or else its status."""
        pieces, until = [], self._clock.now + seconds
        while self._clock.now < until and len(pieces) < most:
            if outcome := next(self._outcomes):
                pieces.append(self.recorder.record(outcome))
        return [piece.reading.code or piece.status for piece in pieces]


@pytest.fixture
def watcher(tmp_path, recorders, health, clock):
    return Watcher(tmp_path / "scans", recorders, health, clock)


def test_each_file_is_sorted_once_across_restarts_and_left_in_place(watcher):
    write_picture(watcher.folder / "a.JPG", envelope(1))
    write_picture(watcher.folder / "b.JPG", envelope(1))
    (watcher.folder / "notes.txt").write_text("no picture")
    assert watcher.watch(20) == ["11111", "11111"]
    watcher.restart()
    write_picture(watcher.folder / "c.png", envelope(2))
    assert watcher.watch(20) == ["22222"]
    assert len(list(watcher.folder.iterdir())) == 4


def test_a_name_used_again_is_a_new_piece_but_a_touched_file_is_not(watcher):
    path = watcher.folder / "scan.png"
    write_picture(path, envelope(1))
    assert watcher.watch(3) == ["11111"]
    os.utime(path, (5, 5))
    assert watcher.watch(3) == []
    write_picture(path, envelope(2))
    assert watcher.watch(3) == ["22222"]


@pytest.mark.parametrize("suffix", [".jpg", ".png", ".tif", ".bmp"])
def test_a_half_written_file_is_waited_for(watcher, suffix):
    content = encode_picture(envelope(3), suffix)
    for part in (0, len(content) // 2, len(content) * 9 // 10):
        (watcher.folder / f"a{suffix}").write_bytes(content[:part])
        assert watcher.watch(8) == []
    (watcher.folder / f"a{suffix}").write_bytes(content)
    assert watcher.watch(20) == ["33333"]


def test_a_file_that_is_renamed_when_complete_is_sorted_once(watcher):
    (watcher.folder / "a.jpg.part").write_bytes(encode_picture(envelope(1)))
    assert watcher.watch(5) == []
    (watcher.folder / "a.jpg.part").rename(watcher.folder / "a.jpg")
    assert watcher.watch(5) == ["11111"]


def test_a_broken_file_gets_one_error_and_holds_up_no_other(watcher):
    (watcher.folder / "a.jpg").write_bytes(b"not a picture")
    write_picture(watcher.folder / "b.jpg", envelope(2))
    assert watcher.watch(30) == ["22222", "error"]
    watcher.restart()
    assert watcher.watch(30) == []


def test_pages_are_sorted_once_though_the_file_grows_or_the_station_restarts(watcher):
    path = str(watcher.folder / "batch.tif")
    cv2.imwritemulti(path, [envelope(1), envelope(1)])
    assert watcher.watch(5, most=1) == ["11111"]
    watcher.restart()
    assert watcher.watch(5) == ["11111"]
    cv2.imwritemulti(path, [envelope(1), envelope(1), envelope(4)])
    assert watcher.watch(5) == ["44444"]


def test_a_name_that_is_no_valid_text_is_recorded(watcher):
    write_picture(watcher.folder / os.fsdecode(b"\xe9.jpg"), envelope(1))
    assert watcher.watch(3) == ["11111"]
    assert watcher.recorder.pieces_after(0, 9)[0].source.endswith("\\xe9.jpg")


def test_a_folder_that_goes_away_is_reported_and_waited_for(watcher, health):
    write_picture(watcher.folder / "a.jpg", envelope(1))
    watcher.watch(3)
    away = watcher.folder.rename(watcher.folder.with_name("away"))
    assert watcher.watch(3) == []
    assert "No such file" in health.parts["source"]
    away.rename(watcher.folder)
    assert watcher.watch(3) == []
    assert health.parts["source"] is None
