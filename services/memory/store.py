"""Live memories within one transaction. Format 1 has these tables:

headers   owner, NUL, name                -> a `MemoryHeader` as JSON
units     the header's id, serial         -> see `units.encode`
ids       the header's id, unit id, serial -> nothing
states    the header's id, block number   -> see `states`
postings  the header's index, term, chunk -> see `postings`
garbage   an id or an index               -> nothing, or the owner and name of its memory
imports   the import's id                 -> see `bulk.jobs`

A unit takes a new serial whenever it changes. The postings are derived from the units, and are
made again when the header's `rules` are not this release's.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeVar

import lmdb
import numpy as np
import orjson

from services.memory import units, words
from services.memory.kind import MEMORIES
from services.memory.postings import Postings
from services.memory.states import APPROVED, HIDDEN, States, visible_states
from services.memory.words import Analysers, InvertedUnits, analysers_for, invert
from shared.arrays import IntArray
from shared.contracts.memory import LiveUnit, MemorySummary
from shared.languages import canonical
from shared.storage.cursors import put_all, under
from shared.storage.database import Database
from shared.storage.fingerprints import fingerprint
from shared.storage.headers import Header, Headers, check_new, new_id

SERIAL_BYTES = 4

T = TypeVar("T")


@dataclass(slots=True)
class MemoryHeader(Header):
    """A memory's header, with its counts."""

    index: str = field(default_factory=new_id)  # the prefix of its postings
    units: int = 0
    approved: int = 0
    serial: int = 0  # of the next unit

    @property
    def current_rules(self) -> str:
        return fingerprint(self.source, self.target, words.__file__)

    @property
    def summary(self) -> MemorySummary:
        return MemorySummary(
            name=self.name,
            source=self.source,
            target=self.target,
            units=self.units,
            approved=self.approved,
            version=self.version,
            modified=self.modified,
        )


class StoredUnit(NamedTuple):
    """A unit and its place in the order of storing."""

    serial: int
    unit: LiveUnit


def new_header(owner: str, name: str, source: str, target: str) -> MemoryHeader:
    header = MemoryHeader(owner, name, canonical(source), canonical(target))
    check_new(MEMORIES, header)
    header.rules = header.current_rules
    return header


class MemoryTables:
    """All the tables, within one transaction."""

    def __init__(self, database: Database, transaction: lmdb.Transaction) -> None:
        self._database = database
        self._transaction = transaction
        self.headers = Headers(self.cursor("headers"), MEMORIES, MemoryHeader)

    def cursor(self, table: str) -> lmdb.Cursor:
        return self._transaction.cursor(self._database.tables[table])

    def drop(self, header: MemoryHeader) -> None:
        """The memory is gone at once. Its rows wait for a sweep."""
        self.headers.remove(header)
        self.mark_garbage(header.id)
        self.mark_garbage(header.index)

    def mark_garbage(self, prefix: str) -> None:
        """Have a sweep delete every row with a prefix."""
        self.cursor("garbage").put(bytes.fromhex(prefix), b"")

    def mark_hidden_garbage(self, header: MemoryHeader) -> None:
        """Have a sweep delete a memory's hidden units."""
        self.cursor("garbage").put(header.prefix, orjson.dumps([header.owner, header.name]))

    def unmark_garbage(self, prefix: str) -> None:
        self.cursor("garbage").pop(bytes.fromhex(prefix))


@contextmanager
def reading(database: Database) -> Iterator[MemoryTables]:
    with database.reading() as transaction:
        yield MemoryTables(database, transaction)


def write(database: Database, change: Callable[[MemoryTables], T]) -> T:
    """`change` may be called more than once, as by `Database.write`."""
    return database.write(lambda transaction: change(MemoryTables(database, transaction)))


