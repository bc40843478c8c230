"""Describes a code's block of lines, and the other text around it."""

import cmath
import math
from collections.abc import Iterable, Sequence

from zipsort.stages.appraisal import Place
from zipsort.stages.evidence import Evidence, ratio
from zipsort.stages.other_print import other_print_evidence
from zipsort.stages.paragraphs import Row, paragraph_evidence
from zipsort.stages.scouting import ScoutedLine
from zipsort.stages.survey import Survey

# Lengths are in heights of the text.
MIN_LEADING, MAX_LEADING_IN_HEIGHTS, MAX_INDENT = 0.6, 3.3, 2.0
MAX_HEIGHT_RATIO = 2.2
WIDEST_SPACE, WELL_ASIDE, LONG_LINE = 8, 4, 25
MIN_NUMERALS_OF_A_STREET, MAX_NUMERALS_OF_A_STREET, NUMERALS_OF_A_PHONE = 0.6, 7, 12


def block_evidence(place: Place, survey: Survey) -> Evidence:
    scouted, way, turn = place.zone.scouted, place.reverse, cmath.rect(1, -place.angle)
    # Text that is plainly upside down belongs to some other sheet.
    others = {
        _row(each, turn): each
        for each in survey.text
        if each.line.axis == scouted.line.axis
        and each is not scouted
        and each.votes[not way] < 3 * each.votes[way] + 3
    }
    own, rows = _row(scouted, turn), sorted(others)
    above, below = _stacked(own, reversed(rows), -1), _stacked(own, rows, 1)
    block = [own, *above, *below]
    rest = [row for row in rows if row not in block]
    left, right = place.sides
    spaces = [(r.y - own.y) / place.height for r in rows if r.right > left and r.left < right]
    size, page = _size(block), [own, *rows]
    page_left, top = min(row.left for row in page), min(page).y
    return {
        **paragraph_evidence(own, rows),
        **other_print_evidence(survey, place.middle, [others[row] for row in rest]),
        **_other_text(block, rest),
        **_stack_evidence([others[row] for row in above], "above"),
        **_stack_evidence([others[row] for row in below], "below"),
        "lines_above": len(above) / 6,
        "lines_below": len(below) / 6,
        "space_above": min([WIDEST_SPACE, *(-s for s in spaces if s < -0.5)]) / WIDEST_SPACE,
        "space_below": min([WIDEST_SPACE, *(s for s in spaces if s > 0.5)]) / WIDEST_SPACE,
        "indent": (left - min(row.left for row in block)) / place.height / 20,
        "block_mass": math.sqrt(sum(row.mass for row in block) / 200),
        "height_in_block": ratio(place.height, size),
        "x_in_text": ((place.middle * turn).real - page_left)
        / (max(row.right for row in page) - page_left),
        "y_in_text": (own.y - top + size) / (max(page).y - top + 2 * size),
    }


def _row(scouted: ScoutedLine, turn: complex) -> Row:
    band = scouted.line.band
    middle, half = band.centre * turn, band.length / 2
    mass = sum(scouted.votes) + 1e-3
    return Row(middle.imag, middle.real - half, middle.real + half, band.height, mass)


def _stacked(first: Row, rows: Iterable[Row], way: int) -> list[Row]:
    """Those that follow it, one after another: downwards if ``way`` is 1, upwards if -1."""
    stack, last, start, end = [], first, first.left, first.right
    for row in rows:
        size = max(row.height, last.height)
        if MIN_LEADING < way * (row.y - last.y) / size < MAX_LEADING_IN_HEIGHTS:
            overlaps = row.left < end + MAX_INDENT * size and row.right > start - MAX_INDENT * size
            if overlaps and size < MAX_HEIGHT_RATIO * min(row.height, last.height):
                stack.append(row)
                last, start, end = row, min(start, row.left), max(end, row.right)
    return stack


def _stack_evidence(lines: Sequence[ScoutedLine], side: str) -> Evidence:
    """Of the block's lines on one side, nearest first. A street is known by its few digits."""
    numerals = [each.numerals for each in lines]
    streets = sum(MIN_NUMERALS_OF_A_STREET < n < MAX_NUMERALS_OF_A_STREET for n in numerals)
    return {
        f"next_numerals_{side}": math.sqrt(numerals[0] / NUMERALS_OF_A_PHONE) if lines else 0,
        f"next_length_{side}": lines[0].line.band.heights / LONG_LINE if lines else 0,
        f"streets_{side}": streets / 3,
        f"writing_{side}": math.sqrt(sum([sum(each.votes) for each in lines]) / 150),
    }


def _size(rows: Sequence[Row]) -> float:
    return sum([row.height * row.mass for row in rows]) / sum([row.mass for row in rows])


def _other_text(block: Sequence[Row], rest: Sequence[Row]) -> Evidence:
    """How much there is of each size, and on each side of the block."""
    size, top, bottom = _size(block), min(block).y, max(block).y
    left = min(row.left for row in block) + WELL_ASIDE * size
    right = max(row.right for row in block) - WELL_ASIDE * size
    sides = {
        "lower": [row for row in rest if row.y > bottom],
        "lower_right": [row for row in rest if row.y > bottom and row.left > left],
        "higher": [row for row in rest if row.y < top],
        "right": [row for row in rest if row.left > left],
        "left": [row for row in rest if row.right < right],
    }
    return {
        "block_size": ratio(size, _size(rest)) if rest else 0.5,
        "larger_text": math.sqrt(sum([r.mass for r in rest if r.height > 1.1 * size]) / 100),
        "smaller_text": math.sqrt(sum([r.mass for r in rest if r.height < 0.85 * size]) / 100),
        **{
            f"text_{side}": math.sqrt(sum([row.mass * row.height for row in rows]) / size / 150)
            for side, rows in sides.items()
        },
    }
