"""Pools what several looks say of one place."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

from zipsort.arrays import Array
from zipsort.model.classifier import Classifier
from zipsort.model.reading_model import DigitModel
from zipsort.postal.decoding import Spelling
from zipsort.stages.appraisal import Place
from zipsort.stages.by_glyph.sightings import find_sightings, look_within
from zipsort.stages.by_line.looks import Aim, Eye, Look
from zipsort.stages.by_line.proofs import respell
from zipsort.stages.by_line.stretches import Stretch

MAX_FINDS, MIN_PLAUSIBILITY, MIN_PLAUSIBILITY_OF_BEST = 12, 0.01, 0.015
FURTHER_ZOOMS = (0.72, 1.1)
FURTHER_MARGIN_IN_HEIGHTS = 1.3
GLYPH_VOTES = 2  # where each look has one
UNHEARD_OF = 3e-4  # The probability of a code that an opinion does not list.

Opinion: TypeAlias = dict[str, float]
"""The probability of each code."""


@dataclass(frozen=True, eq=False)
class Find:
    """A place where a code may stand.

    Attributes:
        look: The best aimed look that found it, as ``stretch``.
        views: The stretches at the place, in each look that shows it.
        by_glyph: The glyph classifier's opinion, if it was asked.
        proof: The proofreader's, likewise.
    """

    look: Look
    stretch: Stretch
    views: list[list[Stretch]]
    by_glyph: Opinion | None = None
    proof: Opinion | None = None

    @cached_property
    def opinions(self) -> list[Opinion]:
        """One from each view."""
        return [_best_of(each.spellings for each in view) for view in self.views]

    @cached_property
    def spellings(self) -> list[Spelling]:
        """What the opinions come to, best first."""
        by_glyph = [] if self.by_glyph is None else GLYPH_VOTES * [self.by_glyph]
        pooled = _mean_of([*self.opinions, *by_glyph])
        if self.proof:
            pooled = _reconciled(pooled, self.proof)
        return sorted((Spelling(share, code, ()) for code, share in pooled.items()), reverse=True)

    @property
    def code(self) -> str:
        return self.spellings[0].code

    @property
    def plausibility(self) -> float:
        return self.spellings[0].probability * self.stretch.framing

    @property
    def digits(self) -> Array:
        """Ten probabilities for each position."""
        return self.stretch.transcript.glyphs[self.stretch.indices, :10]

    @cached_property
    def place(self) -> Place:
        clip, marks = self.stretch.transcript.clip, self.stretch.marks
        height = abs(clip.step) * (marks[0].height + marks[-1].height) / 2
        return Place(self.look.zone, self.look.reverse, self.stretch.corners, height)


def find_codes(upright: Sequence[Look]) -> list[Find]:
    """The most plausible first."""
    finds: list[Find] = []
    for look in reversed(upright):
        for stretch in look.stretches:
            is_known = any(find.stretch.coincides(*stretch.ends) for find in finds)
            if not is_known and not _was_cut_off(stretch, upright):
                others = [
                    each
                    for each in upright
                    if each is look or each.transcript.clip.shows(*stretch.ends)
                ]
                finds.append(Find(look, stretch, [_view(each, stretch) for each in others]))
    finds.sort(key=lambda find: -find.plausibility)
    least = MIN_PLAUSIBILITY_OF_BEST * max((find.plausibility for find in finds), default=0)
    least = max(least, MIN_PLAUSIBILITY)
    return finds[:1] + [find for find in finds[1:MAX_FINDS] if find.plausibility >= least]


def proofread(find: Find, proofreader: Classifier) -> Find:
    echoes = [view[0] for view in find.views if view and find.stretch not in view]
    spellings = respell(find.stretch, echoes, find.look.country.choices, proofreader)
    return replace(find, proof=_best_of([spellings]))


def scrutinised(find: Find, eye: Eye, digits: DigitModel, proofreader: Classifier | None) -> Find:
    """Look at other sizes, proofread those too, and ask the glyph classifier, which errs apart."""
    zone, reverse, stretch = find.look.zone, find.look.reverse, find.stretch
    band, margins = stretch.band, (FURTHER_MARGIN_IN_HEIGHTS,) * 2
    bands = [band._replace(height=band.height / zoom).widened(*margins) for zoom in FURTHER_ZOOMS]
    aims = [Aim(zone, reverse, each, drops_red=stretch.traits["boxed"] > 0) for each in bands]
    further = [_view(look, stretch) for look in eye.look_at(aims)]
    closeup = look_within(eye.sheet, zone, reverse, band, digits)
    by_glyph = _best_of(
        sighting.spellings
        for sighting in (find_sightings(closeup, eye.country.choices) if closeup else [])
        if stretch.coincides(*sighting.place.ends)
    )
    find = replace(find, views=find.views + further, by_glyph=by_glyph)
    return proofread(find, proofreader) if proofreader else find


def _mean_of(opinions: Sequence[Opinion]) -> Opinion:
    return {
        code: sum(each.get(code, 0) for each in opinions) / len(opinions)
        for opinion in opinions
        for code in opinion
    }


def _reconciled(read: Opinion, proof: Opinion) -> Opinion:
    """The geometric mean, so that either can rule out what the other merely doubts."""
    means = {
        code: math.sqrt((read.get(code, 0) + UNHEARD_OF) * (proof.get(code, 0) + UNHEARD_OF))
        for code in read | proof
    }
    mass, total = sum(read.values()), sum(means.values())
    return {code: mean * mass / total for code, mean in means.items()}


def _was_cut_off(stretch: Stretch, looks: Sequence[Look]) -> bool:
    """Whether its clip had no room for a further digit, and one with room shows no code there."""
    start, end = stretch.ends
    pitch = (end - start) / len(stretch.code)
    wider = start - pitch, end + pitch
    if stretch.transcript.clip.shows(*wider):
        return False
    views = [_view(look, stretch) for look in looks if look.transcript.clip.shows(*wider)]
    return bool(views) and not any(views)


def _view(look: Look, stretch: Stretch) -> list[Stretch]:
    return [each for each in look.stretches if stretch.coincides(*each.ends)]


def _best_of(readings: Iterable[list[Spelling]]) -> Opinion:
    ascending = sorted(spelling for spellings in readings for spelling in spellings)
    return {spelling.code: spelling.probability for spelling in ascending}
