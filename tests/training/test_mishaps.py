"""What the generator does to a number by accident, and the truth that it keeps."""

import numpy as np
import pytest

from zipsort_train.generator.chance import Chance
from zipsort_train.generator.mishaps import befall
from zipsort_train.generator.page import Page
from zipsort_train.generator.pens import Type

SEEDS = range(60)


def written(seed):
    page = Page(Chance(seed), 700, 300, (240, 240, 240))
    writing = Type(page.chance, "train").write("80368")
    page.codes.append(page.write(writing, 250, 160, 30, (20, 20, 20)))
    return page


def before_and_after(seed):
    page = written(seed)
    befall(page, Chance(seed), share_of_codes=1, share_of_words=0)
    return written(seed), page


def test_most_mishaps_change_the_digits_themselves():
    changed = [
        (before.image != after.image)[before.owners > 0].any()
        for before, after in map(before_and_after, SEEDS)
    ]
    assert np.mean(changed) > 0.85


def test_a_digit_keeps_its_whole_extent_or_is_gone():
    for before, after in map(before_and_after, SEEDS):
        for digit in before.codes[0]:
            left = after.owners == digit
            assert not left.any() or np.array_equal(left, before.owners == digit)


def test_a_digit_that_is_wholly_hidden_is_no_longer_in_the_truth(monkeypatch):
    monkeypatch.setattr("zipsort_train.generator.mishaps.HIDDEN_OF_AN_END", (1.2, 1.2))
    counts = {len(np.unique(after.owners)) - 1 for _, after in map(before_and_after, SEEDS)}
    assert {4, 5} <= counts


@pytest.mark.parametrize("seed", range(3))
def test_nothing_befalls_a_page_at_a_share_of_nought(seed):
    page = written(seed)
    befall(page, Chance(seed), share_of_codes=0, share_of_words=0)
    assert np.array_equal(page.image, written(seed).image)
