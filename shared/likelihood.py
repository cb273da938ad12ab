"""Dunning's (1993) log-likelihood ratio: how surely two items occur together by more than
chance."""

import numpy as np
from numpy.typing import ArrayLike

from shared.arrays import FloatArray


def log_likelihood_ratio(
    together: ArrayLike, first: ArrayLike, second: ArrayLike, total: int
) -> FloatArray:
    """G², from the counts of a pair and of its two items among `total` observations. It is
    negative if the two meet less often than chance would have it."""
    together = np.asarray(together, float)
    first = np.asarray(first, float)
    second = np.asarray(second, float)
    neither = total - first - second + together
    cells = _sum_x_log_x(together, first - together, second - together, neither)
    margins = _sum_x_log_x(first, second, total - first, total - second)
    ratio = 2 * (cells - margins + _sum_x_log_x(np.asarray(total, float)))
    return np.asarray(ratio * np.sign(together * total - first * second))


def _sum_x_log_x(*counts: FloatArray) -> FloatArray:
    return np.asarray(sum(count * np.log(np.maximum(count, 1)) for count in counts))
