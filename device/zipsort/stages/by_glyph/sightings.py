"""Reads the zones closely, and lists every string of digits that could be a code."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from zipsort.arrays import Array, Glyph
from zipsort.model.reading_model import DigitModel
from zipsort.postal.country import Country
from zipsort.postal.decoding import Lattice, Spelling
from zipsort.stages.appraisal import Place
from zipsort.stages.survey import Survey
from zipsort.stages.zones import MAX_ZONES_WITHOUT_HEADINGS, Run, Zone, find_zones
from zipsort.vision.sheet import Band, Sheet
from zipsort.vision.slices import Slices, slice_ink
from zipsort.vision.strip import DIGIT_PX, MARGIN_IN_HEIGHTS, ROWS, Strip, cut_strip

SURE_OF_A_DIGIT = 0.97
LEAST_LIKE_A_DIGIT = 0.005
MAX_GAP_IN_A_NUMBER_IN_HEIGHTS = 0.25
MAX_SURE_WIDTH_IN_HEIGHTS = 1.12
MARK_HEIGHT_IN_HEIGHTS = 0.45
MAX_GLYPHS = 380
MAX_SIGHTINGS_A_ZONE = 3
MIN_PLAUSIBILITY, MIN_PLAUSIBILITY_OF_BEST = 3e-3, 0.06
_STRIP_COST_IN_GLYPHS = 40


@dataclass(frozen=True)
class Closeup:
    """One zone, one way up, with its proposed glyphs classified."""

    zone: Zone
    reverse: bool
    strip: Strip
    slices: Slices
    lattice: Lattice

    @cached_property
    def gaps(self) -> Array:
        """The clear width at each border between slices, in digit heights."""
        left, right = self.slices.upright.T
        inner = np.minimum.accumulate(left[::-1])[::-1][1:] - np.maximum.accumulate(right)[:-1]
        return np.concatenate([[3], inner / DIGIT_PX, [3]])

    def to_picture(self, left: float, top: float, right: float, bottom: float) -> Array:
        corners = [(left, top, 1), (right, top, 1), (right, bottom, 1), (left, bottom, 1)]
        placed: Array = np.array(corners) @ self.strip.to_picture.T
        return placed


@dataclass(frozen=True, eq=False)
class Sighting:
    """A stretch that spells a code. ``spellings`` are its readings, best first."""

    closeup: Closeup
    start: int
    end: int
    spellings: list[Spelling]
    plausibility: float
    runs: list[Array]

    @property
    def code(self) -> str:
        return self.spellings[0].code

    @cached_property
    def spans(self) -> list[list[int]]:
        """Each digit's first and last border."""
        spans: list[list[int]] = self.closeup.lattice.spans[list(self.spellings[0].glyphs)].tolist()
        return spans

    @cached_property
    def digit_boxes(self) -> Array:
        """Each digit's (left, top, right, bottom) in the strip."""
        left, top, right, bottom = self.closeup.slices.boxes.T.tolist()
        return np.array(
            [
                (min(left[a:b]), min(top[a:b]), max(right[a:b]), max(bottom[a:b]))
                for a, b in self.spans
            ]
        )

    @cached_property
    def place(self) -> Place:
        closeup, boxes = self.closeup, self.digit_boxes
        corners = closeup.to_picture(*boxes[:, :2].min(axis=0), *boxes[:, 2:].max(axis=0))
        height = np.sort(boxes[:, 3] - boxes[:, 1])[len(boxes) // 2]
        step = math.hypot(*closeup.strip.to_picture[0, :2])
        return Place(closeup.zone, closeup.reverse, corners, float(height * step))

    def overrun(self, extension: int) -> float:
        """The probability that it runs straight on into more digits than an extension has."""
        closeup = self.closeup
        if not extension or closeup.gaps[self.end] > MAX_GAP_IN_A_NUMBER_IN_HEIGHTS:
            return 0.0
        tail = closeup.lattice.runs(extension + 1)[-1][self.end].max()
        return float(min(tail, 1) * (1 - closeup.lattice.skips[self.end]))

    def without_rivals(self, dismissed: set[Run]) -> "Sighting":
        zone = self.closeup.zone
        zone = replace(zone, rivals=[run for run in zone.rivals if run not in dismissed])
        return replace(self, closeup=replace(self.closeup, zone=zone))

    def glyphs(self) -> list[Glyph]:
        return [self.closeup.slices.glyph(*span) for span in self.spans]


def sliced_zones(survey: Survey, country: Country) -> Iterator[tuple[Zone, bool, Strip, Slices]]:
    for zone in find_zones(survey, country, MAX_ZONES_WITHOUT_HEADINGS):
        forwards = cut_strip(survey.sheet, zone.band)
        for reverse in zone.ways:
            strip = forwards.reversed() if reverse else forwards
            if (slices := slice_ink(strip.ink)) and len(slices) >= country.digits:
                yield zone, reverse, strip, slices


def look_closely(survey: Survey, country: Country, model: DigitModel) -> Iterator[Closeup]:
    """The likeliest zones first, until the time for glyphs is used up."""
    glyphs = 0
    for zone, reverse, strip, slices in sliced_zones(survey, country):
        lattice, classified = classify(slices, model)
        yield Closeup(zone, reverse, strip, slices, lattice)
        glyphs += classified + _STRIP_COST_IN_GLYPHS
        if glyphs > MAX_GLYPHS:
            return


def look_within(
    sheet: Sheet, zone: Zone, reverse: bool, band: Band, model: DigitModel
) -> Closeup | None:
    """One band of a zone, which already runs the right way. None if it is blank."""
    strip = cut_strip(sheet, band)
    slices = slice_ink(strip.ink)
    return Closeup(zone, reverse, strip, slices, classify(slices, model)[0]) if slices else None


def find_sightings(closeup: Closeup, choices: tuple[str, ...]) -> list[Sighting]:
    """One for each code that it may show."""
    by_code: dict[str, Sighting] = {}
    for sighting in every_sighting(closeup, choices, MIN_PLAUSIBILITY):
        by_code.setdefault(sighting.code, sighting)
    return list(by_code.values())


def every_sighting(closeup: Closeup, choices: tuple[str, ...], least: float) -> list[Sighting]:
    """The best stretches that spell a code and do not run on into further digits."""
    lattice = closeup.lattice
    runs = lattice.runs(len(choices) + 1)
    crowding = np.clip(1.4 - closeup.gaps, 0.3, 0.97)
    # A code seldom ends inside a stroke, unless a dash or a dot clings to it.
    cuts, leftover = closeup.slices.cuts, np.minimum(0.1 + 1.5 * lattice.skips, 1)
    undivided = 1 - 0.6 * np.append(lattice.skips, 0)  # A dash may lead on to an extension.
    opens = np.where(cuts, np.append(1, leftover), 1) * (
        1 - crowding * lattice.digit_between.max(axis=0)
    )
    closes = np.where(cuts, np.append(leftover, 1), 1) * (
        1 - crowding * undivided * lattice.digit_between.max(axis=1)
    )
    borders = opens[:, None] * closes
    weights = np.minimum(runs[len(choices)], 1) * borders
    sightings: list[Sighting] = []
    good = np.flatnonzero(weights > max(least, MIN_PLAUSIBILITY_OF_BEST * weights.max()))
    for flat in good[np.argsort(-weights.flat[good], kind="stable")][
        :MAX_SIGHTINGS_A_ZONE
    ].tolist():
        start, end = divmod(flat, len(weights))
        spellings = lattice.spell(start, end, choices)
        if spellings and spellings[0].probability > least:
            plausibility = spellings[0].probability * borders[start, end]
            sightings.append(Sighting(closeup, start, end, spellings, plausibility, runs))
    return sightings


def classify(slices: Slices, model: DigitModel) -> tuple[Lattice, int]:
    """Whole strokes first; cuts and merges are tried only where those leave a doubt.

    Also says how many glyphs that took.
    """
    spans = np.array(slices.spans())
    starts, ends = spans.T
    gaps_before = np.cumsum(~slices.cuts)
    uncut = ~slices.cuts[spans].any(axis=1)
    whole = uncut & (gaps_before[ends] - gaps_before[starts] == 1)
    digits = np.zeros((len(spans), 10))
    digits[whole] = model([slices.glyph(*span) for span in spans[whole].tolist()])

    # A broken 0, 4 or 8 can leave a convincing 1, so a 1 settles nothing.
    is_settled, is_one = np.zeros((2, len(slices)), bool)
    sure = digits.max(axis=1) > SURE_OF_A_DIGIT
    for (start, end), digit in zip(
        spans[sure].tolist(), digits[sure].argmax(axis=1).tolist(), strict=True
    ):
        width = slices.upright[start:end, 1].max() - slices.upright[start:end, 0].min()
        is_settled[start:end] = width < MAX_SURE_WIDTH_IN_HEIGHTS * DIGIT_PX
        is_one[start:end] = digit == 1
    splits_settled = (slices.cuts & np.append(is_settled, False))[spans].any(axis=1)
    firm_before = np.concatenate([[0], np.cumsum(is_settled & ~is_one)])
    merges_settled = firm_before[ends] - firm_before[starts] == ends - starts
    # The strip's margins show what stands beside the zone; the code itself is not there.
    margin, width = MARGIN_IN_HEIGHTS * DIGIT_PX * 0.6, slices.ink.shape[1]
    in_zone = (slices.boxes[starts, 0] < width - margin) & (slices.boxes[ends - 1, 2] > margin)
    doubtful = ~whole & ~splits_settled & ~merges_settled & in_zone
    digits[doubtful] = model([slices.glyph(*span) for span in spans[doubtful].tolist()])
    tried = digits.sum(axis=1) > LEAST_LIKE_A_DIGIT
    return Lattice(spans[tried], digits[tried], _skips(slices, spans, digits)), int(
        (whole | doubtful).sum()
    )


def _skips(slices: Slices, spans: Array, digits: Array) -> Array:
    """Low or slight slices that are no digits are dots, dashes, joins or dirt."""
    # Only what lies between the digits' top and base counts, so a long comma is still low.
    top, bottom = np.clip((slices.boxes[:, 1::2].T - ROWS / 2) / DIGIT_PX, -0.6, 0.45)
    height = bottom - top
    bulk = slices.area / np.sort(slices.area)[int(0.8 * len(slices))]
    excess = np.minimum(height / MARK_HEIGHT_IN_HEIGHTS, 0.6 + 2.5 * bulk)
    alone = digits[spans[:, 1] - spans[:, 0] == 1].sum(axis=1)
    attached = slices.cuts[:-1] | slices.cuts[1:]
    is_low = height < 0.25
    skips: Array = (
        (1 - alone) / (1 + excess**9) * np.where(attached, np.where(is_low, 0.6, 0.1), 0.9)
    )
    return skips
