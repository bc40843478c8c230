"""Reads the first words of lines, each line once. In Farsi, a line starts at the right."""

import cmath
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

from zipsort.stages.appraisal import Place
from zipsort.stages.blocks import MAX_LEADING_IN_HEIGHTS
from zipsort.stages.by_line import titles
from zipsort.stages.by_line.direction import runs_leftwards
from zipsort.stages.by_line.looks import Eye
from zipsort.stages.by_line.wording import NO_MATCH, SURE_MATCH, WARINESS, Wording, sureness
from zipsort.stages.scouting import ScoutedLine
from zipsort.stages.survey import Survey
from zipsort.vision.banners import Banner, find_banners
from zipsort.vision.sheet import Band

OPENING_IN_HEIGHTS, LONG_OPENING_IN_HEIGHTS, MARGIN_IN_HEIGHTS = 7, 14, 0.8
LEFTWARD_OPENING_IN_HEIGHTS = 11  # A Farsi heading is often the second word.
SAME_LEVEL = 0.7  # in heights
MIN_SURENESS_OF_A_HEADING = 0.3
REACH_OF_A_HEADING = 20  # in its own heights, for in those of a large code everything is near
HEADING_IN_WINDOWS, MIN_WINDOWS_OF_LETTERS = 8, 0.35
HEADINGS = {"destination": titles.OF_DESTINATIONS, "sender": titles.OF_SENDERS}
_ENDS_OF_A_SHORT_HEADING = 2, 3


class Heading(NamedTuple):
    kind: str
    sureness: float


class Opening(Wording):
    """The first words of a line."""

    _where_headings_begin = slice(2)  # A scrap of a frame may pass for a first letter.

    @cached_property
    def heading(self) -> Heading | None:
        (rival, _), (log_odds, kind) = self._matches
        # Only the lead counts, as "Ship to" and "Ship from" begin alike.
        certainty = min(sureness(log_odds), sureness(log_odds - rival + NO_MATCH))
        if certainty <= MIN_SURENESS_OF_A_HEADING or self._runs_into_a_number:
            return None
        return None if self._of_neither > log_odds else Heading(kind, certainty)

    def reach_in(self, place: Place) -> float:
        """How far down its heading speaks, in the place's heights."""
        return REACH_OF_A_HEADING * self.height / place.height

    @property
    def is_undecided(self) -> bool:
        """Whether it begins like a heading, but may be another word, as "Consign" does."""
        log_odds, _ = self._matches[-1]
        return log_odds > SURE_MATCH and (not self.heading or self._of_neither == log_odds)

    @property
    def _runs_into_a_number(self) -> bool:
        """Whether its first two or three marks do. Japan's 〒 and a code's first 0 spell "TO"."""
        return any(
            self.is_digit[place - 1 : place + 2] == [False, True, True]
            and not self._is_parted(place)
            for place in _ENDS_OF_A_SHORT_HEADING
        )

    @cached_property
    def _of_neither(self) -> float:
        return self.within(titles.OF_NEITHER, self._where_headings_begin)

    @cached_property
    def _matches(self) -> list[tuple[float, str]]:
        """The log odds of each kind of heading, the likelier last."""
        return sorted(
            (self.within(of, self._where_headings_begin, WARINESS), kind)
            for kind, of in HEADINGS.items()
        )


class LeftwardOpening(Opening):
    """Its heading may follow a word such as "address", and a short Latin one fits in whole."""

    _where_headings_begin = slice(None)


Placed: TypeAlias = list[tuple[complex, Opening]]
"""Openings, each with the offset of its start."""


