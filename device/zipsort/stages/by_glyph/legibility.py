"""The evidence that a sighting's own strip gives."""

import math

import numpy as np

from zipsort.postal.country import Country
from zipsort.stages.by_glyph.sightings import Sighting
from zipsort.stages.evidence import Evidence, doubt, odds, ratio
from zipsort.vision.strip import DIGIT_PX, ROWS

_LEGIBLE_UPSIDE_DOWN = set("01689")


def legibility(sighting: Sighting, country: Country) -> Evidence:
    return _reading(sighting) | _shape(sighting, country) | _neighbours(sighting, country)


def _reading(sighting: Sighting) -> Evidence:
    closeup, (best, *others) = sighting.closeup, sighting.spellings
    rows = closeup.lattice.digits[list(best.glyphs)]
    chosen = rows[np.arange(len(rows)), [int(digit) for digit in best.code]]
    weakest, is_digit = sorted(chosen.tolist()), rows.sum(axis=1)
    cuts, count = closeup.slices.cuts, len(best.code)
    fewer, more = (sighting.runs[count + step][sighting.start, sighting.end] for step in (-1, 1))
    runner_up = others[0].probability if others else 0
    return {
        "code": odds(best.probability),
        "code_doubt": doubt(best.probability),
        "weakest_digit": odds(weakest[0]),
        "second_weakest_digit": odds(weakest[1]),
        "typical_digit": odds(weakest[count // 2]),
        "least_like_a_digit": odds(is_digit.min()),
        "most_confusable": odds((chosen / is_digit).min()),
        "lead": odds(best.probability / (best.probability + runner_up)),
        "share": odds(best.probability / sum(s.probability for s in sighting.spellings)),
        "lead_over_shorter": odds(best.probability / (best.probability + fewer)),
        "lead_over_longer": odds(best.probability / (best.probability + more)),
        "passed_over": doubt(best.probability / chosen.prod()) * 2,
        "cuts": sum(cuts[start] for start, _ in sighting.spans[1:]) / 4,
        "mended": sum(len(set(closeup.slices.stroke[a:b])) > 1 for a, b in sighting.spans) / 4,
        "ones": best.code.count("1") / count,
        "reversible": sum(digit in _LEGIBLE_UPSIDE_DOWN for digit in best.code) / count,
        "length": count / 12,
        "contrast": closeup.strip.contrast,
        "grain": closeup.strip.grain,
        "pixels": math.log2(closeup.zone.band.height / 6) / 4,
        "boxes": closeup.strip.boxes / count / 1.5,
        "empty_boxes": closeup.strip.empty_boxes / count,
    }


def _shape(sighting: Sighting, country: Country) -> Evidence:
    slices, boxes = sighting.closeup.slices, sighting.digit_boxes
    heights = boxes[:, 3] - boxes[:, 1]
    height = float(np.sort(heights)[len(heights) // 2])
    left, right = slices.upright.T.tolist()
    sides = np.array([(min(left[a:b]), max(right[a:b])) for a, b in sighting.spans])
    widths, gaps = (sides[:, 1] - sides[:, 0]) / height, (sides[1:, 0] - sides[:-1, 1]) / height
    pitches, usual_gap = np.diff(sides.mean(axis=1)) / height, np.sort(gaps)[(len(gaps) - 1) // 2]
    at_break = np.array([at in country.breaks for at in range(1, len(boxes))])
    marks = np.array([start for start, _ in sighting.spans[1:]]) > [
        end for _, end in sighting.spans[:-1]
    ]
    area = slices.area[sighting.start : sighting.end].sum()
    return {
        "height": ratio(height, DIGIT_PX),
        "lowest": heights.min() / height,
        "tallest": heights.max() / height - 1,
        "wander": np.abs(np.diff(boxes[:, 1] + boxes[:, 3])).max() / 2 / height,
        "clipped": float(boxes[:, 1].min() == 0 or boxes[:, 3].max() == ROWS),
        "widest": widths.max() / 2,
        "mean_width": widths.mean() / 1.5,
        "pitch": pitches.mean() / 2.5,
        "least_pitch": pitches.min() / max(pitches.mean(), 0.1),
        "usual_gap": (usual_gap + 0.2) / 1.5,
        "odd_gap": (gaps[~at_break].max(initial=0) - usual_gap) / 1.5,
        "break_gap": (gaps[at_break].max(initial=0) - usual_gap) / 1.5,
        "odd_marks": (marks & ~at_break).sum() / 3,
        "break_marks": float((marks & at_break).any()),
        "wants_dash": float("-" in country.form),
        "slant": 0.7 + slices.slant,
        "weight": area / len(boxes) / height**2 / 0.6,
    }


def _neighbours(sighting: Sighting, country: Country) -> Evidence:
    closeup = sighting.closeup
    evidence: Evidence = {}
    lattice, boxes, cuts = closeup.lattice, closeup.slices.boxes, closeup.slices.cuts
    height = np.mean(sighting.digit_boxes[:, 3] - sighting.digit_boxes[:, 1])
    is_tall = boxes[:, 3] - boxes[:, 1] > 0.5 * height
    before, after = (
        np.flatnonzero(is_tall[: sighting.start]),
        np.flatnonzero(is_tall[sighting.end :]),
    )
    left, right = closeup.slices.upright.T
    gap_before = left[sighting.start] - right[before[-1]] if len(before) else np.inf
    gap_after = left[sighting.end + after[0]] - right[sighting.end - 1] if len(after) else np.inf
    onward = lattice.marks_between[sighting.end]
    backward = lattice.marks_between[:, sighting.start]
    sides = {
        "before": (
            sighting.start,
            gap_before,
            lattice.digit_between @ backward,
            sighting.runs[2] @ backward,
        ),
        "after": (
            sighting.end,
            gap_after,
            onward @ lattice.digit_between,
            onward @ sighting.runs[2],
        ),
    }
    for side, (border, gap, one_more, two_more) in sides.items():
        evidence |= {
            f"cut_{side}": float(cuts[border]),
            f"clear_{side}": (closeup.gaps[border] + 0.2) / 1.5,
            f"gap_{side}": (gap / height + 0.2) / 2,
            f"digit_{side}": odds(one_more.max()),
            f"digits_{side}": min(two_more.max(), 1),
        }
    extension = min(country.extension, len(sighting.runs) - 1)
    evidence["extension"] = min((onward @ sighting.runs[extension]).max(), 1) if extension else 0
    # A number that reaches the end of the strip may go on beyond it.
    room = min(sighting.digit_boxes[0, 0], closeup.strip.ink.shape[1] - sighting.digit_boxes[-1, 2])
    evidence["room"] = room / DIGIT_PX / 1.5
    evidence["may_extend"] = float(extension > 0)
    return evidence
