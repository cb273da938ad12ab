"""Choosing the few units of a memory that are worth comparing with a segment in full.

Each memory keeps its own inverted index. What is read from one is turned into a shortlist here.
"""

from collections.abc import Callable

import numpy as np

from shared.arrays import FloatArray, IntArray, best


def rarest_first(sizes: IntArray, budget: int) -> IntArray:
    """Which of a segment's posting lists to read, given their sizes: the shortest, until they hold
    `budget` entries together. The very shortest is always read."""
    order = np.argsort(sizes, stable=True)
    affordable = int(np.cumsum(sizes[order]).searchsorted(budget))
    return order[: max(1, affordable)]


def shortlist(
    postings: IntArray,
    weights: FloatArray,
    lengths_of: Callable[[IntArray], IntArray],
    segment_length: int,
    count: int,
) -> IntArray:
    """Up to `count` units, by the share of the longer text that could match, the highest first.
    Of equals the later unit goes first, since memories grow at the end and so do corrections.

    `postings` are the lists that were read, end to end. Each entry's weight is the number of the
    segment's words that it stands for, so a unit in every list weighs about `segment_length`.
    `lengths_of` gives the lengths of units, in words.
    """
    units, places = np.unique(postings, return_inverse=True)
    lengths = lengths_of(units)
    overlap = np.minimum(np.bincount(places, weights, len(units)), lengths)
    share = overlap / np.maximum(lengths, max(segment_length, 1))
    return units[::-1][best(share[::-1], count)]
