"""Plain mail under one hardship each: marks on the code, odd paper, and what it lies on."""

from functools import cache
from itertools import product

import cv2
import numpy as np
import pytest

import zipsort
from mail_kit import blank, envelope, on_tray, with_boxes, write

reader = cache(zipsort.Reader)
PEN, PENCIL = (110, 50, 40), (150, 150, 150)


def lone_code(code):
    """An envelope whose code stands on a line of its own, around (490, 475)."""
    return write(envelope("Portland Oregon"), [code], 490, 475, 40, anchor="mm")


def underlined(image):
    for level in (490, 497):
        cv2.line(image, (430, level), (552, level + 2), PEN, 3, cv2.LINE_AA)
    return image


def ringed(image):
    return cv2.ellipse(image, (490, 475), (78, 30), 2, 0, 350, PEN, 2, cv2.LINE_AA)


def framed(image):
    return cv2.rectangle(image, (425, 453), (555, 497), (30, 30, 30), 2)


def highlighted(image):
    stripe = cv2.line(blank(colour=(255, 255, 255)), (432, 475), (548, 475), (250, 220, 90), 36)
    return cv2.multiply(image, stripe, scale=1 / 255)


def on_squared_paper(image, pitch=30):
    squares = blank(colour=(255, 255, 255))
    squares[::pitch] = squares[:, ::pitch] = 180, 150, 130
    return cv2.multiply(image, squares, scale=1 / 255)


