"""Drops orange and red print, such as a code's boxes, out of a strip of writing."""

import cv2

from zipsort.arrays import Image
from zipsort.vision.grey import as_grey
from zipsort.vision.sheet import ink_of, middle_of

SHARE_OF_RED_LIGHT = 0.75  # The rest is green.
MIN_SHARE_OF_INK_KEPT = 0.5  # by its squares, so that pale boxes count for little


def ink_without_red(strip: Image, digit_px: int) -> Image:
    """Where the writing is itself red, or the picture is grey, all the ink stays."""
    if strip.ndim == 2:
        return ink_of(strip, digit_px)
    in_green, in_red = (ink_of(channel, digit_px) for channel in cv2.split(strip)[1:])
    whole = cv2.addWeighted(in_red, SHARE_OF_RED_LIGHT, in_green, 1 - SHARE_OF_RED_LIGHT, 0)
    # Black, blue and pencil take as much red light as green, or more.
    rest = cv2.subtract(whole, cv2.subtract(in_green, in_red))
    kept, of_all = (cv2.norm(middle_of(ink, digit_px), cv2.NORM_L2SQR) for ink in (rest, whole))
    return rest if kept > MIN_SHARE_OF_INK_KEPT * of_all else ink_of(as_grey(strip), digit_px)
