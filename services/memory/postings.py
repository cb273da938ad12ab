"""The inverted index: for each term, the serials of the units that hold it, in ascending order.

A term's list is cut into chunks. A key is the index's prefix, the term and the chunk's first
serial, so a write touches only the last chunk of each of its terms. A removed unit stays listed
until a sweep; readers tell by its state.
"""

from collections.abc import Collection

import lmdb
import numpy as np

from services.memory.words import InvertedUnits
from shared.arrays import BoolArray, IntArray, distinct
from shared.storage.cursors import under

SERIAL = np.dtype("<u4")
TERM_BYTES = 8
# A chunk takes more serials up to this size: longer ones are read faster, and rewritten slower.
CHUNK_BYTES = 1_000

_AFTER_EVERY_CHUNK = b"\xff" * 5


class Postings:
    """One index, within one transaction."""

    def __init__(self, cursor: lmdb.Cursor, prefix: bytes) -> None:
        self._cursor = cursor
        self._prefix = prefix

    def serials(self, term: int) -> IntArray:
        chunks = under(self._cursor, self._prefix + term.to_bytes(TERM_BYTES))
        return np.frombuffer(b"".join(chunk for _, chunk in chunks), SERIAL)

    def serials_up_to(self, term: int, most: int) -> IntArray | None:
        """None if the term has more, in which case the rest are not read."""
        chunks = []
        room = most * SERIAL.itemsize
        for _, chunk in under(self._cursor, self._prefix + term.to_bytes(TERM_BYTES)):
            room -= len(chunk)
            if room < 0:
                return None
            chunks.append(chunk)
        return np.frombuffer(b"".join(chunks), SERIAL)

    def serials_of_any(self, terms: Collection[int]) -> IntArray:
        lists = sorted(map(self.serials, terms), key=len)
        if len(lists) == 1 or not len(lists[-2]):
            return lists[-1]
        return distinct(np.concatenate(lists))

    def append(self, inverted: InvertedUnits, serials: IntArray) -> None:
        """List units under their serials, which must be above all that are listed."""
        packed = serials[inverted.places].astype(SERIAL).tobytes()
        bounds = (inverted.starts * SERIAL.itemsize).tolist()
        for number, term in enumerate(inverted.terms.tolist()):
            chunk = packed[bounds[number] : bounds[number + 1]]
            self._append(self._prefix + term.to_bytes(TERM_BYTES), chunk)

    def _append(self, term_key: bytes, chunk: bytes) -> None:
        cursor = self._cursor
        if len(chunk) < CHUNK_BYTES:
            on_a_row = (
                cursor.prev() if cursor.set_range(term_key + _AFTER_EVERY_CHUNK) else cursor.last()
            )
            if on_a_row and (key := bytes(cursor.key())).startswith(term_key):
                last = bytes(cursor.value())
                if len(last) + len(chunk) <= CHUNK_BYTES:
                    cursor.put(key, last + chunk)
                    return
        first_serial = chunk[: SERIAL.itemsize][::-1]  # big-endian, so that keys sort by it
        cursor.put(term_key + first_serial, chunk)

    def prune(self, kept: BoolArray, start: bytes, most: int) -> bytes | None:
        """Take out of `most` chunks the serials that are not `kept`. Returns where to go on."""
        rewritten = {}
        resume = None
        for number, (key, chunk) in enumerate(under(self._cursor, self._prefix, start)):
            if number == most:
                resume = key.removeprefix(self._prefix)
                break
            serials = np.frombuffer(chunk, SERIAL)
            keep = kept[serials]
            if not keep.all():
                rewritten[key] = serials[keep].tobytes()
        for key, chunk in rewritten.items():
            if chunk:
                self._cursor.put(key, chunk)
            else:
                self._cursor.pop(key)
        return resume
