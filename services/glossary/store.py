"""Glossaries within one transaction. Format 1 has three tables:

heads    owner, NUL, name                 -> a `Head` as JSON
entries  the head's id, `entries.key_of`  -> [source, target, forbidden, note, serial] as JSON
index    the head's id, a posting         -> see `index`

The index is derived from the entries, and is made again when the head's `rules` are not this
release's.
"""

import secrets
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import lmdb
import orjson

from services.glossary import index
from services.glossary.database import Database
from services.glossary.entries import Prepared, postings_of
from services.glossary.words import Word, fingerprint
from shared.contracts.glossary import Summary
from shared.formats.records import Term


@dataclass(slots=True)
class Head:
    owner: str
    name: str
    source: str
    target: str
    id: str
    rules: str
    entries: int = 0
    forbidden: int = 0
    # Counts entries as they are added: of two translations of a term, the earlier ranks first.
    serial: int = 0
    version: str = ""
    modified: str = ""

    @classmethod
    def new(cls, owner: str, name: str, source: str, target: str) -> "Head":
        return cls(owner, name, source, target, secrets.token_hex(8), _rules(source, target))

    @property
    def prefix(self) -> bytes:
        return bytes.fromhex(self.id)

    @property
    def stale(self) -> bool:
        return self.rules != _rules(self.source, self.target)

    @property
    def summary(self) -> Summary:
        return Summary(
            self.name,
            self.source,
            self.target,
            self.entries,
            self.forbidden,
            self.version,
            self.modified,
        )


class Store:
    def __init__(self, database: Database, transaction: lmdb.Transaction) -> None:
        self._heads = transaction.cursor(database.heads)
        self._entries = transaction.cursor(database.entries)
        self._index = transaction.cursor(database.index)

    def head(self, owner: str, name: str) -> Head | None:
        value = self._heads.get(_head_key(owner, name))
        return Head(**orjson.loads(value)) if value else None

    def heads(self, owner: str | None = None) -> list[Head]:
        prefix = b"" if owner is None else _head_key(owner, "")
        return [Head(**orjson.loads(value)) for _, value in _under(self._heads, prefix)]

    def entry(self, head: Head, key: bytes) -> tuple[Term, int]:
        """The term and serial of a key that the index gave."""
        return _decode(self._entries.get(head.prefix + key))

    def entries(self, head: Head) -> Iterator[tuple[Term, int]]:
        """Each term and its serial, in alphabetical order of source."""
        return (_decode(value) for _, value in _under(self._entries, head.prefix))

    def find(self, head: Head, side: bytes, words: Sequence[Word]) -> set[index.Found]:
        return index.find(self._index, head.prefix + side, words)

    def save(self, head: Head) -> None:
        """Record a change, under a new version."""
        head.version = secrets.token_hex(8)
        head.modified = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
        self._put_head(head)

    def fill(self, head: Head, entries: Sequence[Prepared]) -> None:
        """Make a new head, with these entries, the glossary of its name."""
        if old := self.head(head.owner, head.name):
            self.drop(old)
        rows = ((entry.key, _encode(entry.term, serial)) for serial, entry in enumerate(entries))
        _put_all(self._entries, head.prefix, rows)
        _put_all(
            self._index, head.prefix, (posting for entry in entries for posting in entry.postings)
        )
        head.entries = head.serial = len(entries)
        head.forbidden = sum(entry.term.forbidden for entry in entries)
        self.save(head)

    def put(self, head: Head, entry: Prepared) -> Term | None:
        """Returns the term that it takes the place of."""
        old, serial = self.remove(head, entry.key) or (None, head.serial)
        self._entries.put(head.prefix + entry.key, _encode(entry.term, serial))
        _put_all(self._index, head.prefix, entry.postings)
        head.serial += 1
        head.entries += 1
        head.forbidden += entry.term.forbidden
        return old

    def remove(self, head: Head, key: bytes) -> tuple[Term, int] | None:
        value = self._entries.pop(head.prefix + key)
        if value is None:
            return None
        term, serial = _decode(value)
        for path, _ in postings_of(key, term, head.source, head.target):
            self._index.pop(head.prefix + path)
        head.entries -= 1
        head.forbidden -= term.forbidden
        return term, serial

    def drop(self, head: Head) -> None:
        _clear(self._entries, head.prefix)
        _clear(self._index, head.prefix)
        self._heads.pop(_head_key(head.owner, head.name))

    def reindex(self, head: Head) -> None:
        """The entries do not change, so neither does the version."""
        _clear(self._index, head.prefix)
        for key, value in _under(self._entries, head.prefix):
            postings = postings_of(
                key.removeprefix(head.prefix), _decode(value)[0], head.source, head.target
            )
            _put_all(self._index, head.prefix, postings)
        head.rules = _rules(head.source, head.target)
        self._put_head(head)

    def _put_head(self, head: Head) -> None:
        self._heads.put(_head_key(head.owner, head.name), orjson.dumps(head))


def _rules(source: str, target: str) -> str:
    return f"{fingerprint(source)} {fingerprint(target)}"


def _head_key(owner: str, name: str) -> bytes:
    return f"{owner}\0{name}".encode()


def _encode(term: Term, serial: int) -> bytes:
    return orjson.dumps([term.source, term.target, term.forbidden, term.note, serial])


def _decode(value: Any) -> tuple[Term, int]:
    source, target, forbidden, note, serial = orjson.loads(value)
    return Term(source, target, forbidden, note), serial


def _under(cursor: lmdb.Cursor, prefix: bytes) -> Iterator[tuple[bytes, bytes]]:
    if cursor.set_range(prefix):
        for key, value in cursor:
            if not bytes(key).startswith(prefix):
                return
            yield bytes(key), bytes(value)


def _put_all(cursor: lmdb.Cursor, prefix: bytes, items: Iterable[tuple[bytes, bytes]]) -> None:
    cursor.putmulti(sorted((prefix + key, value) for key, value in items))


def _clear(cursor: lmdb.Cursor, prefix: bytes) -> None:
    cursor.set_range(prefix)
    while bytes(cursor.key()).startswith(prefix):
        cursor.delete()
