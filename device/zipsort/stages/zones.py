"""Picks the stretches of digits that deserve a close look, likeliest first."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from zipsort.arrays import Pair
from zipsort.postal.country import Area, Country
from zipsort.stages.scouting import WINDOW_IN_HEIGHTS, ScoutedLine
from zipsort.stages.survey import Survey
from zipsort.vision.lines import Line
from zipsort.vision.piece import place_within
from zipsort.vision.sheet import Band

DIGIT_PITCH_IN_HEIGHTS, MIN_PITCH_IN_HEIGHTS = 0.8, 0.35
MIN_DIGIT_PROBABILITY = 0.2
MAX_GAP_IN_WINDOWS = 3
MARGIN_IN_HEIGHTS = 1.5  # The scout may take the first or last digit for a letter.
MIN_SHARE_OF_A_CODE = 0.18
POWER_OF_TOO_FEW, POWER_OF_TOO_MANY = 3, 2  # Rounded from a fit to generated mail.
CLEAR_LEAD = 1.2  # in square roots of the number of windows
FEW_WINDOWS = 25
MAX_ZONES = 16
# With more, a ranker that knows no headings meets a label's sender twice, and falls for it.
MAX_ZONES_WITHOUT_HEADINGS = 7
MIN_PROMISE_OF_BEST = 0.02
MAX_WHOLE_LINES_IN_HEIGHTS = 90
MAX_BEYOND_IN_HEIGHTS = 5.5


@dataclass(frozen=True, eq=False)
class Run:
    """Digits along a line.

    Attributes:
        likeness: To a code, from 0 to 1, by the scout's view alone.
        span: Where they begin and end, from the line's middle; None for the whole line.
    """

    scouted: ScoutedLine
    likeness: float
    span: tuple[float, float] | None = None

    @cached_property
    def centre(self) -> complex:
        line = self.scouted.line.band
        return line.centre + cmath.rect(sum(self.span or ()) / 2, line.angle)

    @cached_property
    def band(self) -> Band:
        line = self.scouted.line
        if not self.span:
            return line.band
        (start, end), reach = self.span, MARGIN_IN_HEIGHTS * line.band.height
        half = line.band.length / 2
        return line.part(max(start - reach, -half), min(end + reach, half))


@dataclass(frozen=True, eq=False)
class Zone:
    """A run with the ways up to try (True: reversed), and the other runs on the piece.

    Its ``promise`` means something only beside that of the piece's other zones.
    """

    run: Run
    ways: list[bool]
    rivals: list[Run]
    promise: float = 0

    @property
    def scouted(self) -> ScoutedLine:
        return self.run.scouted

    @property
    def band(self) -> Band:
        return self.run.band


def find_zones(survey: Survey, country: Country, most: int = MAX_ZONES) -> Iterator[Zone]:
    runs = [
        run for scouted in survey.lines for run in _digit_runs(scouted, country, len(survey.lines))
    ]
    promises = [_promise(run, survey, country) for run in runs]
    for index in sorted(range(len(runs)), key=lambda at: -promises[at])[:most]:
        if promises[index] < MIN_PROMISE_OF_BEST * max(promises):
            return
        yield _zone(runs, index, survey, promises[index])


def whole_lines(survey: Survey, country: Country) -> list[Zone]:
    """Lines as zones, whether or not digits were seen in them, the likeliest first."""
    runs = sorted(_whole(survey.lines, country), key=lambda run: -_promise(run, survey, country))
    lengths = np.cumsum([run.band.heights for run in runs])
    return [
        _zone(runs, at, survey) for at in range(lengths.searchsorted(MAX_WHOLE_LINES_IN_HEIGHTS))
    ]


def lines_beyond(zone: Zone, reverse: bool, survey: Survey, country: Country) -> list[Zone]:
    """The next lines of a zone's block, whole, towards the end where the country's code stands."""
    own = zone.scouted.line
    to_page = cmath.rect(1 if reverse == (country.line == "first") else -1, -own.band.angle)

    def follows(line: Line) -> bool:
        apart = (line.band.centre - own.band.centre) * to_page
        overlaps = abs(apart.real) < (line.band.length + own.band.length) / 2
        is_next = 0.5 < apart.imag / own.band.height < MAX_BEYOND_IN_HEIGHTS
        return line.axis == own.axis and overlaps and is_next

    runs = _whole([each for each in survey.text if follows(each.line)], country)
    return [Zone(run, [reverse], [zone.run, *zone.rivals]) for run in runs]


def distance_to(area: Area | None, place: Pair) -> float:
    """How far outside the area a place on the piece lies; negative inside it."""
    if area is None:
        return 1.0
    x, y = place
    return max(area[0] - x, area[1] - y, x - area[2], y - area[3])


def _zone(runs: list[Run], index: int, survey: Survey, promise: float = 0) -> Zone:
    run, rivals = runs[index], runs[:index] + runs[index + 1 :]
    return Zone(run, _ways(run.scouted, survey), rivals, promise)


def _windows_of(country: Country) -> float:
    return country.digits * DIGIT_PITCH_IN_HEIGHTS / WINDOW_IN_HEIGHTS


def _whole(lines: list[ScoutedLine], country: Country) -> list[Run]:
    """Those that are long enough to hold a code."""
    code_windows = _windows_of(country)
    return [
        Run(scouted, min(sum(scouted.digits) / code_windows, 1) + 0.01)
        for scouted in lines
        if scouted.line.band.heights > MIN_PITCH_IN_HEIGHTS * country.digits
    ]


def _digit_runs(scouted: ScoutedLine, country: Country, lines: int) -> list[Run]:
    band, digits, code_windows = scouted.line.band, scouted.digits, _windows_of(country)
    if lines == 1 and len(digits) < 4 * code_windows:
        return [Run(scouted, sum(digits) / len(digits) + 0.01, (-band.length / 2, band.length / 2))]
    found = [at for at, probability in enumerate(digits) if probability > MIN_DIGIT_PROBABILITY]
    if not found:
        return []
    gaps = [at for at in range(1, len(found)) if found[at] - found[at - 1] > MAX_GAP_IN_WINDOWS + 1]
    is_short = len(digits) < 2 * code_windows + 3
    runs = []
    for run in (found[a:b] for a, b in pairwise([0, *([] if is_short else gaps), len(found)])):
        codes = sum(digits[at] for at in run) / code_windows
        if MIN_SHARE_OF_A_CODE < codes < 2.5 * _longest(country):
            # Where too few digits were seen, the rest may stand on either side.
            reach = max(code_windows - (run[-1] - run[0]), 0.3) * WINDOW_IN_HEIGHTS * band.height
            start = max(scouted.place_of(run[0]) - reach, -band.length / 2)
            end = min(scouted.place_of(run[-1]) + reach, band.length / 2)
            if end > start:
                runs.append(Run(scouted, _likeness(scouted, run, country), (start, end)))
    return runs


def _longest(country: Country) -> float:
    """In codes of usual pitch: one that is widely spaced, with its extension."""
    return 1.6 + country.extension / country.digits


def _likeness(scouted: ScoutedLine, run: list[int], country: Country) -> float:
    """By how many digits its windows hold, or for a scout that does not count, by their number."""
    digits = [scouted.digits[at] for at in run]
    if scouted.counts is None:
        codes = sum(digits) / _windows_of(country)
        return min(codes / 0.85, 1, _longest(country) / codes) ** 2 * sum(digits) / len(digits)
    count = max(sum(scouted.digits[at] * scouted.counts[at] for at in run), 1)
    too_few, too_many = count / country.digits, (country.digits + country.extension) / count
    return float(max(digits) * min(too_few**POWER_OF_TOO_FEW, 1, too_many**POWER_OF_TOO_MANY))


def _promise(run: Run, survey: Survey, country: Country) -> float:
    """Only an order of looking: what is the destination is for the ranker to say."""
    line, ways = run.scouted.line, _ways(run.scouted, survey)
    place, _ = place_within(survey.piece, run.centre, line.band.angle + math.pi * ways[0])
    astray = min(distance_to(country.destination, place), distance_to(country.boxes, place))
    lateness = place[1] if country.line == "last" else 1 - place[1]
    by_axis = [sum(ways) for ways in survey.votes]
    share_of_axis = (by_axis[line.axis] + 1) / (sum(by_axis) + 1)
    # The weights are rounded from a fit to generated mail.
    position = math.exp(1.5 * min(max(lateness, 0), 1) - 4.5 * min(max(astray, 0), 0.25))
    return float(run.likeness * position * share_of_axis * line.band.height)


def _ways(scouted: ScoutedLine, survey: Survey) -> list[bool]:
    forwards, backwards = survey.votes[scouted.line.axis]
    likelier, total = backwards > forwards, forwards + backwards
    # With little text to go by, the way the picture was taken deserves a try as well.
    as_taken = math.cos(scouted.line.band.angle) < 0
    is_open = abs(forwards - backwards) < CLEAR_LEAD * math.sqrt(total + 1)
    return (
        [likelier, not likelier]
        if is_open or (total < FEW_WINDOWS and likelier != as_taken)
        else [likelier]
    )
