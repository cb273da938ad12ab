"""Many units into a memory, all or none, without keeping other writers waiting.

Each batch is stored hidden, in a short transaction of its own. The last transaction makes them all
visible. Until then they are marked as garbage, so whatever stops the work leaves only rows that the
next sweep deletes.
"""

from collections.abc import Callable, Iterable
from copy import copy
from typing import NamedTuple

import numpy as np

from services.memory.editing import upsert
from services.memory.kind import MemoryChanged
from services.memory.states import HIDDEN, STATE
from services.memory.store import (
    MemoryHeader,
    MemoryTables,
    StoredMemory,
    StoredUnit,
    reading,
    states_of,
    write,
)
from services.memory.units import id_of, normalise, to_store
from services.memory.words import SOURCE, TARGET, Analyser, Analysers, InvertedUnits, invert
from shared.arrays import IntArray
from shared.contracts.memory import LiveUnit
from shared.formats.inline import clean_segment
from shared.storage.database import Database

# Units a transaction: more is faster, takes more memory and keeps other writers waiting longer.
BATCH = 20_000
# Word forms whose terms are kept for each side: more is faster, at about 200 bytes each.
CACHED_FORMS = 500_000
# Replaced units that the last transaction deletes itself. More are left to a sweep.
MOST_ERASED = 5_000


def bulk_analysers(header: MemoryHeader) -> Analysers:
    return Analysers(
        Analyser(header.source, SOURCE, CACHED_FORMS), Analyser(header.target, TARGET, CACHED_FORMS)
    )


class StagedBatch(NamedTuple):
    """Stored units, and the states that they will have."""

    serials: IntArray
    states: IntArray


