"""Glossaries within one transaction. Format 1 has three tables:

heads    owner, NUL, name                     -> a `GlossaryHeader` as JSON
entries  the header's id, `entries.key_of`    -> [source, target, forbidden, note, serial] as JSON
index    the header's id, a posting           -> see `index`

The index is derived from the entries, and is made again when the header's `rules` are not this
release's.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import lmdb
import orjson

from services.glossary import index
from services.glossary import words as term_words
from services.glossary.entries import PreparedEntry, postings_of
from services.glossary.kind import GLOSSARIES
from services.glossary.words import TermWord
from shared.contracts.glossary import GlossarySummary
from shared.formats.records import Term
from shared.languages import canonical
from shared.storage.cursors import clear, put_all, under
from shared.storage.database import Database
from shared.storage.fingerprints import fingerprint
from shared.storage.headers import Header, Headers, check_new


@dataclass(slots=True)
class GlossaryHeader(Header):
    """A glossary's header, with its counts."""

    entries: int = 0
    forbidden: int = 0
    serial: int = 0  # of the next entry

    @property
    def stale(self) -> bool:
        return self.rules != _rules(self)

    @property
    def summary(self) -> GlossarySummary:
        return GlossarySummary(
            name=self.name,
            source=self.source,
            target=self.target,
            entries=self.entries,
            forbidden=self.forbidden,
            version=self.version,
            modified=self.modified,
        )


class StoredEntry(NamedTuple):
    """Of two translations of a term, the one with the lower serial ranks first."""

    term: Term
    serial: int


def new_header(owner: str, name: str, source: str, target: str) -> GlossaryHeader:
    header = GlossaryHeader(owner, name, canonical(source), canonical(target))
    check_new(GLOSSARIES, header)
    header.rules = _rules(header)
    return header


class GlossaryTables:
    """Reads and writes the tables, and keeps a header's counts in step."""

    def __init__(self, database: Database, transaction: lmdb.Transaction) -> None:
        heads = transaction.cursor(database.tables["heads"])
        self.headers = Headers(heads, GLOSSARIES, GlossaryHeader)
        self._entries = transaction.cursor(database.tables["entries"])
        self._index = transaction.cursor(database.tables["index"])

    def entry(self, header: GlossaryHeader, key: bytes) -> StoredEntry:
        """For a key that the index gave."""
        return _decode(self._entries.get(header.prefix + key))

    def entries(self, header: GlossaryHeader) -> Iterator[StoredEntry]:
        """In alphabetical order of source."""
        return (_decode(value) for _, value in under(self._entries, header.prefix))

    def find(
        self, header: GlossaryHeader, side: bytes, words: Sequence[TermWord]
    ) -> set[index.TermOccurrence]:
        return index.find(self._index, header.prefix + side, words)

    def fill(self, header: GlossaryHeader, entries: Sequence[PreparedEntry]) -> None:
        """Make a new header, with these entries, the glossary of its name."""
        if old := self.headers.get(header.owner, header.name):
            self.drop(old)
        rows = ((entry.key, _encode(entry.term, serial)) for serial, entry in enumerate(entries))
        postings = (posting for entry in entries for posting in entry.postings)
        put_all(self._entries, header.prefix, rows)
        put_all(self._index, header.prefix, postings)
        header.entries = len(entries)
        header.serial = len(entries)
        header.forbidden = sum(entry.term.forbidden for entry in entries)
        self.headers.save(header)

    def put(self, header: GlossaryHeader, entry: PreparedEntry) -> Term | None:
        """Returns the term that it takes the place of."""
        old = self.remove(header, entry.key)
        serial = old.serial if old else header.serial
        self._entries.put(header.prefix + entry.key, _encode(entry.term, serial))
        put_all(self._index, header.prefix, entry.postings)
        header.serial += 1
        header.entries += 1
        header.forbidden += entry.term.forbidden
        return old.term if old else None

    def remove(self, header: GlossaryHeader, key: bytes) -> StoredEntry | None:
        value = self._entries.pop(header.prefix + key)
        if value is None:
            return None
        entry = _decode(value)
        for path, _ in postings_of(key, entry.term, header.source, header.target):
            self._index.pop(header.prefix + path)
        header.entries -= 1
        header.forbidden -= entry.term.forbidden
        return entry

    def drop(self, header: GlossaryHeader) -> None:
        clear(self._entries, header.prefix)
        clear(self._index, header.prefix)
        self.headers.remove(header)

    def reindex(self, header: GlossaryHeader) -> None:
        """The entries do not change, so neither does the version."""
        clear(self._index, header.prefix)
        for key, value in under(self._entries, header.prefix):
            entry_key = key.removeprefix(header.prefix)
            postings = postings_of(entry_key, _decode(value).term, header.source, header.target)
            put_all(self._index, header.prefix, postings)
        header.rules = _rules(header)
        self.headers.put(header)


def _rules(header: Header) -> str:
    return fingerprint(header.source, header.target, term_words.__file__, index.__file__)


def _encode(term: Term, serial: int) -> bytes:
    return orjson.dumps([term.source, term.target, term.forbidden, term.note, serial])


def _decode(value: Any) -> StoredEntry:
    source, target, forbidden, note, serial = orjson.loads(value)
    return StoredEntry(Term(source, target, forbidden, note), serial)
