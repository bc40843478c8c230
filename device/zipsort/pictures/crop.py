"""Cutting a turned box out of a picture, for a person to look at."""

import cv2
import numpy as np

from zipsort.arrays import Image
from zipsort.reading import Box


def crop_upright(image: Image, box: Box, fit: tuple[int, int], margin: float = 0.0) -> Image:
    """The box's content, upright and scaled to fit a width and a height.

    Args:
        margin: What to add on every side, as a share of the box's height.
    """
    corners = np.array(box, np.float32)
    sides = np.linalg.norm(corners - np.roll(corners, -1, axis=0), axis=1).clip(1)
    width, height = float(sides[0] + sides[2]) / 2, float(sides[1] + sides[3]) / 2
    pad = margin * height
    full_size = np.array([width + 2 * pad, height + 2 * pad])
    scale = float(min(fit / full_size))
    # Warping has no area filter, so it never shrinks; resizing does that afterwards.
    zoom = max(scale, 1.0)
    target = (np.array([(0, 0), (width, 0), (width, height), (0, height)]) + pad) * zoom
    upright = cv2.warpPerspective(
        image,
        cv2.getPerspectiveTransform(corners, target.astype(np.float32)),
        np.rint(full_size * zoom).astype(int).clip(1).tolist(),
        flags=cv2.INTER_CUBIC,
        borderMode=cv2.BORDER_REPLICATE,
    )
    size = np.rint(full_size * scale).astype(int).clip(1).tolist()
    return cv2.resize(upright, size, interpolation=cv2.INTER_AREA)
