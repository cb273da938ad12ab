"""Dunning's (1993) log-likelihood ratio between the items of aligned sentences, as Moore (2001)
uses it."""

import numpy as np
from numpy.typing import ArrayLike

from shared.alignment.grid import Pairs
from shared.alignment.sentences import Sentences
from shared.arrays import Array


def log_likelihood_ratio(
    together: ArrayLike, one: ArrayLike, other: ArrayLike, total: int
) -> Array:
    """G², from numbers of sentences; negative if the two items meet less often than chance would
    have it."""
    a, one, other = (np.asarray(each, float) for each in (together, one, other))
    cells = sum(_x_log_x(cell) for cell in (a, one - a, other - a, total - one - other + a))
    margins = sum(_x_log_x(margin) for margin in (one, other, total - one, total - other))
    return np.asarray(
        2
        * (cells - margins + _x_log_x(np.asarray(total, float)))
        * np.sign(a * total - one * other)
    )


def _x_log_x(counts: Array) -> Array:
    return np.asarray(counts * np.log(np.maximum(counts, 1)))


def pruning_threshold(total: int) -> float:
    """The association of two items that meet once, and occur once more each."""
    return max(float(log_likelihood_ratio(1, 2, 2, total)), 0.0) if total > 2 else 0.0


def associations(pairs: Pairs, together: Array, source: Sentences, target: Sentences) -> Array:
    """By pair, and then one more for padding. It is 0 for the pairs that are pruned."""
    one, other = (side.incidence().sum(axis=0) for side in (source, target))
    scores = log_likelihood_ratio(together, one[pairs.sources], other[pairs.targets], len(source))
    # Rounded, so that equal counts tie whichever way round the sums were made.
    scores = scores.round(6)
    return np.append(np.where(scores >= round(pruning_threshold(len(source)), 6), scores, 0), 0)
