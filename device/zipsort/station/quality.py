"""How good a camera's picture is for reading: focus, exposure and the size of the digits."""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from zipsort.arrays import Image
from zipsort.reading import Reading
from zipsort.vision.sizes import halved

MEASURED_WIDTH_PX = 1280
EDGE_SHARE = 0.002
MIN_EDGE_CONTRAST = 30
SHARP_FOCUS = 0.5
PAPER_SHARE = 0.05
MIN_BRIGHTNESS = 90
GLARE_LEVEL, MAX_GLARE = 252, 0.25
MIN_DIGIT_PX = 16


@dataclass(frozen=True)
class Quality:
    """Readings for aiming a camera.

    Attributes:
        focus: From 0 to 1, sharp from ``SHARP_FOCUS`` up; None if the picture has no edges.
        brightness: The grey level of the paper, 0 to 255.
        glare: The share of the picture that is pure white.
        digit_px: The height of the code in pixels; None if no code was found.
    """

    focus: float | None
    brightness: int
    glare: float
    digit_px: int | None

    def advice(self) -> dict[str, str]:
        """Cause and cure for each of ``focus``, ``exposure`` and ``digits`` that is poor."""
        advice = {}
        if self.focus is None:
            advice["focus"] = "nothing to focus on; lay an addressed envelope under the camera"
        elif self.focus < SHARP_FOCUS:
            advice["focus"] = "blurred; turn the lens, or change focus in [camera]"
        if self.brightness < MIN_BRIGHTNESS:
            advice["exposure"] = "too dark; add light, or raise exposure_ms or gain in [camera]"
        elif self.glare > MAX_GLARE:
            advice["exposure"] = "too bright; tilt the lamp, or lower exposure_ms in [camera]"
        if self.digit_px is None:
            advice["digits"] = "no code in view; lay an addressed envelope inside the region"
        elif self.digit_px < MIN_DIGIT_PX:
            advice["digits"] = "too small; move the camera closer, or raise size in [camera]"
        return advice


def measure(image: Image, reading: Reading | None) -> Quality:
    picture = grey(image)
    box = reading.box if reading else None
    return Quality(
        focus=focus(picture),
        brightness=top_level(picture, PAPER_SHARE),
        glare=round(float(np.mean(picture >= GLARE_LEVEL)), 3),
        digit_px=round(math.dist(box[0], box[3])) if box else None,
    )


def focus(image: Image) -> float | None:
    """The part of the strongest edges' contrast that lies within three pixels."""
    picture = grey(image)
    while picture.shape[1] > MEASURED_WIDTH_PX and picture.shape[0] > 1:
        picture = halved(picture)
    near, far = (
        top_level(cv2.morphologyEx(picture, cv2.MORPH_GRADIENT, square(side)), EDGE_SHARE)
        for side in (3, 11)
    )
    return round(near / far, 2) if far >= MIN_EDGE_CONTRAST else None


def top_level(picture: Image, share: float) -> int:
    """The grey level that the brightest share of the pixels reach."""
    counts = cv2.calcHist([picture], [0], None, [256], [0, 256]).ravel()
    return 255 - int(np.searchsorted(np.cumsum(counts[::-1]), share * picture.size))


def grey(image: Image) -> Image:
    return cv2.cvtColor(image, cv2.COLOR_BGR2GRAY) if image.ndim == 3 else image


def square(side: int) -> Image:
    return np.ones((side, side), np.uint8)