def on_carpet(image, side):
    random = np.random.default_rng(0)
    tufts = sum(
        cv2.resize(random.normal(0, 35, (side // pitch,) * 2), (side, side)) for pitch in (7, 25)
    )
    carpet = np.dstack([np.clip(130 + tufts, 0, 255).astype(np.uint8)] * 3)
    carpet[300 : 300 + image.shape[0], 200 : 200 + image.shape[1]] = image
    return carpet


@pytest.mark.parametrize("mark", [underlined, ringed, framed, highlighted, on_squared_paper])
@pytest.mark.parametrize("code", ["97205", "93119", "74871"])
def test_a_marked_code(mark, code):
    assert reader().read(mark(lone_code(code))).code == code


@pytest.mark.parametrize("pitch", range(20, 40, 2))
def test_a_line_of_the_paper_does_not_strike_a_code_out_but_a_pen_does(pitch):
    image = on_squared_paper(lone_code("97205"), pitch)
    assert reader().read(image).confidence > 0.97
    assert reader().read(cv2.line(image, (425, 472), (555, 478), PEN, 4)).status == "rejected"


@pytest.mark.parametrize("code", ["97205", "44884", "56681"])
def test_heavy_digits_that_touch_do_not_strike_themselves_out_but_a_pen_does(code):
    image = cv2.erode(lone_code(code), cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (7, 5)))
    assert reader().read(image).code == code
    assert reader().read(cv2.line(image, (420, 472), (560, 478), PEN, 4)).status == "rejected"


@pytest.mark.parametrize("code", ["97205", "14119", "74871"])
def test_a_first_digit_that_towers_over_the_others(code):
    image = write(envelope(), ["Portland OR"], 430, 450, anchor="ls")
    image = write(image, [code[0]], 690, 450, 56, anchor="rs")
    assert reader().read(write(image, [code[1:]], 692, 450, anchor="ls")).code == code


@pytest.mark.parametrize("degrees", [0, 110])
def test_light_writing_on_dark_paper(degrees):
    piece = envelope("Reno NV 89501", paper=(60, 30, 25), ink=(225, 225, 225))
    assert reader().read(on_tray(piece, degrees)).code == "89501"


def test_light_writing_beside_a_dark_postmark_that_outweighs_it():
    piece = envelope("Reno NV 89501", paper=(140, 140, 140), ink=(235, 235, 235))
    piece[30:200, 990:1080][np.indices((170, 90)).sum(axis=0) % 30 < 5] = 0
    assert reader().read(piece).code == "89501"


@pytest.mark.parametrize("ink", [(60, 60, 225), (110, 70, 215), (40, 35, 180)])
def test_red_writing_on_brown_paper(ink):
    piece = envelope("Portland OR 97205", paper=(95, 145, 185), ink=ink)
    assert reader().read(on_tray(piece, 8)).code == "97205"


@pytest.mark.parametrize(("gain", "veil"), [(0.07, 0), (0.07, 200)])
def test_a_dim_or_hazy_picture(gain, veil):
    image = cv2.convertScaleAbs(on_tray(envelope("Reno NV 89501"), 20), alpha=gain, beta=veil)
    assert reader().read(image).code == "89501"


def test_a_code_alone_in_white_on_black():
    assert reader().read(255 - write(blank(190, 70), ["48352"], 24, 8, 46)).code == "48352"


@pytest.mark.parametrize("code", ["48352", "10869", "90210"])
def test_a_boxed_code_alone_in_white_on_black(code):
    image = with_boxes(blank(280, 80), code, 20, 12, (30, 30, 30))
    assert reader().read(255 - image).code == code


def test_dark_paper_on_a_white_table():
    table = blank(1400, 900, (250, 250, 250))
    table[100:720, 150:1250] = envelope("Reno NV 89501", paper=(150, 70, 40), ink=(25, 15, 12))
    assert reader().read(table).code == "89501"


def test_a_deep_shadow_over_the_destination_alone():
    light = np.interp(np.arange(1100), [380, 410], [1, 0.22])[:, None]
    assert reader().read((envelope("Reno NV 89501") * light).astype(np.uint8)).code == "89501"


@pytest.mark.parametrize("side", [1600, 3000])
def test_on_a_carpet(side):
    assert reader().read(on_carpet(envelope("Reno NV 89501", ink=PENCIL), side)).code == "89501"
    assert reader().read(on_carpet(envelope("Reno Nevada", ink=PENCIL), side)).status == "rejected"


def test_the_outline_of_a_piece_does_not_take_in_the_carpet():
    reading = reader().read(on_carpet(envelope("Reno NV 89501"), 3000))
    assert np.abs(np.subtract(reading.piece[2], (1300, 920))).max() < 40


def test_a_far_piece_is_read_and_placed_in_the_whole_picture():
    piece = cv2.resize(
        envelope("Reno NV 89501"), None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA
    )
    tray = blank(7000, 5000, (45, 45, 45))
    tray[2500:2810, 3000:3550] = piece
    near, far = reader().read(piece), reader().read(tray)
    assert far.code == "89501"
    assert np.abs(np.subtract(far.box, near.box) - (3000, 2500)).max() < 4
    assert np.abs(np.subtract(far.piece[0], (3000, 2500))).max() < 30


def test_a_far_dark_piece_with_light_writing():
    table = blank(5500, 4000, (210, 210, 210))
    piece = cv2.resize(255 - envelope("Reno NV 89501"), (550, 310), interpolation=cv2.INTER_AREA)
    table[1000:1310, 1200:1750] = piece
    assert reader().read(table).code == "89501"


def test_a_code_that_fills_a_large_picture():
    bold = cv2.erode(write(blank(150, 56), ["50245"], 8, 0, 46), np.ones((2, 2)))
    close_up = cv2.resize(bold, None, fx=10, fy=10, interpolation=cv2.INTER_CUBIC)
    assert reader().read(close_up).code == "50245"


def test_on_a_perforated_belt():
    belt = blank(1800, 1300, (150, 150, 150))
    for x, y in product(range(0, 1800, 26), range(0, 1300, 26)):
        cv2.circle(belt, (x, y), 7, (20, 20, 20), cv2.FILLED)
    piece = on_tray(envelope("Reno NV 89501", ink=(90, 90, 90)), 35, 1300)
    is_paper = piece[..., 0] > 60
    belt[:, 250:1550][is_paper] = piece[is_paper]
    assert reader().read(belt).code == "89501"


@pytest.mark.parametrize(("width", "reach"), [(22, 180), (22, 400), (40, 180), (40, 300)])
def test_huge_marks_beside_an_address_do_not_swallow_it(width, reach):
    image = blank(1900, 1100)
    for x in range(150, 1800, 533):
        cv2.ellipse(image, (x, 550), (90, reach), 0, -90, 200, PEN, width)
    lines = ["Public Library", "410 Garden Street", "Reno NV 89501"]
    assert reader().read(write(image, lines, 820, 490, 30)).code == "89501"


@pytest.mark.parametrize("pitch", [11, 17])
def test_under_a_flickering_lamp(pitch):
    light = 0.78 + 0.22 * np.sin(np.arange(620) / pitch * 2)[:, None, None]
    image = (envelope("Reno NV 89501", ink=PENCIL) * light).astype(np.uint8)
    assert reader().read(image).code == "89501"


@pytest.mark.parametrize("depth", [-260, 260])
def test_on_a_bulging_parcel(depth):
    y, x = np.indices((620, 1100), np.float32)
    bulge = depth * (((x - 600) / 500) ** 2 - 0.1)
    image = cv2.remap(envelope("Reno NV 89501"), x, y + bulge, cv2.INTER_LINEAR, borderMode=1)
    assert reader().read(image).code == "89501"


@pytest.mark.parametrize("code", ["89501", "93268", "74871"])
def test_on_a_belt_a_short_smear_is_read_and_a_long_one_never_misread(code):
    image, digit_px = envelope(f"Reno NV {code}"), 26
    assert reader().read(cv2.blur(image, (digit_px // 4, 1))).code == code
    for smear in range(digit_px // 3, digit_px, 2):
        assert reader().read(cv2.blur(image, (smear, 1))).code in (code, None)


def test_the_halos_of_a_sharpening_camera_are_no_rough_ground():
    image = envelope("Reno NV 89501", "Tel 7755550143", paper=(150, 150, 150))
    sharpened = cv2.addWeighted(image, 3.5, cv2.GaussianBlur(image, (0, 0), 2), -2.5, 0)
    assert reader().read(sharpened).code == "89501"
