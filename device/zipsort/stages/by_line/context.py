"""Reads the words around a find: the rest of its line, its neighbours, and any "To" or "From"."""

from collections.abc import Sequence

from zipsort.stages.blocks import MAX_LEADING_IN_HEIGHTS
from zipsort.stages.by_line import titles
from zipsort.stages.by_line.finds import Find
from zipsort.stages.by_line.looks import Eye
from zipsort.stages.by_line.openings import HEADINGS, SAME_LEVEL, Openings, Placed, line_of
from zipsort.stages.by_line.wording import WARINESS, Wording, sureness
from zipsort.stages.evidence import Evidence

# Lengths are in heights of the text.
LINE_BEFORE, LINE_AFTER, MARGIN = 10, 16, 0.8
MAX_ABOVE, MAX_OUTDENT, MAX_INDENT = 16, 12, 5
MAX_OPENINGS = 8
MIN_WORDS_OF_A_FARSI_TITLE, MAX_WORDS_OF_A_FARSI_TITLE = 2, 5  # "Postal code of ten digits"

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
        *(f"{kind}_heading{of}" for kind in HEADINGS for of in ("", "_near", "_aside", "_taken")),
    ),
    0.0,
)


def read_context(find: Find, finds: Sequence[Find], openings: Openings) -> Evidence:
    """The evidence named in UNREAD. ``finds`` are all those on the piece."""
    # The line comes first, as it may hold its own opening.
    line = _line_around(find, openings.eye)
    near = openings.around(find.place, _is_near, MAX_OPENINGS)
    banners = [each for each in openings.on_banners(find.place) if _is_near(each[0])]
    headed = [
        (start, opening)
        for start, opening in sorted(near + banners, key=lambda each: abs(each[0].imag))
        if -start.imag < opening.reach_in(find.place)
    ]
    starts = openings.offsets([each.stretch.ends[0] for each in finds], find.place)
    rivals = [(start.imag, each.plausibility) for start, each in zip(starts, finds, strict=True)]
    return {
        **UNREAD,
        IS_READ: 1,
        **_line(find, line, openings.leftwards),
        **_neighbours(near),
        **_headings(headed, rivals),
    }


def is_aligned(start: complex) -> bool:
    """Whether a line that starts so far from another's start may belong to its block."""
    return -MAX_OUTDENT < start.real < MAX_INDENT


def _is_near(start: complex) -> bool:
    return is_aligned(start) and -MAX_ABOVE < start.imag < MAX_LEADING_IN_HEIGHTS


def _line_around(find: Find, eye: Eye) -> Wording:
    line = line_of(find.place)
    code = find.stretch.band._replace(angle=line.angle)
    before, after = code.room_in(line)
    band = code.widened(min(before + MARGIN, LINE_BEFORE), min(after + MARGIN, LINE_AFTER))
    return Wording(*eye.words_along([band]))


def _line(find: Find, wording: Wording, leftwards: bool) -> Evidence:
    first, last = map(wording.place_at, find.stretch.ends)
    title = titles.title_before(wording, first)
    at_the_right = wording.within(titles.OF_CODES, _words_from(last, wording)) if leftwards else 0
    return {
        "line_code_title": max(title.code, sureness(at_the_right)),
        "line_other_title": title.other,
        "street_before": _street(wording, slice(0, first)),
        # In "1051 Budapest, Hold utca 12" the number belongs to the town.
        "street_after": _street(wording, slice(last, wording.end_of_clause(last))),
        **_counts(wording, slice(0, first), "before"),
        **_counts(wording, slice(last, None), "after"),
    }


def _words_from(place: int, wording: Wording) -> slice:
    """As many as a Farsi title may have, but none beyond another number."""
    ahead = [*wording.is_digit[place : place + MAX_WORDS_OF_A_FARSI_TITLE], True]
    return slice(place, place + max(ahead.index(True), MIN_WORDS_OF_A_FARSI_TITLE))


def _street(wording: Wording, places: slice) -> float:
    """A leading "St" is a saint, and begins the name of a town."""
    is_saint = sureness(wording.within(titles.OF_SAINTS, slice(places.start, places.start + 1))) > 0
    rest = slice(places.start + is_saint, places.stop)
    return sureness(wording.within(titles.OF_STREETS, rest, WARINESS))


def _neighbours(openings: Placed) -> Evidence:
    """A code stands beneath a street and above a country. A house number does neither."""
    nearest = {
        "below" if start.imag > 0 else "above": wording
        for start, wording in reversed(openings)
        if SAME_LEVEL < abs(start.imag) < MAX_LEADING_IN_HEIGHTS
    }
    evidence: Evidence = {}
    for side, wording in nearest.items():
        evidence |= _counts(wording, slice(None), side)
        for name, words in _OPENERS.items():
            evidence[f"{name}_{side}"] = sureness(wording.within(words, slice(None)))
    return evidence


def _counts(wording: Wording, places: slice, side: str) -> Evidence:
    starts = zip(wording.borders[:-1][places], wording.is_digit[places], strict=True)
    return {
        f"words_{side}": sum(is_border and not is_digit for is_border, is_digit in starts) / 4,
        f"numerals_{side}": sum(wording.is_digit[places]) / 6,
    }


def _headings(openings: Placed, rivals: list[tuple[float, float]]) -> Evidence:
    """The nearest of each kind, and whether another find, at a level between, has taken it."""
    evidence: Evidence = {}
    for start, opening in reversed(openings):
        if start.imag < SAME_LEVEL and opening.heading:
            kind, certainty = opening.heading
            between = [p for level, p in rivals if start.imag < level + SAME_LEVEL < 0]
            evidence |= {
                f"{kind}_heading": certainty,
                f"{kind}_heading_near": 1 + start.imag / MAX_ABOVE,
                f"{kind}_heading_aside": abs(start.real) / MAX_OUTDENT,
                f"{kind}_heading_taken": max(between, default=0),
            }
    return evidence
