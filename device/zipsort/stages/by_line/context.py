"""Reads the words around a find: the rest of its line, its neighbours, and any "To" or "From"."""

import cmath
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from zipsort.stages.by_line import titles
from zipsort.stages.by_line.finds import Find
from zipsort.stages.by_line.looks import Eye
from zipsort.stages.by_line.transcripts import Transcript, transcribe
from zipsort.stages.by_line.wording import Wording, sureness
from zipsort.stages.evidence import Evidence
from zipsort.stages.setting import MAX_LEADING_IN_HEIGHTS
from zipsort.stages.survey import Survey
from zipsort.vision.sheet import Band

# Lengths are in heights of the text.
LINE_BEFORE, LINE_AFTER, MARGIN = 10, 16, 0.8
MAX_ABOVE, MAX_OUTDENT, MAX_INDENT, SAME_LEVEL = 16, 12, 5, 0.7
OPENING_LENGTH = 7
MAX_OPENINGS = 8
MIN_SURENESS_OF_A_HEADING = 0.3

_LINE_START = slice(2)  # A scrap of a frame may pass for a first letter.
_HEADINGS = {"destination": titles.OF_DESTINATIONS, "sender": titles.OF_SENDERS}
_OPENERS = {
    "title": titles.OF_OTHER_NUMBERS,
    "street": titles.OF_STREETS,
    "country": titles.OF_COUNTRIES,
}
IS_READ = "context_read"
UNREAD: Evidence = dict.fromkeys(
    (
        *(IS_READ, "line_code_title", "line_other_title"),
        *(f"{of}_{side}" for of in ("street", "words", "numerals") for side in ("before", "after")),
        *(f"{of}_{side}" for of in (*_OPENERS, "words", "numerals") for side in ("above", "below")),
        *(f"{kind}_heading{of}" for kind in _HEADINGS for of in ("", "_near", "_aside", "_taken")),
    ),
    0.0,
)


class _Opening(NamedTuple):
    """The first words of a line.

    Attributes:
        offset: From the start of the find's line, in the find's heights: along + i × down.
    """

    offset: complex
    wording: Wording


def read_context(find: Find, finds: Sequence[Find], survey: Survey, eye: Eye) -> Evidence:
    """The evidence named in UNREAD. ``finds`` are all those on the piece."""
    place = find.place
    lines = [each.line for each in survey.lines if each.line.axis == place.zone.scouted.line.axis]
    own, *bands = (
        line.band.reversed() if place.reverse else line.band
        for line in (place.zone.scouted.line, *lines)
    )

    def offset(point: complex) -> complex:
        return (point - _start(own)) / cmath.rect(place.height, own.angle)

    offsets = {band: offset(_start(band)) for band in bands}
    near = [band for band in bands if _is_near(offsets[band])]
    near = sorted(near, key=lambda band: abs(offsets[band].imag))[:MAX_OPENINGS]
    line, *others = transcribe(
        eye.sheet, [_line_around(find, own), *map(_opening, near)], eye.transcriber
    )
    openings = [
        _Opening(offsets[band], Wording(transcript))
        for band, transcript in zip(near, others, strict=True)
    ]
    rivals = [(offset(each.stretch.ends[0]).imag, each.plausibility) for each in finds]
    return {
        **UNREAD,
        IS_READ: 1,
        **_line(find, line),
        **_neighbours(openings),
        **_headings(openings, rivals),
    }


def _start(band: Band) -> complex:
    return complex(band.x, band.y) - cmath.rect(band.length / 2, band.angle)


def _is_near(offset: complex) -> bool:
    is_aligned = -MAX_OUTDENT < offset.real < MAX_INDENT
    return is_aligned and -MAX_ABOVE < offset.imag < MAX_LEADING_IN_HEIGHTS


def _opening(band: Band) -> Band:
    return band.widened(MARGIN, min(OPENING_LENGTH - band.length / band.height, MARGIN))


def _line_around(find: Find, line: Band) -> Band:
    code = replace(find.stretch.transcript.band_of(find.stretch.marks), angle=line.angle)
    before, after = code.room_in(line)
    return code.widened(min(before + MARGIN, LINE_BEFORE), min(after + MARGIN, LINE_AFTER))


def _line(find: Find, line: Transcript) -> Evidence:
    wording = Wording(line)
    ends = [line.clip.from_picture(each).real for each in find.stretch.ends]
    first, last = line.x[wording.marks].searchsorted(ends).tolist()
    evidence = {
        "line_code_title": sureness(wording.ending(titles.OF_CODES, first)),
        "line_other_title": sureness(wording.ending(titles.OF_OTHER_NUMBERS, first)),
    }
    for side, places in (("before", slice(first)), ("after", slice(last, None))):
        evidence[f"street_{side}"] = sureness(wording.within(titles.OF_STREETS, places))
        evidence |= _counts(wording, places, side)
    return evidence


def _neighbours(openings: list[_Opening]) -> Evidence:
    """A code stands beneath a street and above a country. A house number does neither."""
    evidence: Evidence = {}
    for offset, wording in reversed(openings):
        if SAME_LEVEL < abs(offset.imag) < MAX_LEADING_IN_HEIGHTS:
            side = "below" if offset.imag > 0 else "above"
            evidence |= _counts(wording, slice(None), side)
            for name, words in _OPENERS.items():
                evidence[f"{name}_{side}"] = sureness(wording.within(words, slice(None)))
    return evidence


def _counts(wording: Wording, places: slice, side: str) -> Evidence:
    is_digit = wording.is_digit[places]
    return {
        f"words_{side}": (wording.borders[:-1][places] & ~is_digit).sum() / 4,
        f"numerals_{side}": is_digit.sum() / 6,
    }


def _headings(openings: list[_Opening], rivals: list[tuple[float, float]]) -> Evidence:
    """The nearest of each kind, and whether another find, at a level between, has taken it."""
    evidence: Evidence = {}
    for offset, wording in reversed(openings):
        if offset.imag >= SAME_LEVEL:
            continue
        # Only the likelier kind counts, as "Ship to" and "Ship from" begin alike.
        log_odds, kind = max(
            (wording.within(of, _LINE_START), kind) for kind, of in _HEADINGS.items()
        )
        if sureness(log_odds) > MIN_SURENESS_OF_A_HEADING:
            between = [p for level, p in rivals if offset.imag < level + SAME_LEVEL < 0]
            evidence |= {
                f"{kind}_heading": sureness(log_odds),
                f"{kind}_heading_near": 1 + offset.imag / MAX_ABOVE,
                f"{kind}_heading_aside": abs(offset.real) / MAX_OUTDENT,
                f"{kind}_heading_taken": max(between, default=0),
            }
    return evidence
