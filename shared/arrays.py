"""Array idioms that several stores and builds need."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]  # only where a function really takes any element type
IntArray = NDArray[np.integer[Any]]  # ids, indices and counts
FloatArray = NDArray[np.floating[Any]]
BoolArray = NDArray[np.bool_]


def starts_of(lengths: Array) -> Array:
    """Where each of consecutive runs starts, then where the last one ends."""
    starts = np.zeros(len(lengths) + 1, np.int64)
    lengths.cumsum(out=starts[1:])
    return starts


def ranges(starts: Array, lengths: Array) -> Array:
    """The ranges from each start, one after another."""
    ends = lengths.astype(np.int64).cumsum()
    indices: Array = (starts + (lengths - ends)).repeat(lengths)
    indices += np.arange(len(indices))
    return indices


def run_starts(ordered: Array) -> Array:
    """The index of the first of each run of equal values."""
    first = np.empty(len(ordered), bool)
    first[:1] = True
    np.not_equal(ordered[1:], ordered[:-1], out=first[1:])
    return first.nonzero()[0]


def distinct(values: Array) -> Array:
    """As `np.unique`, which takes several times as long on a few hundred numbers."""
    ordered = values.copy()
    ordered.sort()
    return ordered.take(run_starts(ordered))


def run_lengths(starts: Array, total: int) -> Array:
    lengths = np.empty_like(starts)
    lengths[:-1] = starts[1:]
    lengths[-1:] = total
    return lengths - starts


def best(scores: Array, count: int) -> Array:
    """Indices of the highest scores, highest first; of equal scores, the earlier."""
    if len(scores) > 2 * count > 0:
        floor = np.partition(scores, len(scores) - count)[len(scores) - count]
        kept: Array = (scores >= floor).nonzero()[0]
        return kept[(-scores[kept]).argsort(kind="stable")[:count]]
    return (-scores).argsort(kind="stable")[:count]


def merge(keys: Array, weights: Array) -> tuple[Array, Array, Array]:
    """The distinct keys in order, the sum of each one's weights, and the index of its heaviest."""
    if not len(keys):
        return keys, weights, np.zeros(0, np.intp)
    order = np.lexsort((-weights, keys))
    starts = run_starts(keys.take(order))
    heaviest = order.take(starts)
    return keys.take(heaviest), np.add.reduceat(weights.take(order), starts), heaviest


def find(ordered: Array, wanted: Array) -> tuple[Array, Array]:
    """Where each wanted value is in a sorted array, and whether it is there at all."""
    if not len(ordered):
        return np.zeros(wanted.shape, np.intp), np.zeros(wanted.shape, bool)
    places = ordered[:-1].searchsorted(wanted)
    return places, ordered[places] == wanted


def blocks(starts: Array, size: int, most: int) -> Iterator[tuple[int, int]]:
    """Cut consecutive runs into blocks of about `size` items and at most `most` runs. A longer run
    stands alone."""
    low = 0
    while low < len(starts) - 1:
        high = min(
            max(int(starts.searchsorted(starts[low] + size, "right")) - 1, low + 1), low + most
        )
        yield low, high
        low = high


def shares(weights: Array) -> NDArray[np.float32]:
    """Weights scaled to add up to 1, unless they are all 0."""
    return np.divide(weights, max(np.add.reduce(weights, None), 1e-9), dtype=np.float32)


def unit_rows(matrix: Array) -> Array:
    if matrix.ndim == 1:
        return matrix / max(math.sqrt(matrix.dot(matrix)), 1e-9)
    scaled: Array = matrix / np.maximum(np.sqrt(np.vecdot(matrix, matrix)), 1e-9)[..., None]
    return scaled