@dataclass(frozen=True)
class Openings:
    """Those of one survey."""

    survey: Survey
    eye: Eye
    _read: dict[Band, Opening] = field(default_factory=dict)
    _banners: dict[tuple[int, bool], list[Banner]] = field(default_factory=dict)

    @cached_property
    def leftwards(self) -> bool:
        return runs_leftwards(self.survey, self.eye)

    def start_of(self, band: Band) -> complex:
        return band.end if self.leftwards else band.start

    def offsets(self, points: Iterable[complex], place: Place) -> list[complex]:
        """From the start of the place's line, in the place's heights: onwards + i × down."""
        start, unit = self.start_of(line_of(place)), cmath.rect(place.height, place.angle)
        offsets = [(point - start) / unit for point in points]
        return [-each.conjugate() for each in offsets] if self.leftwards else offsets

    def lines(self, place: Place) -> dict[complex, ScoutedLine]:
        """Those that run with the place's, by the ``offsets`` of their starts."""
        lines = [each for each in self.survey.lines if each.line.axis == _axis_of(place)]
        starts = [self.start_of(_band_of(each, place)) for each in lines]
        return dict(zip(self.offsets(starts, place), lines, strict=True))

    def of(self, lines: Iterable[ScoutedLine], place: Place) -> Placed:
        bands = [_band_of(each, place) for each in lines]
        return self._placed(bands, self._of(bands, self.eye), place)

    def around(self, place: Place, is_wanted: Callable[[complex], bool], most: int) -> Placed:
        """Of the lines whose starts are wanted, nearest first.

        But for its neighbours above and below only headings matter, and those begin with letters.
        """

        def may_matter(start: complex) -> bool:
            if SAME_LEVEL < abs(start.imag) < MAX_LEADING_IN_HEIGHTS:
                return True
            line = lines[start]
            letters = line.letters_at_start(HEADING_IN_WINDOWS, place.reverse, self.leftwards)
            return letters > MIN_WINDOWS_OF_LETTERS

        lines = self.lines(place)
        wanted = filter(may_matter, filter(is_wanted, lines))
        nearest = sorted(wanted, key=lambda start: abs(start.imag))[:most]
        return self.of([lines[start] for start in nearest], place)

    def on_banners(self, place: Place) -> Placed:
        """Of the white print that runs with the place's line. Only labels have any."""
        if not self.survey.is_label:
            return []
        sheet, direction = self.survey.sheet, (_axis_of(place), place.reverse)
        if direction not in self._banners:
            self._banners[direction] = find_banners(sheet, place.angle, place.height)
        banners = self._banners[direction]
        if not banners:
            return []
        read = self._of([each.print for each in banners], self._eye_for_white_print)
        return self._placed([each.whole for each in banners], read, place)

    @cached_property
    def _eye_for_white_print(self) -> Eye:
        return replace(self.eye, sheet=self.eye.sheet.negative())

    def _placed(self, bands: list[Band], openings: list[Opening], place: Place) -> Placed:
        return list(zip(self.offsets(map(self.start_of, bands), place), openings, strict=True))

    def _of(self, bands: list[Band], eye: Eye) -> list[Opening]:
        unread = [band for band in bands if band not in self._read]
        heights = LEFTWARD_OPENING_IN_HEIGHTS if self.leftwards else OPENING_IN_HEIGHTS
        self._read_starts(unread, eye, heights)
        longer = [band for band in unread if band.heights > heights - MARGIN_IN_HEIGHTS]
        undecided = [band for band in longer if self._read[band].is_undecided]
        self._read_starts(undecided, eye, LONG_OPENING_IN_HEIGHTS)
        return [self._read[band] for band in bands]

    def _read_starts(self, bands: list[Band], eye: Eye, heights: float) -> None:
        transcripts = eye.words_along([self._opening(band, heights) for band in bands])
        for band, transcript in zip(bands, transcripts, strict=True):
            self._read[band] = (
                LeftwardOpening(transcript)
                if self.leftwards
                else Opening(transcript, is_cut=band.heights > heights)
            )

    def _opening(self, band: Band, heights: float) -> Band:
        margins = MARGIN_IN_HEIGHTS, min(heights - band.heights, MARGIN_IN_HEIGHTS)
        return band.widened(*(margins[::-1] if self.leftwards else margins))


def line_of(place: Place) -> Band:
    return _band_of(place.zone.scouted, place)


def _axis_of(place: Place) -> int:
    return place.zone.scouted.line.axis


def _band_of(scouted: ScoutedLine, place: Place) -> Band:
    """The way up that the place is."""
    return scouted.line.band.reversed() if place.reverse else scouted.line.band
