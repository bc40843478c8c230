"""Finds the dark banners on which labels print headings in white."""

import math
from typing import NamedTuple

import cv2
import numpy as np

from zipsort.vision.sheet import Band, Sheet, darkness, paper_behind

MAX_BANNERS = 6
MIN_DARKNESS = 115  # of 255
# Lengths are in heights of the text around.
SMEAR, LOWEST, HIGHEST, SHORTEST = 0.7, 0.8, 3.0, 3.0
MIN_SHARE_OF_ITS_RECTANGLE, MAX_TILT_RADIANS = 0.75, 0.2
PRINT_OF_BANNER, PADDING_IN_HEIGHTS = 0.6, 0.8
_ROWS = 8


class Banner(NamedTuple):
    """The room for print on it, and the part that is used. A heading may be centred."""

    whole: Band
    print: Band


def find_banners(sheet: Sheet, angle: float, height: float) -> list[Banner]:
    """Those that suit text of the direction and height."""
    step, smear = sheet.scale.step, max(int(SMEAR * height / sheet.scale.step), 1) | 1
    paper = paper_behind(sheet.overview, int(HIGHEST * height / step))
    ink = cv2.blur(darkness(sheet.overview, paper), (smear, smear))
    solid = (ink > MIN_DARKNESS).view(np.uint8)
    banners = []
    least_area = MIN_SHARE_OF_ITS_RECTANGLE * LOWEST * SHORTEST * (height / step) ** 2
    outlines, _ = cv2.findContours(solid, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    for outline in (each for each in outlines if cv2.contourArea(each) > least_area):
        centre, sides, degrees = cv2.minAreaRect(outline)
        across, along = sorted(step * side for side in sides)
        tilt = math.remainder(math.radians(degrees + 90 * (sides[1] > sides[0])) - angle, math.pi)
        fits = LOWEST * height < across < HIGHEST * height and along > SHORTEST * height
        is_full = cv2.contourArea(outline) > MIN_SHARE_OF_ITS_RECTANGLE * sides[0] * sides[1]
        if fits and is_full and abs(tilt) < MAX_TILT_RADIANS:
            x, y = sheet.scale.in_picture(np.array(centre)).tolist()
            band = Band(x, y, angle + tilt, along, PRINT_OF_BANNER * across)
            banners.append(band.widened(-PADDING_IN_HEIGHTS, -PADDING_IN_HEIGHTS))
    highest = sorted(banners, key=lambda band: -band.height)[:MAX_BANNERS]
    return [Banner(band, _print_on(sheet, band)) for band in highest]


def _print_on(sheet: Sheet, banner: Band) -> Band:
    """From just before its first light column to just after its last."""
    shape = _ROWS, math.ceil(_ROWS * banner.heights)
    lightest = sheet.cut(banner.to_picture(_ROWS, *shape), *shape).max(axis=0)
    light = np.flatnonzero(lightest >= lightest.min() / 2 + lightest.max() / 2).tolist()
    spare = light[0] / _ROWS, (len(lightest) - 1 - light[-1]) / _ROWS
    return banner.widened(*(min(PADDING_IN_HEIGHTS - each, 0) for each in spare))
