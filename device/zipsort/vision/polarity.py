"""Guesses whether a picture's marks are lighter than their ground."""

import cv2
import numpy as np

from zipsort.arrays import Image

SAMPLES = 20_000
GROUND_OF_SIDE, MIN_GROUND_PX = 1 / 24, 41


def lightness_of_marks(grey: Image) -> float:
    """From -1 for dark marks to 1 for light ones. Edges count for neither.

    Marks cover less than their ground does, and so stray further from the mean nearby.
    """
    step = int((grey.size / SAMPLES) ** 0.5) + 1
    sample = grey[::step, ::step].astype(np.float32)
    ground = int(max(GROUND_OF_SIDE * max(grey.shape), MIN_GROUND_PX) / step) | 1
    strays = (sample - cv2.blur(sample, (ground, ground))).ravel()
    squares = strays * strays
    return float(squares @ strays / (squares @ np.abs(strays) + 1))
