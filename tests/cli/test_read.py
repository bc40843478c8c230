import json
import os
import subprocess
import sys

import cv2
import numpy as np
import pytest
from PIL import Image

from zipsort import Reader
from zipsort.cli import COMMANDS, main
from zipsort.pictures import load_picture, write_picture

ZIPSORT = [sys.executable, "-c", "import sys, zipsort.cli; sys.exit(zipsort.cli.main())"]
BLANK = np.full((200, 300), 240, np.uint8)


@pytest.fixture
def read(capsys):
    def run(*arguments):
        status = main(["read", "--json", *map(str, arguments)])
        return status, [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    return run


@pytest.fixture
def blank(tmp_path):
    write_picture(tmp_path / "blank.png", BLANK)
    return tmp_path / "blank.png"


@pytest.fixture
def letter(shared):
    return shared / "mail" / "letter-fr-2.jpg"


def test_a_real_letter_gets_its_bin_as_text_and_json(letter, read, capsys):
    assert main(["read", str(letter), "--country", "fr"]) == 0
    assert capsys.readouterr().out.startswith(f"{letter}: 77403  bin 7  confidence ")
    _, (piece,) = read(letter, "--country", "FR", "--backend", "numpy")
    assert (piece["status"], piece["code"], piece["bin"]) == ("sorted", "77403", "7")


def test_a_letter_saved_in_other_ways_reads_the_same(letter, tmp_path, read):
    original = Image.open(letter)
    sideways = Image.Exif()
    sideways[274] = 6
    original.convert("CMYK").save(tmp_path / "cmyk.JPG", quality=95)
    original.rotate(90, expand=True).save(tmp_path / "phone", "JPEG", exif=sideways, quality=95)
    original.convert("RGBA").save(tmp_path / "alpha.png")
    write_picture(tmp_path / "deep.tif", load_picture(letter).astype(np.uint16) * 16)
    status, pieces = read(tmp_path, "--country", "FR")
    assert (status, [piece["code"] for piece in pieces]) == (0, ["77403"] * 4)


def test_flags_override_the_configuration(letter, tmp_path, read):
    (tmp_path / "a.csv").write_text("from,to,bin\n77,,Melun")
    (tmp_path / "b.csv").write_text("from,to,bin\n75,,Paris")
    config = tmp_path / "zipsort.toml"
    config.write_text('[reader]\ncountry = "FR"\nplan = "a.csv"\n', encoding="utf-16")
    assert read(letter, "--config", config)[1][0]["bin"] == "Melun"
    _, (piece,) = read(letter, "--config", config, "--plan", tmp_path / "b.csv")
    assert (piece["bin"], piece["reason"]) == ("reject", "not_in_plan")


def test_bad_files_get_their_own_lines_and_the_batch_goes_on(tmp_path, blank, read):
    (tmp_path / "a-empty.jpg").touch()
    (tmp_path / "notes.txt").write_text("not mail")
    cv2.imwritemulti(str(tmp_path / "pages.tif"), [BLANK, BLANK])
    status, pieces = read(tmp_path / "missing.jpg", tmp_path)
    assert status == 1
    assert [(p["source"].rpartition("/")[2], p["page"], p["status"]) for p in pieces] == [
        ("missing.jpg", None, "error"),
        ("a-empty.jpg", None, "error"),
        ("blank.png", None, "rejected"),
        ("pages.tif", 1, "rejected"),
        ("pages.tif", 2, "rejected"),
    ]
    assert pieces[1]["reason"].startswith("the file is empty")
    assert len({tuple(piece) for piece in pieces}) == 1


def test_annotations_of_like_names_are_all_kept(tmp_path, blank, read):
    write_picture(tmp_path / "blank.jpg", BLANK)
    assert read(tmp_path, "--annotate", tmp_path / "out")[0] == 0
    names = {path.name for path in (tmp_path / "out").iterdir()}
    assert names == {"blank.annotated.jpg", "blank-2.annotated.jpg"}


@pytest.mark.parametrize("option", ["--country", "--plan", "--directory", "--model", "--config"])
def test_a_wrong_option_is_named_in_one_line(blank, capsys, option):
    assert main(["read", str(blank), option, "nowhere"]) == 2
    output = capsys.readouterr()
    assert (output.out, output.err.count("\n")) == ("", 1)
    assert "nowhere" in output.err


@pytest.mark.parametrize("value", ["95", "nan", "-1", "high"])
def test_a_confidence_must_be_a_probability(blank, value):
    with pytest.raises(SystemExit, match="2"):
        main(["read", str(blank), "--min-confidence", value])


def test_odd_names_and_damaged_files_print_one_clean_line_each(tmp_path, blank):
    blank.rename(tmp_path / os.fsdecode(b"caf\xe9\n\xc5\x81.png"))
    (tmp_path / "torn.bmp").write_bytes(cv2.imencode(".bmp", BLANK)[1].tobytes()[:5000])
    ascii_only = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*ZIPSORT, "read", tmp_path], capture_output=True, env=ascii_only)
    assert (done.returncode, done.stdout.count(b"\n"), done.stderr) == (1, 2, b"")


def test_a_closed_pipe_ends_quietly(blank):
    reading_end, writing_end = os.pipe()
    os.close(reading_end)
    done = subprocess.run([*ZIPSORT, "read", blank], stdout=writing_end, stderr=subprocess.PIPE)
    os.close(writing_end)
    assert (done.returncode, done.stderr) == (141, b"")


def test_ctrl_c_ends_quietly(blank, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Reader, "read", interrupt)
    assert main(["read", str(blank)]) == 130


def test_every_command_is_listed_and_has_help(capsys):
    assert set(COMMANDS) == {"read", "run", "demo", "log", "check", "desk", "text"}
    for command in COMMANDS:
        with pytest.raises(SystemExit, match="0"):
            main([command, "--help"])
        assert f"zipsort {command}" in capsys.readouterr().out
