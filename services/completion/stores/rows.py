"""Sparse tables from a hashed context to words, as one sorted array of keys beside one of values.

A key is 4 bits of table, 38 of context and 22 of word. A context's row is therefore one slice, and
any number of rows of any tables are fetched by two binary searches.
"""

from collections.abc import Iterable, Sequence
from operator import mul
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from xxhash import xxh3_64_intdigest

from shared.arrays import ranges, run_starts
from shared.pack.stores import load_array

# All three are arrays of any type to the checker, whose rules for mixed types are narrower than
# numpy's.
Hashes = NDArray[Any]
Indices = NDArray[Any]
Numbers = NDArray[Any]

WORD_BITS = 22
LAST_WORD = (1 << WORD_BITS) - 1
_TABLE_SHIFT = 60
_CONTEXT_SHIFT = WORD_BITS + 64 - _TABLE_SHIFT
_LARGEST_VALUE = 60_000  # what half precision holds
# Odd constants for multiply-shift hashing, one for each place in a context.
_PLACES = [xxh3_64_intdigest(bytes([place])) | 1 for place in range(8)]


def hashes(strings: Iterable[str]) -> Hashes:
    return np.fromiter(
        (xxh3_64_intdigest(string.encode(errors="replace")) for string in strings), np.uint64
    )


def mix(parts: Sequence[Indices], first_place: int = 0) -> Hashes:
    """One hash of several ids or hashes. Mixes over different places may be added together."""
    return np.asarray(
        sum(part.astype(np.uint64) * _PLACES[at] for at, part in enumerate(parts, first_place))
    )


def mix_one(parts: Sequence[int], first_place: int = 0) -> int:
    """The same for a single context, without the overhead of arrays."""
    return sum(map(mul, parts, _PLACES[first_place:])) % (1 << 64)


def row_keys(table: int | Hashes, contexts: Hashes) -> Hashes:
    """The key at which each context's row starts."""
    return contexts >> _CONTEXT_SHIFT << WORD_BITS | np.asarray(table, np.uint64) << _TABLE_SHIFT


def row_key(table: int, context: int) -> int:
    return context >> _CONTEXT_SHIFT << WORD_BITS | table << _TABLE_SHIFT


def entry_keys(table: int, contexts: Hashes, words: Indices) -> Hashes:
    return row_keys(table, contexts) | words.astype(np.uint64)


class Entries(NamedTuple):
    """Part of a table while it is built, in order of key."""

    keys: Hashes
    values: Numbers

    @classmethod
    def tally(cls, keys: Hashes) -> "Entries":
        ordered = np.sort(keys)
        starts = run_starts(ordered)
        return cls(ordered[starts], np.diff(starts, append=len(keys)).astype(np.float32))

    @classmethod
    def add(cls, keys: Hashes, values: Numbers) -> "Entries":
        order = np.argsort(keys)
        starts = run_starts(keys[order])
        return cls(
            keys[order[starts]],
            np.add.reduceat(values[order].astype(np.float64), starts).astype(np.float32),
        )

    @property
    def words(self) -> Indices:
        return (self.keys & LAST_WORD).astype(np.int32)

    def row_totals(self) -> Numbers:
        """For each entry, the sum of its row."""
        starts = run_starts(self.keys >> WORD_BITS)
        return np.repeat(
            np.add.reduceat(self.values, starts), np.diff(starts, append=len(self.keys))
        )

    def where(self, kept: NDArray[np.bool_]) -> "Entries":
        return Entries(self.keys[kept], self.values[kept])


def write_rows(folder: Path, name: str, tables: Iterable[Entries]) -> None:
    """`tables` come in order of table number."""
    parts = [
        (table.keys, np.minimum(table.values, _LARGEST_VALUE).astype(np.float16))
        for table in tables
    ]
    np.save(
        folder / f"{name}.keys.npy",
        np.concatenate([np.zeros(0, np.uint64), *(keys for keys, _ in parts)]),
    )
    np.save(
        folder / f"{name}.values.npy",
        np.concatenate([np.zeros(0, np.float16), *(values for _, values in parts)]),
    )


class Found(NamedTuple):
    """The entries of several rows."""

    rows: Indices  # which of the rows asked for
    words: Indices
    values: Numbers


class Rows:
    def __init__(self, folder: Path, name: str) -> None:
        self.keys: Hashes = load_array(folder / f"{name}.keys.npy")
        self.values: Numbers = load_array(folder / f"{name}.values.npy")

    def fetch(self, keys: Hashes) -> Found:
        starts = self.keys.searchsorted(keys)
        lengths = self.keys.searchsorted(keys | LAST_WORD) - starts
        at = ranges(starts, lengths)
        words = (self.keys[at] & LAST_WORD).view(np.int64)
        return Found(
            np.arange(len(keys)).repeat(lengths), words, self.values[at].astype(np.float32)
        )

    def dense(self, keys: Hashes, width: int) -> Numbers:
        """Rows whose words are all below `width`, as a matrix."""
        found, matrix = self.fetch(keys), np.zeros((len(keys), width), np.float32)
        matrix[found.rows, found.words] = found.values
        return matrix