class StoredMemory:
    """One memory's rows. It keeps the header's counts in step, and the caller saves the header."""

    def __init__(self, tables: MemoryTables, header: MemoryHeader) -> None:
        self.header = header
        self._prefix = header.prefix
        self._units = tables.cursor("units")
        self._ids = tables.cursor("ids")
        self.states = States(tables.cursor("states"), self._prefix)
        self.postings = Postings(tables.cursor("postings"), bytes.fromhex(header.index))

    @property
    def analysers(self) -> Analysers:
        return analysers_for(self.header.source, self.header.target)

    @cached_property
    def all_states(self) -> IntArray:
        """By serial, as they were when first asked for."""
        return self.states.read(self.header.serial)

    def visible(self, serials: IntArray) -> IntArray:
        return serials.compress(self.all_states[serials] != HIDDEN)

    def unit(self, serial: int) -> LiveUnit:
        value = self._units.get(self._unit_key(serial))
        if value is None:
            raise lmdb.CorruptedError(f"{self.header.name} lacks unit {serial}")
        return units.decode(value)

    def units_from(self, first: int, containing: bytes = b"") -> Iterator[StoredUnit]:
        """The visible ones, in the order of storing. `containing` spares decoding the others."""
        for key, value in under(self._units, self._prefix, first.to_bytes(SERIAL_BYTES)):
            if containing in value:
                serial = int.from_bytes(key[-SERIAL_BYTES:])
                if self.all_states[serial] != HIDDEN:
                    yield StoredUnit(serial, units.decode(value))

    def serials_by_id(self, id_prefix: bytes) -> list[int]:
        """Of the units whose ids begin so, hidden ones too."""
        rows = under(self._ids, self._prefix + id_prefix)
        return [int.from_bytes(key[-SERIAL_BYTES:]) for key, _ in rows]

    def find(self, unit_id: str) -> StoredUnit | None:
        for serial in self.serials_by_id(bytes.fromhex(unit_id)):
            if self.states.get(serial) != HIDDEN:
                return StoredUnit(serial, self.unit(serial))
        return None

    def add(self, new: Sequence[LiveUnit]) -> None:
        inverted = invert(new, self.analysers)
        self.set_states(self.stage(new, inverted), states_of(new, inverted))

    def stage(self, new: Sequence[LiveUnit], inverted: InvertedUnits) -> IntArray:
        """Store and index units, hidden. Returns their serials."""
        first = self.header.serial
        self.header.serial += len(new)
        keys = [serial.to_bytes(SERIAL_BYTES) for serial in range(first, self.header.serial)]
        ids = [(bytes.fromhex(unit.id) + key, b"") for unit, key in zip(new, keys, strict=True)]
        put_all(self._units, self._prefix, zip(keys, map(units.encode, new), strict=True))
        put_all(self._ids, self._prefix, ids)
        serials = np.arange(first, self.header.serial)
        self.postings.append(inverted, serials)
        return serials

    def set_states(self, serials: IntArray, states: IntArray) -> None:
        old = self.states.swap(serials, states)
        self.header.units += int(np.count_nonzero(states)) - int(np.count_nonzero(old))
        self.header.approved += _count_approved(states) - _count_approved(old)

    def hide(self, serials: IntArray) -> None:
        distinct = np.unique(serials)
        self.set_states(distinct, np.full(len(distinct), HIDDEN))

    def erase(self, serial: int) -> None:
        """Delete a hidden unit's rows, if it still has them."""
        if (value := self._units.pop(self._unit_key(serial))) is not None:
            unit_id = bytes.fromhex(units.decode(value).id)
            self._ids.pop(self._prefix + unit_id + serial.to_bytes(SERIAL_BYTES))

    def remove(self, serials: Sequence[int]) -> None:
        self.hide(np.array(serials, np.int64))
        for serial in serials:
            self.erase(serial)

    def _unit_key(self, serial: int) -> bytes:
        return self._prefix + serial.to_bytes(SERIAL_BYTES)


def states_of(new: Sequence[LiveUnit], inverted: InvertedUnits) -> IntArray:
    return visible_states(inverted.lengths, np.array([unit.approved for unit in new], bool))


def _count_approved(states: IntArray) -> int:
    return int(np.count_nonzero(states & APPROVED))
