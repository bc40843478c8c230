"""The digits of one number speak for each other."""

import cv2
import numpy as np
import pytest

import zipsort
from zipsort.model.reading_model import ReadingModel
from zipsort.stages.by_line.looks import Eye
from zipsort.stages.by_line.penmanship import ANSWERS, Penmanship
from zipsort.stages.by_line.proofs import respell
from zipsort.stages.by_line.sweep import Sweep
from zipsort.stages.viewpoints import survey

LIKENESS, SHAPE = ANSWERS.index("likeness"), ANSWERS.index("shape")


# Pen strokes in a box of 60 by 100.
STROKES = {
    "0": [[(30, 0), (8, 15), (2, 55), (12, 92), (32, 100), (52, 80), (56, 35), (48, 8), (30, 0)]],
    "plain 1": [[(36, 0), (26, 100)]],
    "crossed 7": [[(0, 4), (58, 0), (22, 100)], [(12, 54), (62, 50)]],
    "hook": [[(10, 16), (46, 0), (28, 100)]],
}


def written(*digits):
    image = np.full((80, 60 + 42 * len(digits)), 235, np.uint8)
    for place, digit in enumerate(digits):
        corner = 34 + 42 * place, 18
        strokes = [np.int32(0.44 * np.array(each) + corner) for each in STROKES[digit]]
        cv2.polylines(image, strokes, False, 30, 2, cv2.LINE_AA)
    return image


def test_a_hook_is_a_7_among_plain_1s_and_a_1_among_crossed_7s():
    reader = zipsort.Reader()
    for mate, code in (("plain 1", "11071"), ("crossed 7", "77017")):
        assert reader.read(written(mate, mate, "0", "hook", mate)).candidates[0].code == code


def test_the_same_digits_in_other_looks_can_outvote_the_first():
    model, country = ReadingModel("latin"), zipsort.Reader().country

    def stretch_of(middle):
        text = survey(written("0", "plain 1", middle, "0", "0"), model.finder)
        finds = Sweep.at_a_glance(text, Eye(text.sheet, country, model.transcriber)).finds
        # Zeros and a plain 1 read just as well upside down.
        return next(find.stretch for find in finds if not find.place.reverse)

    nought, seven = stretch_of("0"), stretch_of("crossed 7")
    for echoes, code in (([], "01000"), ([seven] * 3, "01700")):
        assert respell(nought, echoes, country.choices, model.proofreader)[0].code == code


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
