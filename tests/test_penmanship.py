"""The digits of one number speak for each other."""

import numpy as np
import pytest

from zipsort.stages.by_line.penmanship import ANSWERS, Penmanship

LIKENESS, SHAPE = ANSWERS.index("likeness"), ANSWERS.index("shape")


def in_company(answers, mates=None):
    return Penmanship.of(answers, 1 - np.eye(len(answers)) if mates is None else mates).in_company


@pytest.mark.parametrize(("plain_digit", "is_alike", "digit"), [(7, 1, 7), (1, 1, 1), (1, 0, 7)])
def test_a_doubtful_stroke_is_the_digit_that_it_resembles_and_no_other(
    plain_digit, is_alike, digit
):
    plain, doubtful = answers = np.zeros((2, len(ANSWERS)))
    plain[plain_digit], doubtful[[1, 7]] = 12, 12
    answers[:, LIKENESS], plain[SHAPE], doubtful[SHAPE] = -1, 2, 2 * is_alike
    assert in_company(answers)[1].argmax() == digit


@pytest.mark.parametrize("seed", range(20))
def test_neither_the_order_of_the_digits_nor_a_mark_that_is_none_matters(seed):
    random = np.random.default_rng(seed)
    answers = random.normal(0, 2, (count := random.integers(3, 11), len(ANSWERS)))
    order = random.permutation(count)
    assert in_company(answers[order]) == pytest.approx(in_company(answers)[order])
    mates = (1 - np.eye(count)) * (np.arange(count) > 0)
    assert in_company(answers, mates)[1:] == pytest.approx(in_company(answers[1:]))


def test_a_lone_digit_and_those_of_an_older_proofreader_stay_as_they_were():
    answers = np.random.default_rng(0).normal(0, 2, (5, len(ANSWERS)))
    assert np.array_equal(in_company(answers[:1]), answers[:1, :10])
    assert np.array_equal(in_company(answers[:, :10]), answers[:, :10])
