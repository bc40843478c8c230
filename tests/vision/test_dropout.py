import cv2
import pytest

from mail_kit import blank
from zipsort.vision.sheet import Band, Sheet
from zipsort.vision.tape import cut_clip

BLACK, PENCIL, BLUE = (30, 30, 30), (120, 120, 120), (170, 70, 45)
ORANGE, RED, WHITE, BROWN = (40, 100, 200), (40, 40, 170), (238, 238, 238), (110, 160, 205)


def stem_and_sides(pen, boxes, paper=WHITE, zoom=1, is_grey=False):
    """The ink on the stem of a T in a box, and on the sides of that box."""
    image = blank(600, 400, paper)
    cv2.rectangle(image, (270, 160), (330, 240), boxes, 3)
    cv2.line(image, (300, 182), (300, 220), pen, 5)
    cv2.line(image, (285, 182), (315, 182), pen, 5)
    image = cv2.resize(image[..., 1] if is_grey else image, None, fx=zoom, fy=zoom)
    band = Band(300 * zoom, 200 * zoom, 0, 120 * zoom, 40 * zoom)
    row = cut_clip(Sheet(image), band, drops_red=True).ink[18]
    return row[25:35].max(), max(row[:20].max(), row[40:].max())


@pytest.mark.parametrize("zoom", [0.5, 1, 5])
@pytest.mark.parametrize("pen", [BLACK, PENCIL, BLUE])
@pytest.mark.parametrize(("boxes", "paper"), [(ORANGE, WHITE), (RED, WHITE), (RED, BROWN)])
def test_red_and_orange_boxes_drop_out_and_the_writing_stays(boxes, paper, pen, zoom):
    stem, sides = stem_and_sides(pen, boxes, paper, zoom)
    assert stem > 200
    assert sides < 30


@pytest.mark.parametrize("boxes", [RED, ORANGE, (200, 200, 200)])
def test_red_writing_stays(boxes):
    assert stem_and_sides(RED, boxes)[0] > 200


def test_a_grey_picture_keeps_all_its_ink():
    assert min(stem_and_sides(BLACK, RED, is_grey=True)) > 150
