"""The evidence that the transcripts of a find give."""

import math
from collections.abc import Sequence
from itertools import pairwise, takewhile
from statistics import fmean

from zipsort.postal.country import Country
from zipsort.stages.by_line.alphabet import DOT, FOREIGN, GLYPHS, SEPARATORS
from zipsort.stages.by_line.finds import Find, Opinion
from zipsort.stages.by_line.marks import Mark
from zipsort.stages.by_line.stretches import Stretch
from zipsort.stages.by_line.wording import STATE_LETTERS
from zipsort.stages.evidence import Evidence, doubt, odds, ratio
from zipsort.vision.tape import DIGIT_PX

_SEPARATOR_NAMES = "space", "dash", "dot", "sign"
_LEGIBLE_UPSIDE_DOWN = set("01689")
MAX_GAP_IN_A_NUMBER_IN_HEIGHTS = 1.6


def legibility(find: Find) -> Evidence:
    """What bears on whether its digits are read rightly."""
    return _opinions(find) | _digits(find)


def surroundings(find: Find, country: Country) -> Evidence:
    """What bears on whether it is a whole code, and not some other number or a part of one."""
    stretch, words = find.stretch, find.look.wording
    letters = words.letters_before(words.place_of(stretch.indices[0]))
    after = _neighbours(stretch, country, "after")
    # Only behind a state may an extension run on with nothing to set it off.
    if letters != STATE_LETTERS:
        after["extension_after"] *= max(after[f"{name}_after"] for name in _SEPARATOR_NAMES)
    return {
        **_form(stretch, country),
        **_neighbours(stretch, country, "before"),
        **after,
        "state_before": letters == STATE_LETTERS,
        "letters_before": letters / 5,
        "may_extend": country.extension > 0,
    }


def traits_of(stretch: Stretch) -> Evidence:
    return {name: 0.5 + log_odds / 20 for name, log_odds in stretch.traits.items()}


