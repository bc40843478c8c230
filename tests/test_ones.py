"""A 1 that is a bare stroke may be bowed, and stand close to the next."""

import cv2
import numpy as np
import pytest

import zipsort
from mail_kit import blank, write

HEIGHT = 30


def addressed(code, pitch, bow):
    """Its 1s and 0s are drawn by pen. ``pitch`` and ``bow`` are the 1s', in heights."""
    image = write(
        blank(900, 420), ["Public Library", "41 Temple Road", "New Delhi -"], 120, 100, 38
    )
    x, down = 360, np.linspace(0, 1, 9)
    for digit in code:
        if digit == "1":
            path = x + HEIGHT * (bow * (1 - down) ** 2 + pitch / 2), 214 + HEIGHT * down
            cv2.polylines(image, [np.int32(8 * np.transpose(path))], False, 30, 2, cv2.LINE_AA, 3)
        else:
            cv2.ellipse(image, (int(x) + 13, 229), (9, HEIGHT // 2), 8, 0, 360, 30, 2, cv2.LINE_AA)
        x += HEIGHT * pitch if digit == "1" else 26
    return image


@pytest.mark.parametrize("code", ["110100", "110011", "101110"])
@pytest.mark.parametrize(("pitch", "bow"), [(0.33, 0.2), (0.36, 0.25)])
def test_each_stroke_counts(code, pitch, bow):
    assert zipsort.Reader("IN").read(addressed(code, pitch, bow)).code == code
