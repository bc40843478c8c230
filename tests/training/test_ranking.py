import numpy as np
import pytest

from zipsort_train.perceptron import logits
from zipsort_train.ranking import Contests, Ranking, calibrated


def contests_of(random, count):
    """The first column of a row is its true log odds, from -8 to 8; the second says nothing."""
    sizes = random.integers(1, 5, count)
    rows = random.integers(0, 256, (sizes.sum(), 2), np.uint8)
    labels = []
    for odds in np.split(np.exp(rows[:, 0] / 16 - 8), np.cumsum(sizes)[:-1]):
        winner = random.choice(len(odds) + 1, p=np.append(odds, 1) / (odds.sum() + 1))
        labels += [entry == winner for entry in range(len(odds))]
    return Contests(rows, np.array(labels), sizes)


@pytest.mark.parametrize("seed", range(10))
def test_the_derivative_is_that_of_the_loss(seed):
    random = np.random.default_rng(seed)
    contests = contests_of(random, 6)
    contests.labels[:2] = True  # A code may be written twice.
    log_odds, step = random.normal(0, 3, (2, len(contests.rows)))
    after, before = (contests.loss(log_odds + way * 1e-6 * step)[0] for way in (1, -1))
    assert (after - before) / 2e-6 == pytest.approx(contests.loss(log_odds)[1] @ step, abs=1e-6)


def test_chosen_contests_keep_their_own_entries():
    contests = Contests(np.arange(6), np.arange(6) == 4, np.array([1, 3, 2]))[np.array([2, 0, 2])]
    assert contests.rows.tolist() == [4, 5, 0, 4, 5]
    assert contests.labels.tolist() == [True, False, False, True, False]


def test_an_entry_gets_its_own_odds_although_stronger_rivals_often_beat_it():
    random = np.random.default_rng(0)
    fitted = Ranking(hidden=(16, 8), epochs=60, noise=0).fit(contests_of(random, 4000))
    layers = calibrated(fitted, contests_of(random, 2000))
    rows = np.array([[96, 128], [128, 128], [176, 128]], np.uint8)
    assert np.diff(logits(layers, rows))[:, 0] == pytest.approx([-2, 0, 3], abs=0.6)
