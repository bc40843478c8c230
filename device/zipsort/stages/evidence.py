"""Evidence is named numbers from 0 to 1, for a ranker and a confidence to weigh.

Stored models pick their inputs by these names, so a name keeps its meaning for good.
"""

import math
from collections.abc import Sequence
from itertools import chain
from operator import itemgetter
from typing import TypeAlias

import numpy as np

from zipsort.arrays import Array
from zipsort.model.classifier import Classifier

Evidence: TypeAlias = dict[str, float]

_MAX_LOG_ODDS = 30


def as_rows(evidence: Sequence[Evidence], names: Sequence[str]) -> Array:
    values = np.fromiter(chain.from_iterable(map(itemgetter(*names), evidence)), float)
    levels = np.rint(255 * np.minimum(np.maximum(values, 0), 1))
    rows: Array = levels.astype(np.uint8).reshape(-1, len(names))
    return rows


def weighed(network: Classifier, evidence: Sequence[Evidence]) -> list[float]:
    """The odds of "yes" for each."""
    no, yes = network.logits(as_rows(evidence, network.network.input_names)).T
    return [math.exp(min(max(lead, -_MAX_LOG_ODDS), _MAX_LOG_ODDS)) for lead in (yes - no).tolist()]


def probability_of(log_odds: float) -> float:
    return 1 / (1 + math.exp(min(-log_odds, _MAX_LOG_ODDS)))


def doubt(probability: float) -> float:
    """0 for certainty, 1 from one in 10,000 down."""
    return -math.log10(max(probability, 1e-9)) / 4


def odds(probability: float) -> float:
    """The log odds, with one in 20,000 either way at the ends."""
    return 0.5 + math.log(max(probability, 1e-9) / max(1 - probability, 1e-9)) / 20


def ratio(one: float, other: float) -> float:
    """0.5 for equals, with a factor of 4 either way at the ends."""
    return 0.5 + math.log2(max(one, 1e-6) / max(other, 1e-6)) / 4
