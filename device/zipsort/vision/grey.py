"""Turns colour into the grey in which ink shows best."""

import cv2

from zipsort.arrays import Image

# Orange boxes and brown paper have less blue than green, and red ink has not. So with blue
# subtracted they fade, while red ink stays dark. Green has the rest of the whole.
RED_SHARE, BLUE_SHARE = 0.5, -0.2


def as_grey(image: Image) -> Image:
    if image.ndim == 2:
        return image
    blue, green, red = cv2.split(image)
    rest = 1 - BLUE_SHARE
    warm = cv2.addWeighted(red, RED_SHARE / rest, green, 1 - RED_SHARE / rest, 0, dst=red)
    return cv2.addWeighted(warm, rest, blue, BLUE_SHARE, 0, dst=warm)
