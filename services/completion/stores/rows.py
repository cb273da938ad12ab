"""Sparse tables from a hashed context to words, as one sorted array of keys beside one of values.

A key is 4 bits of table, 38 of context and 22 of word. A context's row is therefore one slice, and
any number of rows of any tables are fetched by two binary searches.
"""

from collections.abc import Iterable, Sequence
from operator import mul
from typing import NamedTuple

import numpy as np
from xxhash import xxh3_64_intdigest

from services.completion.stores.files import ModelFiles
from shared.arrays import BoolArray, FloatArray, IntArray, ranges, run_lengths, run_starts

Hashes = IntArray  # unsigned, of 64 bits

WORD_BITS = 22
LAST_WORD = (1 << WORD_BITS) - 1
_TABLE_SHIFT = 60
_CONTEXT_SHIFT = WORD_BITS + 64 - _TABLE_SHIFT
_LARGEST_VALUE = 60_000  # what half precision holds
# Odd constants for multiply-shift hashing, one for each place in a context.
_MULTIPLIERS = [xxh3_64_intdigest(bytes([place])) | 1 for place in range(8)]


def hashes(strings: Iterable[str]) -> Hashes:
    digests = (xxh3_64_intdigest(string.encode(errors="replace")) for string in strings)
    return np.fromiter(digests, np.uint64)


def mix(parts: Sequence[IntArray], first_place: int = 0) -> Hashes:
    """One hash of several ids or hashes. Mixes over different places may be added together."""
    terms = (
        part.astype(np.uint64) * _MULTIPLIERS[place]
        for place, part in enumerate(parts, first_place)
    )
    return np.asarray(sum(terms))


def mix_one(parts: Sequence[int], first_place: int = 0) -> int:
    """The same for a single context, without the overhead of arrays."""
    total: int = sum(map(mul, parts, _MULTIPLIERS[first_place:]))
    return total % (1 << 64)


def row_keys(table: int | Hashes, contexts: Hashes) -> Hashes:
    """The key at which each context's row starts."""
    return contexts >> _CONTEXT_SHIFT << WORD_BITS | np.asarray(table, np.uint64) << _TABLE_SHIFT


def row_key(table: int, context: int) -> int:
    return context >> _CONTEXT_SHIFT << WORD_BITS | table << _TABLE_SHIFT


def entry_keys(table: int, contexts: Hashes, words: IntArray) -> Hashes:
    return row_keys(table, contexts) | words.astype(np.uint64)


class TableEntries(NamedTuple):
    """Part of a table while it is built, in order of key."""

    keys: Hashes
    values: FloatArray

    @classmethod
    def tally(cls, keys: Hashes) -> "TableEntries":
        """How often each key occurs."""
        ordered = np.sort(keys)
        starts = run_starts(ordered)
        return cls(ordered[starts], run_lengths(starts, len(keys)).astype(np.float32))

    @classmethod
    def add(cls, keys: Hashes, values: FloatArray) -> "TableEntries":
        """The sum of each key's values."""
        order = np.argsort(keys)
        starts = run_starts(keys[order])
        sums = np.add.reduceat(values[order].astype(np.float64), starts)
        return cls(keys[order[starts]], sums.astype(np.float32))

    @property
    def words(self) -> IntArray:
        return (self.keys & LAST_WORD).astype(np.int32)

    def row_totals(self) -> FloatArray:
        """For each entry, the sum of its row."""
        starts = run_starts(self.keys >> WORD_BITS)
        totals = np.add.reduceat(self.values, starts)
        return np.repeat(totals, run_lengths(starts, len(self.keys)))

    def where(self, kept: BoolArray) -> "TableEntries":
        return TableEntries(self.keys[kept], self.values[kept])


def write_rows(files: ModelFiles, name: str, tables: Iterable[TableEntries]) -> None:
    """`tables` come in order of table number."""
    keys: list[Hashes] = [np.zeros(0, np.uint64)]
    values: list[FloatArray] = [np.zeros(0, np.float16)]
    for table in tables:
        keys.append(table.keys)
        values.append(np.minimum(table.values, _LARGEST_VALUE).astype(np.float16))
    files.put_array(f"{name}.keys", np.concatenate(keys))
    files.put_array(f"{name}.values", np.concatenate(values))


class FetchedRows(NamedTuple):
    """The entries of several rows."""

    rows: IntArray  # which of the rows asked for
    words: IntArray
    values: FloatArray


class HashedRows:
    """The tables that `write_rows` wrote under one name."""

    def __init__(self, files: ModelFiles, name: str) -> None:
        self.keys: Hashes = files.array(f"{name}.keys")
        self.values: FloatArray = files.array(f"{name}.values")

    def fetch(self, keys: Hashes) -> FetchedRows:
        starts = self.keys.searchsorted(keys)
        lengths = self.keys.searchsorted(keys | LAST_WORD) - starts
        places = ranges(starts, lengths)
        return FetchedRows(
            rows=np.arange(len(keys)).repeat(lengths),
            words=(self.keys[places] & LAST_WORD).view(np.int64),
            values=self.values[places].astype(np.float32),
        )

    def dense(self, keys: Hashes, width: int) -> FloatArray:
        """Rows whose words are all below `width`, as a matrix."""
        entries = self.fetch(keys)
        matrix = np.zeros((len(keys), width), np.float32)
        matrix[entries.rows, entries.words] = entries.values
        return matrix
