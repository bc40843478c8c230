"""Finds the dark banners on which labels print headings in white."""

import math

import cv2
import numpy as np

from zipsort.vision.sheet import Band, Sheet, bare_paper, darkness

MAX_BANNERS = 6
MIN_DARKNESS = 115  # of 255
# Lengths are in heights of the text around.
SMEAR, LOWEST, HIGHEST, SHORTEST = 0.7, 0.8, 3.0, 3.0
MIN_SHARE_OF_ITS_RECTANGLE, MAX_TILT_RADIANS = 0.75, 0.2
PRINT_OF_BANNER, PADDING_IN_HEIGHTS = 0.6, 0.8


def find_banners(sheet: Sheet, angle: float, height: float) -> list[Band]:
    """The print on those that suit text of the direction and height."""
    step, smear = sheet.scale.step, max(int(SMEAR * height / sheet.scale.step), 1) | 1
    ink = cv2.blur(darkness(sheet.overview, bare_paper(sheet.overview)), (smear, smear))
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
    return sorted(banners, key=lambda band: -band.height)[:MAX_BANNERS]
