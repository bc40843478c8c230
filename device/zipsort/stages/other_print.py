"""Tells whether the text beyond a code's block may be another address, or is mere print."""

import math
from statistics import fmean

from zipsort.stages.evidence import Evidence
from zipsort.stages.scouting import ScoutedLine
from zipsort.stages.survey import Survey

LONGEST_LINE_IN_HEIGHTS = 60
WINDOWS_OF_A_NUMBER = 2


def other_print_evidence(survey: Survey, code: complex, others: list[ScoutedLine]) -> Evidence:
    """An address has short lines and some numbers. A sticker is paler than what it is stuck on."""
    if not others:
        return {"paler_paper": 0.5, "other_lengths": 0, "other_numbers": 0, "other_lines": 0}
    # Long lines count for more.
    lengths = [each.line.band.heights for each in others]
    paper = fmean([survey.ground.grey_at(each.line.band.centre) for each in others], lengths)
    have_numbers = [sum(each.digits) > WINDOWS_OF_A_NUMBER for each in others]
    return {
        "paler_paper": 0.5 + math.log2((survey.ground.grey_at(code) + 1) / (paper + 1)),
        "other_lengths": fmean(lengths, lengths) / LONGEST_LINE_IN_HEIGHTS,
        "other_numbers": fmean(have_numbers, lengths),
        "other_lines": math.sqrt(len(others) / 30),
    }
