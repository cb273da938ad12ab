"""Array idioms that several stores and builds need."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]  # only where a function really takes any element type
IntArray = NDArray[np.integer[Any]]  # ids, indices and counts
FloatArray = NDArray[np.floating[Any]]
BoolArray = NDArray[np.bool_]

EPSILON = 1e-9  # stands in for a divisor of 0


class MergedKeys(NamedTuple):
    """Distinct keys in order, with the sum of each one's weights and the index of its heaviest."""

    keys: IntArray
    sums: Array  # of the weights' own type
    heaviest: IntArray


class SortedSearch(NamedTuple):
    """Where each wanted value is in a sorted array, and whether it is there at all."""

    places: IntArray
    present: BoolArray


def starts_of(lengths: IntArray | BoolArray) -> IntArray:
    """Where each of consecutive runs starts, then where the last one ends."""
    starts = np.zeros(len(lengths) + 1, np.int64)
    lengths.cumsum(out=starts[1:])
    return starts


def ranges(starts: IntArray, lengths: IntArray) -> IntArray:
    """The ranges from each start, one after another."""
    ends = lengths.astype(np.int64).cumsum()
    indices: IntArray = (starts + (lengths - ends)).repeat(lengths)
    indices += np.arange(len(indices))
    return indices


def run_starts(ordered: Array) -> IntArray:
    """The index of the first of each run of equal values."""
    first = np.empty(len(ordered), bool)
    first[:1] = True
    np.not_equal(ordered[1:], ordered[:-1], out=first[1:])
    return first.nonzero()[0]


def distinct(values: IntArray) -> IntArray:
    """As `np.unique`, which takes several times as long on a few hundred numbers."""
    ordered = values.copy()
    ordered.sort()
    return ordered.take(run_starts(ordered))


def run_lengths(starts: IntArray, total: int) -> IntArray:
    """The length of each of consecutive runs, which together have `total` items."""
    ends = np.empty_like(starts)
    ends[:-1] = starts[1:]
    ends[-1:] = total
    return ends - starts


def best(scores: Array, count: int) -> IntArray:
    """Indices of the highest scores, highest first; of equal scores, the earlier."""
    if len(scores) > 2 * count > 0:
        floor = np.partition(scores, len(scores) - count)[len(scores) - count]
        kept: IntArray = (scores >= floor).nonzero()[0]
        return kept[(-scores[kept]).argsort(kind="stable")[:count]]
    return (-scores).argsort(kind="stable")[:count]


def merge(keys: IntArray, weights: Array) -> MergedKeys:
    """Add up the weights of equal keys."""
    if not len(keys):
        return MergedKeys(keys, weights, np.zeros(0, np.intp))
    order = np.lexsort((-weights, keys))
    starts = run_starts(keys.take(order))
    heaviest = order.take(starts)
    sums = np.add.reduceat(weights.take(order), starts)
    return MergedKeys(keys.take(heaviest), sums, heaviest)


def find(ordered: Array, wanted: Array) -> SortedSearch:
    """Search a sorted array. Every place is a valid index, unless the array is empty."""
    if not len(ordered):
        return SortedSearch(np.zeros(wanted.shape, np.intp), np.zeros(wanted.shape, bool))
    places = ordered[:-1].searchsorted(wanted)
    return SortedSearch(places, ordered[places] == wanted)


def blocks(starts: IntArray, size: int, most: int) -> Iterator[tuple[int, int]]:
    """Cut consecutive runs into blocks of about `size` items and at most `most` runs.

    A longer run stands alone.
    """
    low = 0
    while low < len(starts) - 1:
        fitting = int(starts.searchsorted(starts[low] + size, "right")) - 1
        high = min(max(fitting, low + 1), low + most)
        yield low, high
        low = high


def shares(weights: Array) -> NDArray[np.float32]:
    """Weights scaled to add up to 1, unless they are all 0."""
    return np.divide(weights, max(np.add.reduce(weights, None), EPSILON), dtype=np.float32)


def unit_rows(matrix: FloatArray) -> FloatArray:
    """A vector, or each row of a matrix, scaled to length 1."""
    if matrix.ndim == 1:
        return matrix / max(math.sqrt(matrix.dot(matrix)), EPSILON)
    lengths = np.maximum(np.sqrt(np.vecdot(matrix, matrix)), EPSILON)
    scaled: FloatArray = matrix / lengths[..., None]
    return scaled
