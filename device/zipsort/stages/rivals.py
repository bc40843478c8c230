"""Tells how like a code the best other run of digits is, in each relation to a code."""

import cmath
from collections.abc import Iterable

from zipsort.stages.appraisal import Place
from zipsort.stages.evidence import Evidence
from zipsort.stages.zones import Run

# Lengths are in heights of the code.
SAME_LEVEL, NEAR_DOWN, NEAR_ACROSS = 0.8, 6, 15
SMALLER, LARGER = 0.92, 1.08  # times the height of its line
_RELATIONS = "near_lower", "lower", "near_higher", "higher", "beside", "larger", "smaller"


def rival_evidence(place: Place, rivals: Iterable[Run]) -> Evidence:
    own, middle = place.zone.scouted.line, place.middle
    unit, best = cmath.rect(place.height, place.angle), dict.fromkeys(_RELATIONS, 0.0)
    for run in rivals:
        if run.scouted.line.axis == own.axis:
            size = run.scouted.line.band.height / own.band.height
            sizes = ["larger"] if size > LARGER else ["smaller"] if size < SMALLER else []
            for relation in (_level((run.centre - middle) / unit), *sizes):
                best[relation] = max(best[relation], run.likeness)
    return {f"rival_{relation}": likeness for relation, likeness in best.items()}


def _level(apart: complex) -> str:
    if abs(apart.imag) < SAME_LEVEL:
        return "beside"
    is_near = abs(apart.imag) < NEAR_DOWN and abs(apart.real) < NEAR_ACROSS
    return "near_" * is_near + ("lower" if apart.imag > 0 else "higher")
