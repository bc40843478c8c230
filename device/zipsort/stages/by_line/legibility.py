"""The evidence that the transcripts of a find give."""

import math

import numpy as np

from zipsort.postal.country import Country
from zipsort.stages.by_line.alphabet import DOT, FOREIGN, GLYPHS, SEPARATORS, TRAITS
from zipsort.stages.by_line.finds import Find, Opinion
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
    letters = words.letters_before(words.place_of(stretch.marks[0]))
    after = _neighbours(stretch, country, "after")
    # Only behind a state may an extension run on with nothing to set it off.
    if letters != STATE_LETTERS:
        after["extension_after"] *= max(after[f"{name}_after"] for name in _SEPARATOR_NAMES)
    return {
        **_form(find, country),
        **_neighbours(stretch, country, "before"),
        **after,
        "state_before": letters == STATE_LETTERS,
        "letters_before": letters / 5,
        "may_extend": country.extension > 0,
    }


def traits_of(stretch: Stretch) -> Evidence:
    traits = stretch.transcript.traits[stretch.marks].mean(axis=0).tolist()
    return {name: 0.5 + log_odds / 20 for name, log_odds in zip(TRAITS, traits, strict=True)}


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
    transcript, marks, code = find.stretch.transcript, find.stretch.marks, find.code
    chosen = transcript.glyphs[marks, [int(digit) for digit in code]]
    weakest = sorted(chosen.tolist())
    passed_over = transcript.presence.copy()
    passed_over[marks] = 0
    return {
        "weakest_digit": odds(weakest[0]),
        "second_weakest_digit": odds(weakest[1]),
        "typical_digit": odds(weakest[len(code) // 2]),
        "faintest_digit": odds(transcript.presence[marks].min()),
        "least_like_a_digit": odds((transcript.is_digit / transcript.presence)[marks].min()),
        "most_confusable": odds((chosen / transcript.is_digit[marks]).min()),
        "passed_over": odds(passed_over[marks[0] : marks[-1]].max()),
        "ones": code.count("1") / len(code),
        "reversible": sum(digit in _LEGIBLE_UPSIDE_DOWN for digit in code) / len(code),
        "length": len(code) / 12,
        "pixels": math.log2(find.place.height / 6) / 4,
        "aim": ratio(transcript.height[marks].mean(), DIGIT_PX),
        **traits_of(find.stretch),
    }


def _form(find: Find, country: Country) -> Evidence:
    stretch = find.stretch
    transcript, marks = stretch.transcript, stretch.marks
    gaps, separators = (
        transcript.gap(marks[:-1], marks[1:]),
        transcript.between(marks[:-1], marks[1:]),
    )
    usual_gap = np.sort(gaps)[(len(gaps) - 1) // 2]
    at_break = np.array([at in country.breaks for at in range(1, len(marks))])
    heights = transcript.height[marks]
    evidence = {
        "framing": odds(stretch.framing),
        "whole": doubt(find.look.numbers.of_length(len(marks))[marks[0], marks[-1]]),
        "usual_gap": (usual_gap + 0.2) / 1.5,
        "odd_gap": (gaps[~at_break].max(initial=0) - usual_gap) / 1.5,
        "break_gap": (gaps[at_break].max(initial=0) - usual_gap) / 1.5,
        "uneven": heights.max() / heights.min() - 1,
        "cents": separators[-2:-1, SEPARATORS.index(DOT)].sum(),
        "has_breaks": bool(country.breaks),
        "wants_dash": "-" in country.form,
    }
    for name, probabilities in zip(_SEPARATOR_NAMES, separators.T, strict=True):
        evidence[f"odd_{name}"] = probabilities[~at_break].sum() / 2
        evidence[f"break_{name}"] = probabilities[at_break].max(initial=0)
    return evidence


def _neighbours(stretch: Stretch, country: Country, side: str) -> Evidence:
    transcript, is_after = stretch.transcript, side == "after"
    edge = int(stretch.marks[-1 if is_after else 0])
    beyond = np.arange(edge + 1, len(transcript)) if is_after else np.arange(edge)[::-1]
    seen = beyond[transcript.is_plain[beyond]].tolist()
    faint = beyond[: beyond.tolist().index(seen[0])] if seen else beyond
    faint = faint[np.abs(transcript.x[faint] - transcript.x[edge]) < 2 * transcript.height[edge]]
    digits, last = 0, edge
    for mark in seen:
        if (
            transcript.is_digit[mark] < 0.5
            or transcript.gap(last, mark) > MAX_GAP_IN_A_NUMBER_IN_HEIGHTS
        ):
            break
        digits, last = digits + 1, mark
    separators = transcript.between(edge, seen[0]).tolist() if seen else [0.0] * 4
    room = transcript.clip.ink.shape[1] - transcript.x[edge] if is_after else transcript.x[edge]
    evidence = {
        "gap": (transcript.gap(edge, seen[0]) + 0.2) / 2.5 if seen else 1,
        "faint_digit": odds(transcript.is_digit[faint].max(initial=0)),
        "digit": odds(transcript.is_digit[seen[0]] if seen else 0),
        "foreign": transcript.glyphs[seen[0], GLYPHS.index(FOREIGN)] if seen else 0,
        "digits": digits / 6,
        "extension": digits > 0 and digits == country.extension,
        "room": room / transcript.height[edge] / 3,
        **dict(zip(_SEPARATOR_NAMES, separators, strict=True)),
    }
    return {f"{name}_{side}": float(value) for name, value in evidence.items()}
