"""Two bytes for each serial: whether its unit is visible, whether it is approved, and its length.

This alone decides what a memory holds. An import stores its units with no state, and gives them
all one in its last transaction.
"""

from itertools import pairwise

import lmdb
import numpy as np

from shared.arrays import BoolArray, IntArray, run_starts
from shared.storage.cursors import under

STATE = np.dtype("<u2")
BLOCK = 2_000  # serials a row, so that a row fills one page. Part of the stored format.
HIDDEN = 0
VISIBLE = 1 << 15
APPROVED = 1 << 14
LENGTH = APPROVED - 1  # the bits that hold the number of words in the source

_BLOCK_BYTES = BLOCK * STATE.itemsize
_EMPTY_BLOCK = bytes(_BLOCK_BYTES)


def visible_states(lengths: IntArray, approved: BoolArray) -> IntArray:
    return np.asarray(VISIBLE | approved * APPROVED | np.minimum(lengths, LENGTH), STATE)


class States:
    """The states of one memory, within one transaction."""

    def __init__(self, cursor: lmdb.Cursor, prefix: bytes) -> None:
        self._cursor = cursor
        self._prefix = prefix

    def get(self, serial: int) -> int:
        number, place = divmod(serial, BLOCK)
        start = place * STATE.itemsize
        return int.from_bytes(self._block(number)[start : start + STATE.itemsize], "little")

    def read(self, count: int) -> IntArray:
        """Of the first `count` serials."""
        blocks = [_EMPTY_BLOCK] * (count // BLOCK + 1)
        for key, block in under(self._cursor, self._prefix):
            blocks[int.from_bytes(key.removeprefix(self._prefix))] = block
        return np.frombuffer(b"".join(blocks), STATE, count)

    def swap(self, serials: IntArray, states: IntArray) -> IntArray:
        """Set the states of distinct serials, in ascending order. Returns their old ones."""
        old = np.zeros(len(serials), STATE)
        numbers, places = np.divmod(serials, BLOCK)
        bounds = [*run_starts(numbers).tolist(), len(serials)]
        for start, stop in pairwise(bounds):
            number = int(numbers[start])
            block = np.frombuffer(bytearray(self._block(number)), STATE)
            old[start:stop] = block[places[start:stop]]
            block[places[start:stop]] = states[start:stop]
            self._cursor.put(self._key(number), block.tobytes())
        return old

    def _block(self, number: int) -> bytes:
        return bytes(self._cursor.get(self._key(number)) or _EMPTY_BLOCK)

    def _key(self, number: int) -> bytes:
        return self._prefix + number.to_bytes(4)