def _opinions(find: Find) -> Evidence:
    best, *others = find.spellings
    runner_up = others[0].probability if others else 0
    by_look = sorted(opinion.get(best.code, 0) for opinion in find.opinions)
    dissent = [p for each in find.opinions for code, p in each.items() if code != best.code]
    return {
        "pooled": odds(best.probability),
        "lead": odds(best.probability / (best.probability + runner_up)),
        "worst_look": odds(by_look[0]),
        "typical_look": odds(by_look[len(by_look) // 2]),
        "best_look": odds(by_look[-1]),
        "dissent": odds(max(dissent, default=0)),
        "looks": len(by_look) / 5,
        **_second_opinion("glyphs", find.by_glyph, best.code),
        **_second_opinion("portraits", find.proof, best.code),
    }


def _second_opinion(source: str, opinion: Opinion | None, code: str) -> Evidence:
    dissent = [p for other, p in (opinion or {}).items() if other != code]
    return {
        f"{source}_asked": opinion is not None,
        f"{source}_agree": odds(0.5 if opinion is None else opinion.get(code, 0)),
        f"{source}_dissent": odds(max(dissent, default=0)),
    }


def _digits(find: Find) -> Evidence:
    stretch, code = find.stretch, find.code
    transcript, marks, indices = stretch.transcript, stretch.marks, stretch.indices
    chosen = list(map(transcript.glyphs.item, indices, map(int, code)))
    weakest = sorted(chosen)
    passed_over = [
        transcript.marks[at].presence for at in range(indices[0], indices[-1]) if at not in indices
    ]
    return {
        "weakest_digit": odds(weakest[0]),
        "second_weakest_digit": odds(weakest[1]),
        "typical_digit": odds(weakest[len(code) // 2]),
        "faintest_digit": odds(min(mark.presence for mark in marks)),
        "least_like_a_digit": odds(min(mark.is_digit / mark.presence for mark in marks)),
        "most_confusable": odds(min(p / m.is_digit for p, m in zip(chosen, marks, strict=True))),
        "passed_over": odds(max(passed_over, default=0)),
        "ones": code.count("1") / len(code),
        "reversible": sum(digit in _LEGIBLE_UPSIDE_DOWN for digit in code) / len(code),
        "length": len(code) / 12,
        "pixels": math.log2(find.place.height / 6) / 4,
        "aim": ratio(fmean([mark.height for mark in marks]), DIGIT_PX),
        **traits_of(stretch),
    }


def _form(stretch: Stretch, country: Country) -> Evidence:
    def odd_and_at_breaks(values: Sequence[float]) -> tuple[list[float], list[float]]:
        """From those between each digit and the next."""
        odd = [value for at, value in enumerate(values, 1) if at not in country.breaks]
        return odd, [values[at - 1] for at in country.breaks]

    gaps = [one.gap_to(other) for one, other in pairwise(stretch.marks)]
    separators = [one.separators_to(other) for one, other in pairwise(stretch.marks)]
    usual_gap, (odd_gaps, break_gaps) = sorted(gaps)[(len(gaps) - 1) // 2], odd_and_at_breaks(gaps)
    heights = [mark.height for mark in stretch.marks]
    evidence = {
        "framing": odds(stretch.framing),
        "whole": doubt(stretch.wholeness),
        "usual_gap": (usual_gap + 0.2) / 1.5,
        "odd_gap": (max([0, *odd_gaps]) - usual_gap) / 1.5,
        "break_gap": (max([0, *break_gaps]) - usual_gap) / 1.5,
        "uneven": max(heights) / min(heights) - 1,
        "cents": sum(each[SEPARATORS.index(DOT)] for each in separators[-2:-1]),
        "has_breaks": bool(country.breaks),
        "wants_dash": "-" in country.form,
    }
    for name, probabilities in zip(_SEPARATOR_NAMES, zip(*separators, strict=True), strict=True):
        odd, at_breaks = odd_and_at_breaks(probabilities)
        evidence[f"odd_{name}"], evidence[f"break_{name}"] = sum(odd) / 2, max([0, *at_breaks])
    return evidence


def _neighbours(stretch: Stretch, country: Country, side: str) -> Evidence:
    transcript, way = stretch.transcript, 1 if side == "after" else -1
    index = stretch.indices[::way][-1]
    edge, *beyond = transcript.marks[index::way]
    faint = list(takewhile(lambda mark: not mark.is_plain, beyond))
    faint_digits = [mark.is_digit for mark in faint if abs(mark.x - edge.x) < 2 * edge.height]
    seen = [mark for mark in beyond if mark.is_plain]
    digits = len(list(takewhile(_goes_on, pairwise([edge, *seen]))))
    separators = edge.separators_to(seen[0]) if seen else [0.0] * len(SEPARATORS)
    room = transcript.clip.ink.shape[1] - edge.x if side == "after" else edge.x
    nearest = index + way * (len(faint) + 1)
    evidence = {
        "gap": (edge.gap_to(seen[0]) + 0.2) / 2.5 if seen else 1,
        "faint_digit": odds(max(faint_digits, default=0)),
        "digit": odds(seen[0].is_digit if seen else 0),
        "foreign": transcript.glyphs.item(nearest, GLYPHS.index(FOREIGN)) if seen else 0,
        "digits": digits / 6,
        "extension": digits > 0 and digits == country.extension,
        "room": room / edge.height / 3,
        **dict(zip(_SEPARATOR_NAMES, separators, strict=True)),
    }
    return {f"{name}_{side}": value for name, value in evidence.items()}


def _goes_on(neighbours: tuple[Mark, Mark]) -> bool:
    """Whether the second carries a number on."""
    last, mark = neighbours
    is_near = last.gap_to(mark) <= MAX_GAP_IN_A_NUMBER_IN_HEIGHTS
    return mark.is_digit >= 0.5 and is_near and not last.stands_apart_from(mark)
