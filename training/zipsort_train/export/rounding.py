"""Rounds a layer's weights so that its sums, and not each weight, stay as near as they can.

The method is that of Frantar et al., "GPTQ" (2022).
"""

import numpy as np

from zipsort.arrays import Array

# Of the inputs' mean variance. Without it, one that seldom varies would be asked to do too much.
DAMPING = 0.01
MAX_ROWS = 40_000


def rounded(weights: Array, bias: Array, levels: Array, limit: int) -> tuple[Array, Array]:
    """Whole weights within the limit, for inputs like the rows of ``levels``, and their bias.

    Inputs move together. So those that are yet to be rounded take up the error of each that is,
    and the bias takes up what is left on average.
    """
    levels = levels[:: -(-len(levels) // MAX_ROWS)].astype(np.float64)
    mean = levels.mean(axis=0)
    spread = (levels - mean).T @ (levels - mean)
    spread += (DAMPING * spread.diagonal().mean() + 1) * np.eye(len(spread))
    order = np.argsort(-spread.diagonal(), kind="stable")
    shares = np.linalg.cholesky(np.linalg.inv(spread[np.ix_(order, order)]))
    wanted, whole = weights[order].astype(np.float64), np.empty(weights.shape, np.int8)
    for turn, index in enumerate(order):
        whole[index] = np.rint(wanted[turn]).clip(-limit, limit)
        error = (wanted[turn] - whole[index]) / shares[turn, turn]
        wanted[turn:] -= np.outer(shares[turn:, turn], error)
    return whole, np.rint(bias + mean @ (weights - whole))
