"""Draws plain mail with Pillow's own font, which the generator never uses."""

from pathlib import Path

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

WIDTH, HEIGHT = 1100, 620
SENDER = ("Returns Office", "12 Mill Lane", "Dayton OH 45402")


def blank(width=WIDTH, height=HEIGHT, colour=(238, 238, 238)):
    return np.full((height, width, 3), colour, np.uint8)


def any_script(size):
    """DejaVu, for the letters and digits that Pillow's font lacks."""
    fonts = Path(pytest.importorskip("matplotlib").get_data_path()) / "fonts" / "ttf"
    return ImageFont.truetype(fonts / "DejaVuSans.ttf", size)


def write(
    image, lines, x, y, size=36, colour=(30, 30, 30), anchor="la", font=ImageFont.load_default
):
    canvas = Image.fromarray(image)
    for row, line in enumerate(lines):
        at = x, y + 1.4 * size * row
        ImageDraw.Draw(canvas).text(at, line, colour, font(size), anchor)
    return np.array(canvas)


def envelope(*last_lines, sender=SENDER, paper=(238, 238, 238), ink=(30, 30, 30)):
    image = write(blank(colour=paper), sender, 40, 30, 26, ink)
    lines = ["Public Library", "410 Garden Street", *last_lines]
    return write(image, lines, 430, 300, 36, ink)


def with_boxes(image, code, x, y, colour, count=None, size=56, gap=0, digit_size=44):
    for cell in range(count or len(code)):
        left = x + cell * (size - 8 + gap)
        cv2.rectangle(image, (left, y), (left + size - 8, y + size), colour, 2)
    for cell, digit in enumerate(code):
        middle = x + cell * (size - 8 + gap) + (size - 8) / 2
        image = write(image, [digit], middle, y + size / 2, digit_size, anchor="mm")
    return image


def with_bars(image, x, y, width=560, height=160):
    bars = np.random.default_rng(0).integers(0, 2, width // 4).repeat(4).astype(bool)
    image[y : y + height, x : x + width][:, bars] = 20
    return image


def dotted(solid, pitch, radius):
    """The same print, as dots on a grid."""
    image, cover = blank(*solid.shape[1::-1]), cv2.blur(solid, (2 * radius + 1,) * 2)
    for y, x in pitch * np.argwhere(cover[::pitch, ::pitch, 0] < 170):
        cv2.circle(image, (int(x), int(y)), radius, (30, 30, 30), cv2.FILLED)
    return image


def under_light_print():
    """A small envelope to 89501, on a dark desk that bears more writing than it does."""
    desk = blank(1500, 1100, (60, 60, 60))
    address = ["Public Library", "410 Garden Street", "Reno NV 89501"]
    desk[150:550, 400:1100] = write(blank(700, 400), address, 220, 170, 30)
    return write(desk, ["2018.04.18 05:16", "Shot on a telephone"] * 4, 400, 620, 40, (240,) * 3)


def on_tray(image, degrees=0, side=1400):
    """Turned clockwise on a dark tray."""
    height, width = image.shape[:2]
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), -degrees, 1)
    turn[:, 2] += (side - width) / 2, (side - height) / 2
    return cv2.warpAffine(image, turn, (side, side), borderValue=(45, 45, 45))
