from collections import Counter

import numpy as np
import pytest

from zipsort.postal.decoding import Lattice, spell_marks

ANY = "0123456789"


def random_lattice(random, slices):
    spans = [(a, b) for a in range(slices) for b in range(a + 1, min(a + 3, slices) + 1)]
    digits = random.dirichlet(np.full(11, 0.05), len(spans))[:, :10]
    return Lattice(np.array(spans), digits, random.random(slices) ** 3)


def every_path(lattice, border, choices, may_skip=False):
    """(probability, code) of every way to the last border, the slow way."""
    if not choices:
        if border == len(lattice.skips):
            yield 1.0, ""
        return
    if may_skip and border < len(lattice.skips):
        for probability, code in every_path(lattice, border + 1, choices, True):
            yield probability * lattice.skips[border], code
    for (first, last), digits in zip(lattice.spans, lattice.digits, strict=True):
        if first == border:
            for probability, code in every_path(lattice, last, choices[1:], True):
                yield from ((probability * digits[int(d)], d + code) for d in choices[0])


@pytest.mark.parametrize("seed", range(25))
def test_the_best_spelling_is_that_of_an_exhaustive_search(seed):
    random = np.random.default_rng(seed)
    lattice, choices = random_lattice(random, int(random.integers(3, 7))), ("1357", ANY, "02468")
    probability, code = max(every_path(lattice, 0, choices))
    best = lattice.spell(0, len(lattice.skips), choices)[0]
    assert (best.code, best.probability) == (code, pytest.approx(probability))


@pytest.mark.parametrize("seed", range(5))
def test_runs_weigh_all_paths(seed):
    lattice = random_lattice(np.random.default_rng(seed), 5)
    total = sum(probability for probability, _ in every_path(lattice, 0, [ANY] * 3))
    assert lattice.runs(3)[3][0, 5] == pytest.approx(total)


def test_too_few_glyphs_spell_nothing():
    assert random_lattice(np.random.default_rng(0), 2).spell(0, 2, [ANY] * 3) == []


@pytest.mark.parametrize("seed", range(25))
def test_marks_spell_what_an_exhaustive_search_adds_up(seed):
    random = np.random.default_rng(seed)
    count, choices = int(random.integers(3, 6)), ("1357", ANY, "02468")
    marks = random.dirichlet([0.3] * 10 + [1], count + 2)
    inner = marks[1:-1]
    lattice = Lattice(np.arange(count)[:, None] + (0, 1), inner[:, :10], inner[:, 10])
    totals = Counter()
    for probability, code in every_path(lattice, 0, choices):
        totals[code] += probability
    spellings = spell_marks(marks[:, :10], marks[:, 10], range(1, count + 1), choices)
    assert spellings[0].code == totals.most_common(1)[0][0]
    assert 0.5 * max(totals.values()) < spellings[0].probability
    for probability, code, glyphs in spellings:
        assert probability <= totals[code] * (1 + 1e-9)
        assert (glyphs[0], glyphs[-1], len(glyphs)) == (1, count, 3)


def test_too_few_marks_spell_nothing():
    assert spell_marks(np.full((2, 10), 0.09), np.full(2, 0.1), range(2), [ANY] * 3) == []
