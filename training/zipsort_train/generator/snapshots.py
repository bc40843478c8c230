"""Casual pictures: other print lies in view, the camera adds its own, or they are made small."""

import cmath
import math

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort_train.generator.materials import grey, paper_colour
from zipsort_train.generator.numerals import numbered, reference
from zipsort_train.generator.page import Page
from zipsort_train.generator.printed_matter import paragraph
from zipsort_train.generator.scribe import Scribe
from zipsort_train.generator.words import words

SHARE_BESIDE_SHEETS, SHARE_CAPTIONED = 0.5, 0.7
THUMBNAIL_DIGIT_PX = 8, 12
_LIGHTEST_GROUND_OF_WHITE_PRINT = 110  # of 255
_STAMPS = ["20##.0#.1# 1#:2#", "20##/0#/2# 0#:4#", "1#-0#-20##", "AAA_####.jpg", "#", "ID @"]
_CAPTION_PLACES = {
    (0.55, 0.94, 0.99, 0.99): 5,
    (0.01, 0.94, 0.45, 0.99): 3,
    (0.02, 0.0, 0.9, 0.08): 2,
}


def among_other_print(scribe: Scribe, picture: Image, page: Page, to_picture: Array) -> Image:
    """None of that print is among the page's tokens."""
    chance = scribe.chance
    if chance.maybe(SHARE_BESIDE_SHEETS):
        desk, angle = picture.copy(), math.atan2(to_picture[1, 0], to_picture[0, 0])
        for _ in range(chance.randint(1, 2)):
            turn = chance.pick({0: 4, math.pi: 1, math.pi / 2: 1}) + chance.gauss(0, 0.1)
            _lay_sheet(scribe, desk, page.usual_size * chance.scale(0.6, 1.6), angle + turn)
        piece = cv2.warpPerspective(np.ones_like(page.barred), to_picture, picture.shape[1::-1])
        picture = cv2.copyTo(picture, piece, desk)
    for _ in range(chance.randint(1, 2) * chance.maybe(SHARE_CAPTIONED)):
        picture = _captioned(scribe, picture)
    return picture


def shrunk(picture: Image, zoom: float) -> tuple[Image, Array]:
    """And the homography from the picture to that."""
    small = cv2.resize(picture, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
    return small, np.diag([zoom, zoom, 1])


def _lay_sheet(scribe: Scribe, desk: Image, size: float, angle: float) -> None:
    """Somewhere along the picture's edge."""
    chance, (rows, columns) = scribe.chance, desk.shape[:2]
    lines = paragraph(scribe, chance.randint(20, 45))
    lines += [reference(chance, scribe.country)] * chance.maybe(0.3)
    text = scribe.block(lines, None, scribe.pen(by_hand=chance.maybe(0.2)))
    sheet = Page(chance, size * (text.width + 4), size * (text.height + 4), paper_colour(chance))
    text.put(sheet, 2 * size, 2 * size, size)
    along, side = chance.random(), chance.choice([0.06, 0.94])
    x, y = chance.choice([(along, side), (side, along)])
    way = cmath.rect(1, angle)
    corner = complex(x * columns, y * rows) - way * complex(sheet.width, sheet.height) / 2
    move = np.array([[way.real, -way.imag, corner.real], [way.imag, way.real, corner.imag]])
    cv2.warpAffine(sheet.image, move, (columns, rows), desk, borderMode=cv2.BORDER_TRANSPARENT)


def _captioned(scribe: Scribe, picture: Image) -> Image:
    """With a date, a file's name or an app's, level with the picture, and dark or light."""
    chance, (rows, columns) = scribe.chance, picture.shape[:2]
    stamp = numbered(chance, chance.choice(_STAMPS).replace("@", "#" * chance.randint(4, 9)))
    text = chance.pick({stamp: 3, words(chance, 2, 4): 4, f"{words(chance, 1, 2)} {stamp}": 1})
    caption = scribe.block([text], None, scribe.pen(by_hand=False))
    ink = Page(chance, columns, rows, grey(255))
    size = max(rows, columns) * chance.scale(0.012, 0.025)
    caption.put(ink, *caption.fitted(ink, chance.pick(_CAPTION_PLACES), size))
    behind = picture[ink.owners > 0]
    if behind.sum() < _LIGHTEST_GROUND_OF_WHITE_PRINT * behind.size:
        return cv2.max(picture, cv2.bitwise_not(ink.image))
    return cv2.min(picture, ink.image)
