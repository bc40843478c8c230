"""How wrong the proofreader's answers are, and the derivative of that by each answer."""

import numpy as np

from zipsort.arrays import Array
from zipsort.stages.by_line.penmanship import Penmanship
from zipsort_train.convnet import choosing

SHARE_ALONE = 0.25  # of the loss. A digit's mates go by what it seems to be alone.
PENMANSHIP_WEIGHT = 0.02  # of keeping an answer, where keeping the digit has 1


def against_digits(digits: Array, mates: Array, answers: Array) -> tuple[Array, Array]:
    """The loss is given for each row."""
    hand = Penmanship.of(answers, mates)
    (alone, of_alone), (in_company, errors) = (
        choosing.against_classes(digits, logits) for logits in (hand.alone, hand.in_company)
    )
    errors = (1 - SHARE_ALONE) * _blame(hand, errors)[:, : answers.shape[1]]
    errors[:, :10] += SHARE_ALONE * of_alone
    return SHARE_ALONE * alone + (1 - SHARE_ALONE) * in_company, errors


def against_teacher(taught: Array, answers: Array) -> tuple[float, Array]:
    """Where the answers are to stay those of another network."""
    loss, errors = choosing.against_teacher(taught[:, :10], answers[:, :10])
    return loss, np.hstack([errors, PENMANSHIP_WEIGHT * (answers - taught)[:, 10:]])


def _blame(hand: Penmanship, errors: Array) -> Array:
    """Pass the errors of the logits in company back to the answers."""
    of_sums, is_shared = errors / hand.namesakes, hand.namesakes > 1
    of_chances = hand.resemblance.T @ of_sums - hand.mates.T @ (of_sums * hand.by_shape * is_shared)
    of_chances -= (of_chances * hand.chances).sum(axis=1, keepdims=True)
    of_pairs = of_sums @ hand.chances.T * hand.mates
    of_pairs = of_pairs + of_pairs.T
    parts = (
        errors + hand.chances * of_chances,
        of_pairs.sum(axis=1, keepdims=True),
        of_pairs @ hand.shapes,
        hand.witnesses.T @ np.einsum("id,idh->ih", errors, hand.sways),
        np.einsum("id,ih->idh", errors, hand.witnesses @ hand.habits).reshape(len(errors), -1),
    )
    return np.hstack(parts)
