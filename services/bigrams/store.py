"""The two LMDB tables of a language. Both are keyed by lemma id, and a value is a matrix of 32-bit
integers.

pairs: a column a partner, in order of id: the partner, the count, and the pair's shape.
expressions: a column an expression that starts with the lemma, commonest first: the other lemmas,
then the count.
"""

import threading
from functools import lru_cache

import numpy as np

from shared.arrays import Array
from shared.pack.pack import Pack
from shared.pack.stores import Table, open_table

LONGEST_EXPRESSION = 4
LOCATED_LEMMAS = 20_000  # whose place in the file is remembered, at about 600 bytes each
_NO_PARTNER = bytes(12)


def row_key(lemma: int) -> bytes:
    return lemma.to_bytes(4, "big", signed=True)


class BigramStore:
    def __init__(self, pack: Pack, code: str) -> None:
        self._pairs = open_table(pack.root / "bigrams" / code / "pairs.lmdb")
        self._expressions = open_table(pack.root / "bigrams" / code / "expressions.lmdb")
        # The file never changes, so one transaction stays open, and with it the views that it has
        # given.
        self._transaction = self._pairs.environment.begin(buffers=True)
        self._reading = threading.Lock()
        self._located = lru_cache(LOCATED_LEMMAS)(self._locate)

    def partners(self, lemma: int) -> Array:
        return _matrix(self._pairs, lemma, 3)

    def expressions(self, lemma: int) -> Array:
        return _matrix(self._expressions, lemma, LONGEST_EXPRESSION)

    def cross(self, firsts: Array, seconds: Array) -> tuple[Array, Array]:
        """The count and shape of every pair of one word from each list."""
        order = seconds.argsort()
        wanted = seconds.take(order).astype(np.int32)
        cells = np.zeros((len(firsts), 3, len(wanted)), np.int32)
        for (partners, table), cell in zip(map(self._located, firsts.tolist()), cells, strict=True):
            table.take(partners.searchsorted(wanted), 1, cell, "clip")
        found, back = cells[:, 0] == wanted, order.argsort()
        return (cells[:, 1] * found).take(back, 1), (cells[:, 2] * found).take(back, 1)

    def _locate(self, lemma: int) -> tuple[Array, Array]:
        """A lemma's partners and its whole matrix, as views of the mapped file."""
        with self._reading:
            value = self._transaction.get(row_key(lemma), _NO_PARTNER)
        table = np.ndarray((3, len(value) // 12), np.int32, value)
        return table[0], table


def _matrix(table: Table, lemma: int, rows: int) -> Array:
    return np.frombuffer(table.get(row_key(lemma)) or b"", np.int32).reshape(rows, -1)
