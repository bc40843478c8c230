"""The samples through the real loop and the real reader."""

import csv
import json
from pathlib import Path

import cv2
import pytest

from zipsort.cli import main
from zipsort.cli.demo import SAMPLES
from zipsort.pictures import load_picture
from zipsort.station.cameras.staged import StagedCamera

LABELS = list(csv.DictReader((SAMPLES / "labels.csv").read_text().splitlines()))


@pytest.fixture
def pieces(capsys):
    def run(*words):
        assert main([*map(str, words), "--json"]) == 0
        return [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    return run


def test_the_demo_answers_once_and_rightly_for_each_sample(pieces, tmp_path):
    results = pieces("demo", "--state", tmp_path)
    assert [piece["source"] for piece in results] == [row["file"] for row in LABELS]
    read = {(piece["source"], piece["code"]) for piece in results if piece["code"]}
    assert read == {(row["file"], row["code"]) for row in LABELS if row["code"]}
    assert len(pieces("log", "--state", tmp_path)) == len(LABELS)


def test_a_compressed_video_of_the_same_envelope_twice_gives_its_code_twice(pieces, tmp_path):
    confidences = {
        Path(each["source"]).name: each["confidence"] for each in pieces("read", SAMPLES)
    }
    row = max(LABELS, key=lambda row: confidences[row["file"]])
    picture = load_picture(SAMPLES / row["file"])
    camera = StagedCamera([("", picture)] * 2, picture.shape[1::-1])
    views = [frame.preview for frame in iter(camera.capture, None)]
    path = tmp_path / "mail.avi"
    video = cv2.VideoWriter(str(path), cv2.VideoWriter.fourcc(*"MJPG"), 15, views[0].shape[1::-1])
    for view in views:
        video.write(view)
    video.release()
    found = pieces("run", "--source", path, "--state", tmp_path / "state")
    assert [piece["code"] for piece in found] == [row["code"]] * 2
