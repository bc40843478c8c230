"""Tells what shares a code's paper. Other sheets may lie in view, and a camera adds captions."""

import cmath
import math

import cv2
import numpy as np

from zipsort.arrays import as_pairs
from zipsort.stages.appraisal import Place
from zipsort.stages.evidence import Evidence, ratio
from zipsort.stages.survey import Survey
from zipsort.vision.piece import place_within

BEYOND_ITS_BLOCK_IN_HEIGHTS = 5


def own_paper_evidence(place: Place, outline: list[complex], survey: Survey) -> Evidence:
    """The paper may be just a sticker or a window, and what surrounds it the same piece."""
    (x, y), (width, height) = place_within(outline, place.middle, place.angle)
    polygon = as_pairs(np.array(outline)).astype(np.float32)
    unit = cmath.rect(place.height, place.angle)
    on = lower = off = digits_off = 0.0
    for scouted in survey.text:
        band, windows = scouted.line.band, sum(scouted.votes)
        if cv2.pointPolygonTest(polygon, (band.x, band.y), measureDist=False) < 0:
            off, digits_off = off + windows, digits_off + sum(scouted.digits)
        else:
            is_lower = ((band.centre - place.middle) / unit).imag > BEYOND_ITS_BLOCK_IN_HEIGHTS
            on, lower = on + windows, lower + windows * is_lower
    return {
        "x_on_paper": x,
        "y_on_paper": y,
        "paper_shape": ratio(width, height),
        "paper_height": math.log2(height / place.height + 1e-3) / 7,
        "text_on_paper": math.sqrt(on / 500),
        "text_lower_on_paper": math.sqrt(lower / 150),
        "text_off_paper": math.sqrt(off / 300),
        "digits_off_paper": math.sqrt(digits_off / 50),
    }
