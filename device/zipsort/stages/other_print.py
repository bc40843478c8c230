"""Tells whether the text beyond a code's block may be another address, or is mere print."""

import math

import numpy as np

from zipsort.stages.evidence import Evidence
from zipsort.stages.survey import ScoutedLine, Survey

LONGEST_LINE_IN_HEIGHTS = 60
WINDOWS_OF_A_NUMBER = 2


def other_print_evidence(survey: Survey, code: complex, others: list[ScoutedLine]) -> Evidence:
    """An address has short lines and some numbers. A sticker is paler than what it is stuck on."""
    if not others:
        return {"paler_paper": 0.5, "other_lengths": 0, "other_numbers": 0, "other_lines": 0}
    bands = [each.line.band for each in others]
    own, *papers = survey.paper_at([code, *(band.centre for band in bands)])
    lengths = np.array([band.heights for band in bands])
    weights = lengths / lengths.sum()
    return {
        "paler_paper": 0.5 + math.log2((own + 1) / (weights @ papers + 1)),
        "other_lengths": weights @ lengths / LONGEST_LINE_IN_HEIGHTS,
        "other_numbers": weights @ [each.digit_windows > WINDOWS_OF_A_NUMBER for each in others],
        "other_lines": math.sqrt(len(others) / 30),
    }
