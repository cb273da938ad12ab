"""Ranges of keys that share a prefix."""

from collections.abc import Iterable, Iterator

import lmdb

KeyValue = tuple[bytes, bytes]


def under(cursor: lmdb.Cursor, prefix: bytes, start: bytes = b"") -> Iterator[KeyValue]:
    """The rows whose keys have the prefix, in order, from the key `prefix + start`."""
    if not cursor.set_range(prefix + start):
        return
    for key, value in cursor:
        if not bytes(key).startswith(prefix):
            return
        yield bytes(key), bytes(value)


def put_all(cursor: lmdb.Cursor, prefix: bytes, rows: Iterable[KeyValue]) -> None:
    cursor.putmulti(sorted((prefix + key, value) for key, value in rows))


def clear(cursor: lmdb.Cursor, prefix: bytes, most: int | None = None) -> int:
    """Delete the rows whose keys have the prefix, or the first `most`. Returns how many."""
    deleted = 0
    cursor.set_range(prefix)
    while deleted != most and bytes(cursor.key()).startswith(prefix):
        cursor.delete()
        deleted += 1
    return deleted
