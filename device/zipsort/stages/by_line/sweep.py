"""A pass over a piece: its looks, its finds, and the ranker's evidence for each."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from zipsort.stages.by_line.captions import UNCAPTIONED, read_caption
from zipsort.stages.by_line.context import UNREAD, read_context
from zipsort.stages.by_line.finds import Find, find_codes
from zipsort.stages.by_line.headings import UNSOUGHT, seek_headings
from zipsort.stages.by_line.legibility import legibility, surroundings, traits_of
from zipsort.stages.by_line.looks import Eye, Look
from zipsort.stages.by_line.openings import Openings
from zipsort.stages.by_line.stretches import Stretch
from zipsort.stages.by_line.strikes import struck
from zipsort.stages.by_line.way_up import upside_down
from zipsort.stages.evidence import Evidence, odds, ratio
from zipsort.stages.rivals import rival_evidence
from zipsort.stages.setting import Setting
from zipsort.stages.survey import Survey
from zipsort.stages.zones import MAX_ZONES, Run, Zone, find_zones, lines_beyond, whole_lines

ZONES_AT_A_GLANCE, MIN_PROMISE_OF_BEST_AT_A_GLANCE = 2, 0.35
LIKENESS_UNDER_ANOTHER_TITLE, MIN_LIKENESS_TO_SEEK_A_TITLE = 0.2, 0.02
SURE_TITLE = 0.9
TOO_UPSIDE_DOWN = 0.95  # the probability from which a look's codes do not count
APART_IN_HEIGHTS = 2
MAX_LINES_BEYOND, MIN_PLAUSIBILITY_TO_LOOK_BEYOND = 3, 0.3


@dataclass(frozen=True)
class Sweep:
    """Looks so far.

    Attributes:
        openings: They are kept while the survey stays the same, so that no word is read twice.
        unseen: The zones, each with a side to read it from, that are yet to be looked at.
        standings: The evidence that no further look changes, likewise kept.
    """

    openings: Openings
    looks: list[Look]
    unseen: list[tuple[Zone, bool]]
    extent: Literal["glance", "complete", "afresh"] = "glance"
    standings: dict[Stretch, Evidence] = field(default_factory=dict)

    @classmethod
    def at_a_glance(cls, survey: Survey, eye: Eye, most_zones: int = MAX_ZONES) -> "Sweep":
        """The likeliest zones alone, which is enough for most pieces."""
        zones = list(find_zones(survey, eye.country, most_zones))
        likeliest = [
            zone
            for zone in zones[:ZONES_AT_A_GLANCE]
            if zone.promise >= MIN_PROMISE_OF_BEST_AT_A_GLANCE * zones[0].promise
        ]
        looks = eye.look_around([(zone, zone.ways[0]) for zone in likeliest])
        seen = [(look.zone, look.reverse) for look in looks]
        sides = [(zone, way) for zone in zones for way in zone.ways]
        return cls(Openings(survey, eye), looks, [side for side in sides if side not in seen])

    def completed(self) -> "Sweep":
        """All the zones, and the lines where a code would outrank those found."""
        looks = self.eye.look_around(self.unseen) + self.looks
        sweep = replace(self, looks=looks, unseen=[], extent="complete")
        further = self.eye.look_around(sweep._outranking())
        return replace(sweep, looks=further + sweep.looks) if further else sweep

    def afresh(self) -> "Sweep":
        """Whole lines, in case the scout passed the code by."""
        sides = [(zone, zone.ways[0]) for zone in whole_lines(self.survey, self.eye.country)]
        return Sweep(self.openings, self.eye.look_around(sides), [], "afresh")

    @property
    def survey(self) -> Survey:
        return self.openings.survey

    @property
    def eye(self) -> Eye:
        return self.openings.eye

    @cached_property
    def finds(self) -> list[Find]:
        return find_codes([look for look, p in self._upside_down.items() if p < TOO_UPSIDE_DOWN])

    def describe(self, find: Find) -> Evidence:
        own = {other.look.zone.run for other in self.finds if other.code == find.code}
        runs = {*find.place.zone.rivals, *(look.zone.run for look in self.looks)}
        rivals = [self._reassessed.get(run, run) for run in runs - own]
        return {
            **legibility(find),
            **self._standing(find),
            **self._title(find),
            **rival_evidence(find.place, rivals),
            **self._company(find),
            "looks_way_up": odds(self._share_upright(find)),
            "glance": self.extent == "glance",
            "afresh": self.extent == "afresh",
            "unseen": math.sqrt(len(self.unseen) / 12),
            **UNCAPTIONED,
            **UNREAD,
            **UNSOUGHT,
        }

    def caption_of(self, find: Find) -> Evidence:
        """What to put in the place of UNCAPTIONED in its description."""
        return read_caption(find, self.openings)

    def context_of(self, find: Find) -> Evidence:
        """What to put in the place of UNREAD in its description, and of a title it overrules."""
        context = read_context(find, self.finds, self.openings)
        # A look may have shown no more of "Vendor Code" than its last word.
        is_overruled = context["line_other_title"] > SURE_TITLE
        return context | {"code_title": 0, "other_title": 1} if is_overruled else context

    def headings_of(self, find: Find) -> Evidence:
        """What to put in the place of UNSOUGHT in its description."""
        return seek_headings(find, self.finds, self.openings)

    def _standing(self, find: Find) -> Evidence:
        if find.stretch not in self.standings:
            self.standings[find.stretch] = {
                **surroundings(find, self.eye.country),
                **Setting(find.place, self.survey, self.eye.country).evidence(),
                "struck": struck(find.stretch, self.eye.sheet),
            }
        return self.standings[find.stretch]

    def _outranking(self) -> list[tuple[Zone, bool]]:
        """A house number must not win just because the scout missed the code beneath it."""
        seen = {look.zone.scouted.line.band for look in self.looks}
        sides = {
            zone.band: (zone, find.place.reverse)
            for find in self.finds
            if find.plausibility > MIN_PLAUSIBILITY_TO_LOOK_BEYOND
            for zone in lines_beyond(
                find.place.zone, find.place.reverse, self.survey, self.eye.country
            )
        }
        return [side for band, side in sides.items() if band not in seen][:MAX_LINES_BEYOND]

    @cached_property
    def _reassessed(self) -> dict[Run, Run]:
        """From afar, a phone or tracking number looks like a rival. Once read, it does not."""
        last_looks = {(look.zone.run, look.reverse): look for look in self.looks}
        best: dict[Run, float] = {}
        for (run, _), look in last_looks.items():
            best[run] = max(best.get(run, 0), _likeness(look))
        return {run: replace(run, likeness=likeness) for run, likeness in best.items()}

    def _title(self, find: Find) -> Evidence:
        """By whichever look shows it best: one that is aimed at the digits may cut a word short."""
        titles = [
            look.title_before(stretch.indices[0])
            for look in self.looks
            for stretch in look.stretches
            if find.stretch.coincides(*stretch.ends)
        ]
        code, other = map(max, zip(*titles, strict=True))
        return {"code_title": code, "other_title": other}

    def _company(self, find: Find) -> Evidence:
        """The other finds: those that overlap it, repeat it and rival it."""
        overlapping: list[Find] = []
        twins: list[Find] = []
        rivals: list[Find] = []
        for other in self.finds:
            apart = abs(sum(other.stretch.ends) - sum(find.stretch.ends)) / 2 / find.place.height
            if other is not find:
                is_twin = other.code == find.code
                kind = overlapping if apart < APART_IN_HEIGHTS else twins if is_twin else rivals
                kind.append(other)
        evidence = {
            "overlap": overlapping[0].plausibility if overlapping else 0,
            "twin": twins[0].plausibility if twins else 0,
            "rivals": sum(rival.plausibility for rival in rivals) / 3,
        }
        for name, others in (("twin", twins), ("rival", rivals)):
            height = others[0].place.height if others else find.place.height
            evidence[f"{name}_size"] = ratio(height, find.place.height)
        evidence["rival_by_hand"] = traits_of((rivals or [find])[0].stretch)["by_hand"]
        return evidence

    @cached_property
    def _upside_down(self) -> dict[Look, float]:
        return upside_down(self.looks)

    def _share_upright(self, find: Find) -> float:
        """Of all the marks on lines that run with the find's, if that is the right way up."""
        upright = marks = 0.0
        for look in self.looks:
            if look.zone.scouted.line.axis == find.place.zone.scouted.line.axis:
                count, turned = look.glyph_count, self._upside_down[look]
                upright += count * (1 - turned if look.reverse == find.place.reverse else turned)
                marks += count
        return (upright + 0.01) / (marks + 0.02)


def _likeness(look: Look) -> float:
    """To a code, of the likeliest number that it shows."""
    likeness, number = look.likeliest_number
    if likeness < MIN_LIKENESS_TO_SEEK_A_TITLE:
        return likeness
    title = look.title_before(number.start).other
    return likeness * (1 - title * (1 - LIKENESS_UNDER_ANOTHER_TITLE))
