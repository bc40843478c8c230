"""Looks at zones, and once more, squarely, at each number that may be a code."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from zipsort.model.classifier import Classifier
from zipsort.postal.country import Country
from zipsort.stages.by_line.alphabet import TRAITS
from zipsort.stages.by_line.marks import Mark
from zipsort.stages.by_line.numbers import Numbers, Span
from zipsort.stages.by_line.stretches import Stretch, find_stretches
from zipsort.stages.by_line.titles import Title, title_before
from zipsort.stages.by_line.transcripts import Transcript, transcribe
from zipsort.stages.by_line.wording import Wording
from zipsort.stages.evidence import probability_of
from zipsort.stages.zones import DIGIT_PITCH_IN_HEIGHTS, Zone
from zipsort.vision.sheet import Band, Sheet
from zipsort.vision.tape import DIGIT_PX, ROWS, Clip, cut_clip

MAX_SECOND_LOOKS = 3
# In heights of the text: enough to show a further digit, and the end of the word before.
MARGIN_BEYOND_LINE, MARGIN_BEFORE, MARGIN_BEYOND_PITCH = 1.3, 3.0, 0.8
SPARE_MARGIN = 0.4  # in heights; an earlier clip may lack so much at either end of a band
# How much a number of so many digits more or fewer may be a code that was badly seen.
NEAR_MISSES = {0: 1.0, -1: 0.4, 1: 0.3, -2: 0.1}
MIN_LIKENESS_TO_LOOK_AGAIN, CLEAR_AT_FIRST_LOOK = 0.03, 0.9
MAX_MISFIT_PX = 6
MAYBE_UPSIDE_DOWN, SURELY_UPSIDE_DOWN = 0.3, 0.97
MAYBE_UPSIDE_DOWN_IF_ALONE = 0.04  # No other number would tell, and a second look costs little.
_UPSIDE_DOWN = TRAITS.index("upside_down")


class Aim(NamedTuple):
    """A band in a zone.

    Attributes:
        reverse: Whether it runs against the direction of the zone's line.
        drops_red: Whether orange and red, as of printed boxes, are to be left out.
    """

    zone: Zone
    reverse: bool
    band: Band
    drops_red: bool = False


@dataclass(frozen=True, eq=False)
class Look:
    """What was read there."""

    zone: Zone
    reverse: bool
    transcript: Transcript
    country: Country
    _titles: dict[int, Title] = field(default_factory=dict)

    @cached_property
    def numbers(self) -> Numbers:
        longest, extension = self.country.digits + max(NEAR_MISSES), self.country.extension
        # Anywhere else, a ZIP+4 without its dash looks like an account number.
        extensible = self.wording.behind_states if extension else []
        return Numbers(self.transcript.marks, longest, extension, extensible)

    @cached_property
    def wording(self) -> Wording:
        return Wording(self.transcript)

    @cached_property
    def glyph_count(self) -> float:
        return sum(mark.presence for mark in self.transcript.marks)

    @property
    def shows_writing(self) -> bool:
        return self.glyph_count > 1

    @cached_property
    def log_odds_upside_down(self) -> float:
        total = sum(mark.presence * mark.traits[_UPSIDE_DOWN] for mark in self.transcript.marks)
        return total / (self.glyph_count + 0.1)

    @cached_property
    def upside_down(self) -> float:
        return probability_of(self.log_odds_upside_down)

    @cached_property
    def is_of_use(self) -> bool:
        digits = sum(mark.is_digit for mark in self.transcript.marks)
        has_digits = digits > self.country.digits + min(NEAR_MISSES) - 0.5
        return has_digits and self.upside_down < SURELY_UPSIDE_DOWN

    @cached_property
    def stretches(self) -> list[Stretch]:
        if not self.is_of_use:
            return []
        stretches = find_stretches(self.transcript, self.numbers, self.country.choices)
        # Dropped this early, empty boxes do not end the search for a code elsewhere.
        return [each for each in stretches if self.country.admits(each.code)]

    @cached_property
    def likeliest_number(self) -> tuple[float, slice]:
        """How like a code it is, whatever its digits are, and which of the marks it takes."""
        likeness: dict[Span, float] = defaultdict(float, {(0, 0): 0})
        for excess, share in NEAR_MISSES.items() if self.is_of_use else ():
            for span, probability in self.numbers.of_length(self.country.digits + excess).items():
                likeness[span] += share * probability
        first, last = max(likeness, key=likeness.__getitem__)
        return likeness[first, last] * (1 - self.upside_down), slice(first, last + 1)

    def title_before(self, index: int) -> Title:
        if index not in self._titles:
            self._titles[index] = title_before(self.wording, self.wording.place_of(index))
        return self._titles[index]


@dataclass(frozen=True)
class Eye:
    """Looks for one country's codes in one picture."""

    sheet: Sheet
    country: Country
    transcriber: Classifier
    _read: list[Transcript] = field(default_factory=list, init=False)

    def look_at(self, aims: Sequence[Aim]) -> list[Look]:
        clips = [cut_clip(self.sheet, aim.band, drops_red=aim.drops_red) for aim in aims]
        transcripts = self._transcribed(clips)
        return [
            Look(aim.zone, aim.reverse, transcript, self.country)
            for aim, transcript in zip(aims, transcripts, strict=True)
        ]

    def look_around(self, sides: Sequence[tuple[Zone, bool]]) -> list[Look]:
        """At zones, each from a given side. Later looks are the better aimed."""
        looks = self.look_at([_first_aim(*side) for side in sides])
        turned = [(each.zone, not each.reverse) for each in looks if _may_be_upside_down(each)]
        looks += self.look_at([_first_aim(*side) for side in turned if side not in sides])
        again = sorted(filter(_deserves_another, looks), key=lambda each: -each.likeliest_number[0])
        return looks + self.look_at([_second_aim(each) for each in again[:MAX_SECOND_LOOKS]])

    def words_along(self, bands: Sequence[Band]) -> list[Transcript]:
        """What it has read before is not read again."""
        known = {band: self._recalled(band) for band in bands}
        unread = [band for band, transcript in known.items() if transcript is None]
        clips = [cut_clip(self.sheet, band) for band in unread]
        fresh = dict(zip(unread, self._transcribed(clips), strict=True))
        return [known[band] or fresh[band] for band in bands]

    def _recalled(self, band: Band) -> Transcript | None:
        needed = band.widened(-SPARE_MARGIN, -SPARE_MARGIN)
        excerpts = (each.excerpt(band) for each in self._read if each.clip.can_stand_for(needed))
        return next(excerpts, None)

    def _transcribed(self, clips: Sequence[Clip]) -> list[Transcript]:
        transcripts = transcribe(clips, self.transcriber)
        self._read.extend(transcripts)
        return transcripts


