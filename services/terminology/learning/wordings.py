"""Counting phrases without making a string of each."""

from typing import NamedTuple

import numpy as np

from services.terminology.learning.side import BitextSide
from shared.arrays import IntArray, merge, ranges, starts_of

# Occurrences of a compound that are read to choose its wording: more is surer, and slower.
WORDING_SAMPLE = 20
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_TIE_BREAK = 1e-6


class WordingGroups(NamedTuple):
    """Occurrences that count as the same phrase."""

    sizes: IntArray
    examples: IntArray  # an occurrence that has the group's commonest wording


def _scramble(values: IntArray) -> IntArray:
    mixed = (values.astype(np.uint64) + np.uint64(1)) * _MIXER
    return np.asarray((mixed ^ (mixed >> np.uint64(29))) * _MIXER)


def fingerprints(ids: IntArray, starts: IntArray, ends: IntArray) -> IntArray:
    """A 64-bit hash of each stretch of `ids`. None may be empty."""
    if not len(starts):
        return np.zeros(0, np.uint64)
    lengths = ends - starts
    tokens = ranges(starts, lengths)
    places = (tokens - np.repeat(starts, lengths)).astype(np.uint64)
    return np.add.reduceat(_scramble(_scramble(ids[tokens]) ^ places), starts_of(lengths)[:-1])


def commonest_wordings(
    side: BitextSide, columns: IntArray, starts: IntArray, ends: IntArray
) -> WordingGroups:
    """Group the occurrences whose columns are equal."""
    groups: IntArray = np.zeros(columns.shape[1], np.uint64)
    for row in columns:
        groups = _scramble(groups ^ _scramble(row))
    worded = _scramble(groups) ^ fingerprints(side.forms.ids, starts, ends)
    _, firsts, counts = np.unique(worded, return_index=True, return_counts=True)
    # Of equally common wordings, the shortest.
    brevity = _TIE_BREAK / (ends - starts)[firsts] / counts.sum()
    _, sizes, heaviest = merge(groups[firsts], counts + brevity)
    return WordingGroups(np.floor(sizes).astype(np.int64), firsts[heaviest])
