"""The two LMDB tables of a language, both from a lemma id to a matrix of 32-bit integers.

pairs: a column a partner, in order of id: the partner, the count, and the pair's shape.
expressions: a column an expression that starts with the lemma, commonest first: the other lemmas,
then the count.
"""

import threading
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from shared.arrays import IntArray
from shared.contracts.bigrams import CooccurrenceMatrix
from shared.pack.pack import Pack
from shared.pack.stores import Table, open_table

LONGEST_EXPRESSION = 4
LOCATED_LEMMAS = 20_000  # whose place in the file is remembered, at about 600 bytes each
_PAIR_ROWS = 3
_NO_PARTNER = bytes(4 * _PAIR_ROWS)


class Partners(NamedTuple):
    """The words that occur near one word, in order of id."""

    ids: IntArray
    counts: IntArray
    shapes: IntArray


class StoredExpressions(NamedTuple):
    """The expressions that start with one word, commonest first."""

    following: IntArray  # a column an expression: its other lemmas, padded with 0
    counts: IntArray

    def last_lemmas(self) -> IntArray:
        rows = np.count_nonzero(self.following, axis=0) - 1
        lemmas: IntArray = self.following[rows, np.arange(len(self.counts))]
        return lemmas


def row_key(lemma: int) -> bytes:
    return lemma.to_bytes(4, "big", signed=True)


class BigramStore:
    """The pairs and expressions of one language."""

    def __init__(self, pack: Pack, code: str) -> None:
        self._pairs = open_table(pack.root / "bigrams" / code / "pairs.lmdb")
        self._expressions = open_table(pack.root / "bigrams" / code / "expressions.lmdb")
        # The file never changes, so one transaction stays open, and with it the views that it has
        # given.
        self._transaction = self._pairs.environment.begin(buffers=True)
        self._reading = threading.Lock()
        self._located = lru_cache(LOCATED_LEMMAS)(self._locate)

    def partners(self, lemma: int) -> Partners:
        ids, counts, shapes = _matrix(self._pairs, lemma, _PAIR_ROWS)
        return Partners(ids, counts, shapes)

    def expressions(self, lemma: int) -> StoredExpressions:
        table = _matrix(self._expressions, lemma, LONGEST_EXPRESSION)
        return StoredExpressions(following=table[:-1], counts=table[-1])

    def cooccurrences(self, firsts: IntArray, seconds: IntArray) -> CooccurrenceMatrix:
        """The count and shape of every pair of one word from each list."""
        order = seconds.argsort()
        wanted = seconds.take(order).astype(np.int32)
        cells = np.zeros((len(firsts), _PAIR_ROWS, len(wanted)), np.int32)
        for first, cell in zip(firsts.tolist(), cells, strict=True):
            partners, table = self._located(first)
            table.take(partners.searchsorted(wanted), 1, cell, "clip")
        ids, counts, shapes = cells.swapaxes(0, 1)
        present = ids == wanted
        given_order = order.argsort()
        return CooccurrenceMatrix(
            counts=(counts * present).take(given_order, 1),
            shapes=(shapes * present).take(given_order, 1),
        )

    def total(self, firsts: IntArray, seconds: IntArray) -> int:
        """How often any word of one list occurs near any of the other."""
        return int(self.cooccurrences(firsts, seconds).counts.sum())

    def _locate(self, lemma: int) -> tuple[IntArray, IntArray]:
        """A lemma's partners and its whole matrix, as views of the mapped file."""
        with self._reading:
            value = self._transaction.get(row_key(lemma), _NO_PARTNER)
        table = np.frombuffer(value, np.int32).reshape(_PAIR_ROWS, -1)
        return table[0], table


def _matrix(table: Table, lemma: int, rows: int) -> IntArray:
    return np.frombuffer(table.get(row_key(lemma)) or b"", np.int32).reshape(rows, -1)