def _first_aim(zone: Zone, reverse: bool) -> Aim:
    line, band = zone.scouted.line.band, zone.band.reversed() if reverse else zone.band
    rest_of_line, _ = band.room_in(line)
    before = min(rest_of_line + MARGIN_BEYOND_LINE, MARGIN_BEFORE)
    return Aim(zone, reverse, band.widened(before, MARGIN_BEYOND_LINE))


def _may_be_upside_down(look: Look) -> bool:
    least = MAYBE_UPSIDE_DOWN if look.zone.rivals else MAYBE_UPSIDE_DOWN_IF_ALONE
    return look.shows_writing and look.upside_down > least


def _deserves_another(look: Look) -> bool:
    """Whether it may show a code, and either leaves a doubt or was badly aimed."""
    (likeness, number), transcript = look.likeliest_number, look.transcript
    if likeness < MIN_LIKENESS_TO_LOOK_AGAIN:
        return False
    marks = transcript.marks[number]
    misfit = max(abs(mark.y - ROWS / 2) + abs(mark.height - DIGIT_PX) for mark in marks)
    room = min(marks[0].x, transcript.clip.ink.shape[1] - marks[-1].x)
    shows_next_digit = room > (_pitch(marks) + 0.5) * marks[0].height
    is_clear = math.prod(map(max, transcript.glyphs[number].tolist())) > CLEAR_AT_FIRST_LOOK
    return not (is_clear and misfit < MAX_MISFIT_PX and shows_next_digit)


def _second_aim(look: Look) -> Aim:
    marks = look.transcript.marks[look.likeliest_number[1]]
    after = _pitch(marks) + MARGIN_BEYOND_PITCH + DIGIT_PITCH_IN_HEIGHTS * look.country.extension
    band = look.transcript.band_of(marks)
    return Aim(look.zone, look.reverse, band.widened(MARGIN_BEFORE, after))


def _pitch(marks: Sequence[Mark]) -> float:
    """In heights. In boxes the next digit stands far off, and the line may end short of it."""
    spacing = (marks[-1].x - marks[0].x) / max(len(marks) - 1, 1)
    return max(spacing / marks[0].height, DIGIT_PITCH_IN_HEIGHTS)
