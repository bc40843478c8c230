"""How wrong the transcriber's answers are, and the derivative of that by each answer."""

import numpy as np
from numpy.lib.recfunctions import structured_to_unstructured
from scipy.special import expit

from zipsort.arrays import Array
from zipsort.stages.by_line.alphabet import CHARACTERS, MEANINGS, MEASURES, TRAITS
from zipsort.stages.by_line.transcripts import by_frame
from zipsort_train.transcriber.targets import ANYTHING

TRAIT_WEIGHT, MEASURE_WEIGHT, MEANING_WEIGHT = 0.08, 0.6, 0.3  # a frame, where a character has 1
# Beyond this, a derivative is a denormal float and slows every product.
_LEAST_LOG_ODDS, _MOST_LOG_ODDS = -30, 40


def against_targets(targets: Array, answers: Array) -> tuple[float, Array]:
    characters, *others = _parts(answers)
    loss, errors = _naming(characters, targets["character"])
    wanted = [
        structured_to_unstructured(targets[list(of)], np.float32)
        for of in (TRAITS, MEASURES, MEANINGS)
    ]
    return loss, np.hstack([errors, _other_errors(others, wanted)])


def against_teacher(taught: Array, answers: Array) -> tuple[float, Array]:
    """Where the answers are to stay those of another network."""
    characters, *others = _parts(answers)
    wanted, traits, measures, meanings = _parts(taught)
    shares, wanted = _shares(characters), _shares(wanted)
    is_inked = np.where(wanted.sum(axis=1, keepdims=True) > 0.5, np.float32(1), np.float32(0))
    other_errors = is_inked * _other_errors(others, [expit(traits), measures, expit(meanings)])
    return float(np.abs(shares - wanted).sum()), np.hstack([shares - wanted, other_errors])


def _parts(answers: Array) -> list[Array]:
    ends = np.cumsum([len(CHARACTERS), len(TRAITS), len(MEASURES)])
    return np.split(by_frame(answers), ends, axis=1)


def _odds(log_odds: Array) -> Array:
    odds: Array = np.exp(log_odds.clip(_LEAST_LOG_ODDS, _MOST_LOG_ODDS))
    return odds


def _shares(log_odds: Array) -> Array:
    odds = _odds(log_odds)
    shares: Array = odds / (1 + odds.sum(axis=1, keepdims=True))
    return shares


def _other_errors(answers: list[Array], wanted: list[Array]) -> Array:
    """Of the traits, the measures and the meanings, of which an older transcriber has none."""
    (traits, measures, meanings), (true_traits, true_measures, true_meanings) = answers, wanted
    of_traits = TRAIT_WEIGHT * (expit(traits.clip(-20, 20)) - true_traits)
    of_measures = MEASURE_WEIGHT * np.clip(measures - true_measures, -0.3, 0.3)
    true_meanings = true_meanings[:, : meanings.shape[1]]
    of_meanings = MEANING_WEIGHT * (expit(meanings.clip(-20, 20)) - true_meanings)
    errors: Array = np.nan_to_num(np.hstack([of_traits, of_measures, of_meanings]), copy=False)
    return errors


def _naming(log_odds: Array, wanted: Array) -> tuple[float, Array]:
    """The negative log probability that each run of frames names its character, and nothing else.

    Any of a run's frames may name it, so the network need not know just where its middle is.
    """
    odds = _odds(log_odds)
    totals = 1 + odds.sum(axis=1)
    errors = odds / totals[:, None]
    frames = np.flatnonzero(wanted >= 0)
    runs = np.cumsum(np.diff(wanted, prepend=ANYTHING)[frames] != 0) - 1
    own = odds[frames, wanted[frames]].astype(np.float64)
    ways = np.bincount(runs, np.log1p(own))
    named = -np.expm1(-ways)
    errors[frames, wanted[frames]] -= own / (1 + own) / named[runs]
    errors[wanted == ANYTHING] = 0
    loss = np.log(totals[wanted != ANYTHING]).sum() - (ways + np.log(named)).sum()
    return float(loss), errors
