"""How a row of marks makes up numbers."""

import math
import random
from itertools import combinations

import pytest

from zipsort.stages.by_line.alphabet import DASH, SEPARATORS, SPACE
from zipsort.stages.by_line.marks import Mark
from zipsort.stages.by_line.numbers import Numbers

PITCH, WIDTH, HEIGHT = 14, 12, 20


def row_of(text):
    """As a sure transcriber reads it."""
    marks, passed = [], [0.0] * len(SEPARATORS)
    for place, character in enumerate(text):
        if character in SEPARATORS:
            passed = [p + 12 * (s == character) for p, s in zip(passed, SEPARATORS, strict=True)]
        else:
            marks.append(Mark(PITCH * place, 18, WIDTH, HEIGHT, 1, character.isdigit(), [], passed))
    return marks


def codes_in(text, extensible=()):
    spans = Numbers(row_of(text), 5, 4, extensible).of_length(5)
    return [span for span, probability in spans.items() if probability > 0.1]


@pytest.mark.parametrize("seed", range(30))
def test_a_span_weighs_what_every_choice_of_its_marks_adds_up_to(seed):
    chance, digits = random.Random(seed), 3
    presences = [chance.choice([0.3, 0.6, 0.99]) for _ in range(chance.randint(4, 7))]
    marks = [
        Mark(8 * at, 18, WIDTH, HEIGHT, presence, presence * chance.uniform(0.6, 1), [], [0] * 4)
        for at, presence in enumerate(presences)
    ]
    numbers = Numbers(marks, digits)
    for first, last in combinations(range(len(marks)), 2):
        inner = range(first + 1, last)
        ways = sum(
            math.prod(marks[at].is_digit if at in chosen else 1 - presences[at] for at in inner)
            for chosen in combinations(inner, digits - 2)
        )
        whole = ways * marks[first].is_digit * marks[last].is_digit * numbers.framing((first, last))
        assert numbers.of_length(digits).get((first, last), 0) == pytest.approx(whole, abs=2e-3)


@pytest.mark.parametrize(
    ("text", "spans"),
    [
        ("97205", [(0, 4)]),
        ("OR97205A", [(2, 6)]),
        (f"97205{DASH}1234", [(0, 4)]),
        (f"972{SPACE}05", [(0, 4)]),
        (f"972{SPACE * 5}05", []),
        ("972051", []),
        ("97A205", []),
        ("", []),
    ],
)
def test_a_code_neither_runs_on_into_digits_nor_across_letters_or_a_gulf(text, spans):
    assert codes_in(text) == spans


def test_only_where_allowed_may_it_run_on_and_only_into_a_whole_extension():
    assert codes_in("OR972051234", extensible=[2]) == [(2, 6)]
    assert codes_in("OR972051234") == []
    assert codes_in("OR9720512345", extensible=[2]) == []


def test_much_smaller_digits_beyond_a_gap_are_another_number():
    large = row_of("97205")
    beyond = [mark._replace(x=mark.x + 7 * PITCH) for mark in row_of("123")]
    small = [mark._replace(height=HEIGHT / 2) for mark in beyond]
    assert Numbers(large + small, 5).of_length(5)[0, 4] == pytest.approx(1)
    assert Numbers(large + beyond, 5).of_length(5)[0, 4] < 0.1
