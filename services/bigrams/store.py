"""The two LMDB tables of a language. Both are keyed by lemma id, and a value is a matrix of 32-bit integers.

pairs: a column a partner, in order of id: the partner, the count, and the pair's shape.
expressions: a column an expression that starts with the lemma, commonest first: the other lemmas, then the count.
"""

import numpy as np

from shared.arrays import Array
from shared.pack.pack import Pack
from shared.pack.stores import Table, open_table

LONGEST_EXPRESSION = 4


def row_key(lemma: int) -> bytes:
    return lemma.to_bytes(4, "big", signed=True)


class BigramStore:
    def __init__(self, pack: Pack, code: str) -> None:
        self._pairs = open_table(pack.root / "bigrams" / code / "pairs.lmdb")
        self._expressions = open_table(pack.root / "bigrams" / code / "expressions.lmdb")

    def partners(self, lemma: int) -> Array:
        return _matrix(self._pairs, lemma, 3)

    def expressions(self, lemma: int) -> Array:
        return _matrix(self._expressions, lemma, LONGEST_EXPRESSION)

    def cross(self, firsts: Array, seconds: Array) -> tuple[Array, Array]:
        """The count and shape of every pair of one word from each list."""
        order = seconds.argsort()
        wanted = seconds[order].astype(np.int32)
        cells = np.zeros((len(firsts), 3, len(wanted)), np.int32)
        with self._pairs.environment.begin(buffers=True) as transaction:
            for lemma, cell in zip(firsts.tolist(), cells, strict=True):
                if (value := transaction.get(row_key(lemma))) is not None:
                    row = np.ndarray((3, len(value) // 12), np.int32, value)
                    row.take(row[0].searchsorted(wanted), 1, cell, "clip")
        cells[:, 1:] *= (cells[:, 0] == wanted)[:, None]
        back = order.argsort()
        return cells[:, 1].take(back, 1), cells[:, 2].take(back, 1)


def _matrix(table: Table, lemma: int, rows: int) -> Array:
    return np.frombuffer(table.get(row_key(lemma)) or b"", np.int32).reshape(rows, -1)
