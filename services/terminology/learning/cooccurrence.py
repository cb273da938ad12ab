"""The association between the items of aligned sentences, as Moore (2001) measures it."""

import numpy as np
from numpy.typing import ArrayLike

from shared.alignment.grid import WordPairs
from shared.alignment.sentences import Sentences
from shared.arrays import FloatArray, IntArray
from shared.likelihood import log_likelihood_ratio

# Scores are rounded, so that equal counts tie whichever way round the sums were made.
DECIMALS = 6


def association(together: ArrayLike, first: ArrayLike, second: ArrayLike, total: int) -> FloatArray:
    """The log-likelihood ratio, from numbers of sentences."""
    return log_likelihood_ratio(together, first, second, total).round(DECIMALS)


def pruning_threshold(total: int) -> float:
    """The association of two items that meet once, and occur once more each."""
    return max(float(association(1, 2, 2, total)), 0.0) if total > 2 else 0.0


def pruned_associations(
    pairs: WordPairs, together: IntArray, source: Sentences, target: Sentences
) -> FloatArray:
    """By pair, and then one more for padding. It is 0 for the pairs that are pruned."""
    source_counts = source.incidence().sum(axis=0)[pairs.sources]
    target_counts = target.incidence().sum(axis=0)[pairs.targets]
    scores = association(together, source_counts, target_counts, len(source))
    return np.append(np.where(scores >= pruning_threshold(len(source)), scores, 0), 0)