class Staging:
    """The units on their way into one memory.

    With `fresh`, the header is of an empty memory that will take the place of any with its name.
    Otherwise, units from the serial `since` were written after the work was accepted, and stay.
    Whoever calls `load` must hold the bulk lock until `commit`, or a sweep would take the units.
    """

    def __init__(self, header: MemoryHeader, fresh: bool, since: int = 0) -> None:
        self.header = copy(header)
        self._fresh = fresh
        self._since = since
        self._batches: list[StagedBatch] = []
        self._replaced: list[int] = []
        # By serial: whether the unit is staged, or stored already just as it was sent.
        self._is_ours = bytearray()
        self.unchanged = 0

    @property
    def updated(self) -> int:
        return len(self._replaced)

    @property
    def added(self) -> int:
        return sum(len(batch.serials) for batch in self._batches) - self.updated

    def load(
        self,
        database: Database,
        batches: Iterable[list[LiveUnit]],
        on_batch: Callable[[int], None] = lambda size: None,
    ) -> None:
        """Stage units that have their ids, in a transaction for each batch."""
        analysers = bulk_analysers(self.header)
        for batch in batches:
            with reading(database) as tables:
                new = self._select(self._memory(tables), batch)
            self._load_batch(database, new, invert(new, analysers))
            on_batch(len(batch))

    def load_within(self, tables: MemoryTables, batch: list[LiveUnit]) -> None:
        """Stage a few units in the transaction that will commit them. That needs no lock."""
        memory = self._memory(tables)
        new = self._select(memory, batch)
        inverted = invert(new, memory.analysers)
        self._note(self._stage(tables, new, inverted), states_of(new, inverted))

    def mark_garbage(self, tables: MemoryTables) -> None:
        if self._fresh:
            tables.mark_garbage(self.header.id)
            tables.mark_garbage(self.header.index)
        else:
            tables.mark_hidden_garbage(self.header)

    def commit(self, tables: MemoryTables, carried: list[LiveUnit]) -> None:
        """Make the units visible. `carried` are written over them."""
        memory = self._memory(tables)
        header = memory.header
        overtaken = self._overtaken(memory)
        if self._batches:
            serials = np.concatenate([batch.serials for batch in self._batches])
            memory.set_states(serials, np.concatenate([batch.states for batch in self._batches]))
        discarded = [*self._replaced, *overtaken]
        if len(discarded) <= MOST_ERASED:
            memory.remove(discarded)
        else:
            memory.hide(np.array(discarded))
            tables.mark_hidden_garbage(header)
        upsert(memory, carried)
        if self._fresh and (old := tables.headers.get(header.owner, header.name)):
            tables.drop(old)
        if self._fresh or self.added or self.updated:
            tables.headers.save(header)

    def commit_loaded(self, tables: MemoryTables, carried: list[LiveUnit]) -> None:
        """The same, after `load`."""
        tables.unmark_garbage(self.header.id)
        tables.unmark_garbage(self.header.index)
        self.commit(tables, carried)

    def _memory(self, tables: MemoryTables) -> StoredMemory:
        if self._fresh:
            return StoredMemory(tables, copy(self.header))
        header = tables.headers.get(self.header.owner, self.header.name)
        if header is None or header.id != self.header.id:
            raise MemoryChanged(
                f"The memory {self.header.name!r} was deleted or replaced during the import, "
                "so nothing was imported."
            )
        return StoredMemory(tables, header)

    def _select(self, memory: StoredMemory, batch: list[LiveUnit]) -> list[LiveUnit]:
        """The units that change something. Two translations for one context are both kept."""
        self._make_room(memory.header.serial)
        new: dict[str, LiveUnit] = {}
        for unit in batch:
            stored = self._stored(memory, unit.id)
            earlier = new.get(unit.id) or self._if_ours(stored)
            if earlier and normalise(earlier.target) != normalise(unit.target):
                unit.id = id_of(unit, by_target=True)
                stored = self._stored(memory, unit.id)
                earlier = new.get(unit.id) or self._if_ours(stored)
            if stored:
                _keep_line_breaks(unit, stored.unit)
            is_later_write = stored and not earlier and stored.serial >= self._since
            if is_later_write or (earlier and (earlier.approved or not unit.approved)):
                self.unchanged += 1
            elif changed := to_store(unit, stored.unit if stored else None):
                self.unchanged += unit.id in new
                if stored and unit.id not in new:
                    self._replaced.append(stored.serial)
                new[unit.id] = changed
            else:
                self.unchanged += 1
                if stored:
                    self._is_ours[stored.serial] = True
        return list(new.values())

    def _stored(self, memory: StoredMemory, unit_id: str) -> StoredUnit | None:
        """The last unit with an id, whether visible or staged."""
        for serial in reversed(memory.serials_by_id(bytes.fromhex(unit_id))):
            if self._is_ours[serial] or memory.states.get(serial) != HIDDEN:
                return StoredUnit(serial, memory.unit(serial))
        return None

    def _if_ours(self, stored: StoredUnit | None) -> LiveUnit | None:
        return stored.unit if stored and self._is_ours[stored.serial] else None

    def _load_batch(self, database: Database, new: list[LiveUnit], inverted: InvertedUnits) -> None:
        def stage(tables: MemoryTables) -> IntArray:
            self.mark_garbage(tables)
            return self._stage(tables, new, inverted)

        if new:
            self._note(write(database, stage), states_of(new, inverted))

    def _stage(
        self, tables: MemoryTables, new: list[LiveUnit], inverted: InvertedUnits
    ) -> IntArray:
        memory = self._memory(tables)
        serials = memory.stage(new, inverted)
        if not self._fresh:
            tables.headers.put(memory.header)
        return serials

    def _note(self, serials: IntArray, states: IntArray) -> None:
        """Only once the transaction has held, as it may be repeated."""
        if not len(serials):
            return
        self._batches.append(StagedBatch(serials, states.astype(STATE)))
        self.header.serial = int(serials[-1]) + 1
        self._make_room(self.header.serial)
        self._is_ours[serials[0] : self.header.serial] = b"\1" * len(serials)

    def _make_room(self, serials: int) -> None:
        self._is_ours += bytes(max(serials - len(self._is_ours), 0))

    def _overtaken(self, memory: StoredMemory) -> list[int]:
        """The staged units that somebody has written since. The later write wins."""
        written = np.flatnonzero(memory.all_states[self._since :]) + self._since
        overtaken = []
        for serial in written.tolist():
            same_id = memory.serials_by_id(bytes.fromhex(memory.unit(serial).id))
            overtaken += [other for other in same_id if memory.all_states[other] == HIDDEN]
        return overtaken


def _keep_line_breaks(unit: LiveUnit, stored: LiveUnit) -> None:
    """A file's segments are read as one line. That alone is no change to a stored unit."""
    if (unit.source, unit.target) == (clean_segment(stored.source), clean_segment(stored.target)):
        unit.source = stored.source
        unit.target = stored.target
