"""Counting phrases without making a string of each."""

import numpy as np

from services.terminology.learning.side import Side
from shared.arrays import Array, merge, ranges, starts_of

# Occurrences of a compound that are read to choose its wording.
WORDING_SAMPLE = 20
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def _scramble(values: Array) -> Array:
    mixed = (values.astype(np.uint64) + np.uint64(1)) * _MIXER
    return np.asarray((mixed ^ (mixed >> np.uint64(29))) * _MIXER)


def fingerprints(ids: Array, starts: Array, ends: Array) -> Array:
    """A 64-bit hash of each stretch of `ids`. None may be empty."""
    if not len(starts):
        return np.zeros(0, np.uint64)
    lengths = ends - starts
    places = ranges(starts, lengths)
    items = _scramble(
        _scramble(ids[places]) ^ (places - np.repeat(starts, lengths)).astype(np.uint64)
    )
    return np.add.reduceat(items, starts_of(lengths)[:-1])


def column_fingerprints(columns: Array) -> Array:
    found = np.zeros(columns.shape[1], np.uint64)
    for row in columns:
        found = _scramble(found ^ _scramble(row))
    return found


def commonest_wordings(
    side: Side, columns: Array, starts: Array, ends: Array
) -> tuple[Array, Array]:
    """Group occurrences by their columns. Gives each group's size, and a member that has its
    commonest wording."""
    groups = column_fingerprints(columns)
    worded = _scramble(groups) ^ fingerprints(side.forms.ids, starts, ends)
    _, firsts, counts = np.unique(worded, return_index=True, return_counts=True)
    # Of equally common wordings, the shortest.
    _, sizes, heaviest = merge(
        groups[firsts], counts + 1e-6 / (ends - starts)[firsts] / counts.sum()
    )
    return np.floor(sizes).astype(np.int64), firsts[heaviest]
