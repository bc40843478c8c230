import csv
from functools import cache
from pathlib import Path

import cv2
import numpy as np
import pytest

import zipsort
from mail_kit import any_script, blank, dotted, envelope, on_tray, with_boxes, write

reader = cache(zipsort.Reader)
SAMPLES = Path(zipsort.__file__).parent / "samples"


def labelled(folder):
    with (folder / "labels.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def test_the_destination_is_read_and_not_the_sender():
    reading = reader().read(envelope("Portland OR 97205"))
    assert (reading.status, reading.code, reading.bin, reading.reason) == (
        "sorted",
        "97205",
        "9",
        None,
    )
    left, top = np.min(reading.box, axis=0)
    assert 600 < left < 680
    assert 395 < top < 420
    assert [digit.text for digit in reading.candidates[0].digits] == list("97205")


@pytest.mark.parametrize("degrees", [0, 17, 45, 90, 131, 180, 204, 270, 333])
def test_any_angle_and_six_against_nine(degrees):
    reading = reader().read(on_tray(envelope("Chicago IL 60609"), degrees))
    assert reading.code == "60609"
    assert abs((reading.angle - degrees + 180) % 360 - 180) < 4


@pytest.mark.parametrize(
    ("country", "lines", "code"),
    [
        ("US", ["Boston MA 02115-3407"], "02115"),
        ("US", ["PO Box 38214", "Memphis TN 37501"], "37501"),
        ("US", ["Austin TX 73301", "Tel 5125550143"], "73301"),
        ("DE", ["DE-10719 Berlin"], "10719"),
        ("PL", ["40-017 Katowice"], "40017"),
        ("IN", ["Panna 488 001"], "488001"),
        ("SG", ["S(650405)"], "650405"),
        ("BR", ["Recife - PE", "50030-230"], "50030230"),
        ("HU", ["1054 Budapest"], "1054"),
        ("MY", ["50450 Kuala Lumpur"], "50450"),
        ("RU", ["Moskva, 125009"], "125009"),
    ],
)
def test_forms_and_rivals(country, lines, code):
    assert reader(country).read(on_tray(envelope(*lines))).code == code


def test_in_china_the_destination_is_top_left():
    image = with_boxes(blank(), "100084", 50, 40, (60, 60, 220), gap=10)
    image = write(image, ["Haidian District", "Public Library"], 250, 250)
    image = write(image, ["200433"], 860, 540, 34)
    assert reader("CN").read(on_tray(image)).code == "100084"


@pytest.mark.parametrize("pitch", [66, 75, 85])
def test_a_farsi_zero_that_stands_far_beyond_the_other_digits(pitch):
    image = blank()
    for place, digit in enumerate("۹۶۴۳۸۷۱۸۴۰"):
        image = write(image, [digit], 300 + pitch * place, 480, 56, anchor="mm", font=any_script)
    assert reader("IR").read(image).code == "9643871840"


@pytest.mark.parametrize("colour", [(20, 20, 20), (60, 60, 220), (110, 170, 245)])
@pytest.mark.parametrize("gap", [0, 12])
def test_boxes_full_and_empty(colour, gap):
    address = envelope("Jaipur", sender=())
    full = with_boxes(address.copy(), "302017", 620, 500, colour, gap=gap)
    empty = with_boxes(address.copy(), "", 620, 500, colour, count=6, gap=gap)
    assert reader("IN").read(full).code == "302017"
    assert reader("IN").read(empty).status == "rejected"


@pytest.mark.parametrize("degrees", [0, 180])
def test_a_clear_senders_code_does_not_stand_in_for_a_missing_one(degrees):
    reading = reader().read(on_tray(envelope("Portland Oregon"), degrees))
    assert (reading.status, reading.code, reading.bin) == ("rejected", None, "reject")
    assert reading.reason in ("not_destination", "no_code")


@pytest.mark.parametrize("number", ["9720", "972051", "5035550143"])
def test_a_number_of_another_length_is_no_code(number):
    assert reader().read(envelope(f"Portland OR {number}")).status == "rejected"


def test_brown_paper_red_ink_shadow_and_ruled_lines():
    assert reader().read(envelope("Reno NV 89501", paper=(85, 135, 180))).code == "89501"
    assert reader().read(envelope("Reno NV 89501", ink=(50, 40, 190))).code == "89501"
    image = envelope("Reno NV 89501")
    light = np.interp(np.arange(image.shape[1]), [600, 680], [1, 0.5])[:, None]
    assert reader().read((image * light).astype(np.uint8)).code == "89501"
    for y in (335, 385, 436):
        cv2.line(image, (380, y), (1050, y), (90, 90, 90), 2)
    assert reader().read(image).code == "89501"


@pytest.mark.parametrize("line", ["PO Box 38214", "Ref 38214"])
def test_a_number_under_another_title_is_no_code(line):
    assert reader().read(envelope(line, "Memphis Tennessee", sender=())).status == "rejected"


def test_digits_that_run_into_each_other():
    image = blank(200, 70)
    for place, digit in enumerate("80046"):
        image = write(image, [digit], 30 + 24 * place, 4, 50)
    assert cv2.connectedComponents((image[..., 0] < 128).view(np.uint8))[0] == 2
    assert reader().read(image).code == "80046"


def test_print_in_separate_dots():
    solid = write(blank(1100, 500), ["Public Library", "Tampa FL 33602"], 150, 150, 56)
    assert reader().read(dotted(solid, pitch=5, radius=1)).code == "33602"


@pytest.mark.parametrize("zoom", [0.5, 4])
def test_small_and_large_pictures(zoom):
    image = cv2.resize(
        envelope("Tampa FL 33602"), None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA
    )
    assert reader().read(image).code == "33602"


def test_a_code_alone():
    assert reader().read(write(blank(190, 56), ["48.352"], 14, 2, 46)).code == "48352"


@pytest.mark.parametrize("zoom", [3, 7])
def test_a_close_up_in_broad_strokes(zoom):
    bold = cv2.erode(write(blank(190, 80), ["8 4 1 0 7"], 20, 15, 36), np.ones((4, 4)))
    assert reader().read(cv2.resize(bold, None, fx=zoom, fy=zoom)).code == "84107"


def test_a_close_up_of_print_in_separate_dots():
    solid = write(blank(900, 400), ["Public Library", "Tampa FL 33602"], 60, 60, 100)
    best = reader().read(dotted(solid, pitch=9, radius=2)).candidates[0]
    assert (best.code, best.confidence > 0.8) == ("33602", True)


def test_odd_pictures_are_rejected_without_a_fault():
    random = np.random.default_rng(0)
    for _ in range(60):
        height, width = (int(side) for side in np.exp(random.uniform(0, 6.5, 2)))
        grain = random.integers(0, 256, random.integers(1, 60, 2), np.uint8)
        image = cv2.resize(grain, (width, height), interpolation=int(random.integers(2)))
        assert reader().read(image).status == "rejected"
    assert reader().read(blank()).reason == "no_text"


def test_the_samples_sort_alike_on_both_backends():
    pytest.importorskip("onnxruntime")
    for row in labelled(SAMPLES):
        onnx, plain = (reader(backend=b).read(SAMPLES / row["file"]) for b in ("onnx", "numpy"))
        assert onnx.candidates == plain.candidates
        assert (onnx.code or "") == row["code"]


def test_a_directory_never_turns_a_clear_code_into_another(tmp_path):
    (tmp_path / "codes.csv").write_text("code\n97206\n97208\n97203\n")
    listed = zipsort.Reader(directory=tmp_path / "codes.csv")
    reading = listed.read(envelope("Portland OR 97205"))
    assert (reading.status, reading.reason) == ("rejected", "not_in_directory")
    assert reading.candidates[0].code == "97205"
    assert listed.read(envelope("Portland OR 97206")).code == "97206"


def test_a_directory_settles_a_doubtful_digit(tmp_path):
    (tmp_path / "codes.csv").write_text("code\n97285\n")
    listed = zipsort.Reader(directory=tmp_path / "codes.csv")
    # Between two digits the doubt can be too narrow to meet, so several are blended with the 8.
    eight, *rivals = (envelope(f"Portland OR 972{digit}5") for digit in "8396")
    blends = (
        cv2.addWeighted(rival, 1 - share, eight, share, 0)
        for rival in rivals
        for share in np.linspace(0.2, 0.6, 81)
    )
    doubtful = (image for image in blends if 0.3 < reader().read(image).confidence < 0.85)
    assert any(listed.read(image).code == "97285" for image in doubtful)


def test_a_code_outside_the_plan_is_rejected_but_named(tmp_path):
    (tmp_path / "plan.csv").write_text("from,to,bin\n0,4,east\n")
    reading = zipsort.Reader(plan=tmp_path / "plan.csv", reject_bin="R").read(
        envelope("Reno NV 89501")
    )
    assert (reading.status, reading.reason, reading.code, reading.bin) == (
        "rejected",
        "not_in_plan",
        "89501",
        "R",
    )


def test_a_users_own_country_needs_a_file_and_no_code(tmp_path):
    (tmp_path / "se.toml").write_text('form = "### ##"\nplace = "start"\n')
    assert zipsort.Reader(tmp_path / "se.toml").read(envelope("114 55 Stockholm")).code == "11455"


@pytest.mark.parametrize(
    ("name", "country", "code"),
    [("letter-fr-2", "FR", "77403"), ("letter-in-3", "IN", "462003"), ("none-in-2", "IN", None)],
)
def test_real_letters(shared, name, country, code):
    assert reader(country).read(shared / "mail" / f"{name}.jpg").code == code


def test_no_real_picture_goes_to_a_wrong_bin(shared):
    rows = labelled(shared / "mail")
    read = [(row, reader(row["country"]).read(shared / "mail" / row["file"]).code) for row in rows]
    assert [row["file"] for row, code in read if code and code != row["code"]] == []
    kinds = [row["kind"] for row, code in read if code]
    assert kinds.count("letter") >= 14
    assert kinds.count("label") + kinds.count("mockup") >= 8


def test_a_house_number_as_long_as_a_code_loses_to_the_line_beneath():
    lines = ["Public Library", "4235 Garden Street", "9305 Sopron"]
    assert reader("HU").read(write(blank(), lines, 430, 300)).code == "9305"
