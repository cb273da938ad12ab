"""Background work: deleting garbage, and indexing again after the language rules change.

Both go in short transactions, and may be stopped at any point.
"""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice

import numpy as np
import orjson

from services.memory.bulk.staging import BATCH, bulk_analysers
from services.memory.postings import Postings
from services.memory.states import HIDDEN
from services.memory.store import (
    MemoryHeader,
    MemoryTables,
    StoredMemory,
    StoredUnit,
    reading,
    states_of,
    write,
)
from services.memory.words import InvertedUnits, invert
from shared.errors import MotJusteError
from shared.storage.cursors import clear, under
from shared.storage.database import Database, explained
from shared.storage.headers import new_id
from shared.storage.locks import locked

log = logging.getLogger(__name__)

# Rows a transaction. More is faster, keeps other writers waiting longer, and needs more free pages
# on a full disk.
SWEPT_ROWS = 2_000


@contextmanager
def bulk_lock(database: Database) -> Iterator[None]:
    """One piece of bulk work at a time, over all processes. It starts with no garbage left."""
    with explained(database.folder, database.kind), locked(database.folder / "bulk.lock"):
        _sweep(database)
        yield


def maintain(database: Database) -> None:
    """Do whatever is due. A failure is only logged, as the next call takes the work up again."""
    try:
        with reading(database) as tables:
            has_garbage = tables.cursor("garbage").first()
            stale = [one for one in tables.headers.all() if one.rules != one.current_rules]
        if has_garbage or stale:
            with bulk_lock(database):
                for header in stale:
                    _reindex(database, header)
                _sweep(database)
    except MotJusteError as error:
        log.warning("The live memories were not tidied. %s", error.detail)


class BackgroundMaintenance:
    """Runs `maintain` on one thread, with at most one more waiting.

    A thread for every call would pile up behind a long import. Each holds a file and a slot in
    LMDB's table of readers, and once that is full no request can read.
    """

    def __init__(self) -> None:
        self._running = threading.Lock()
        self._waiting = threading.Lock()

    def schedule(self, database: Database) -> None:
        # A run that has not begun will see this caller's change too.
        if self._waiting.acquire(blocking=False):
            threading.Thread(target=self._run, args=(database,), daemon=True).start()

    def _run(self, database: Database) -> None:
        with self._running:
            self._waiting.release()
            maintain(database)


def _sweep(database: Database) -> None:
    with reading(database) as tables:
        garbage = list(under(tables.cursor("garbage"), b""))
    for prefix, mark in garbage:
        if mark:
            owner, name = orjson.loads(mark)
            _sweep_hidden(database, prefix, owner, name)
        else:
            for table in ("units", "ids", "states", "postings"):
                while write(database, partial(_clear_some, table, prefix)):
                    pass
        write(database, partial(_unmark, prefix, mark))


def _clear_some(table: str, prefix: bytes, tables: MemoryTables) -> int:
    return clear(tables.cursor(table), prefix, SWEPT_ROWS)


def _unmark(prefix: bytes, mark: bytes, tables: MemoryTables) -> None:
    # A memory that was deleted meanwhile has been marked anew.
    if tables.cursor("garbage").get(prefix) == mark:
        tables.unmark_garbage(prefix.hex())


def _sweep_hidden(database: Database, prefix: bytes, owner: str, name: str) -> None:
    def opened(tables: MemoryTables) -> StoredMemory | None:
        header = tables.headers.get(owner, name)
        return StoredMemory(tables, header) if header and header.prefix == prefix else None

    def erase(serials: list[int], tables: MemoryTables) -> None:
        if memory := opened(tables):
            for serial in serials:
                memory.erase(serial)

    def prune(start: bytes, tables: MemoryTables) -> bytes | None:
        memory = opened(tables)
        if memory is None:
            return None
        return memory.postings.prune(memory.all_states != HIDDEN, start, SWEPT_ROWS)

    with reading(database) as tables:
        memory = opened(tables)
        hidden = np.flatnonzero(memory.all_states == HIDDEN).tolist() if memory else []
    for first in range(0, len(hidden), SWEPT_ROWS):
        write(database, partial(erase, hidden[first : first + SWEPT_ROWS]))
    resume: bytes | None = b""
    while resume is not None:
        resume = write(database, partial(prune, resume))


def _reindex(database: Database, seen: MemoryHeader) -> None:
    """The old index goes on answering until the new one is whole."""
    index = new_id()
    analysers = bulk_analysers(seen)

    def opened(tables: MemoryTables) -> StoredMemory | None:
        header = tables.headers.get(seen.owner, seen.name)
        # It may be gone, or another worker may have been first.
        return StoredMemory(tables, header) if header and header.index == seen.index else None

    def append(part: list[StoredUnit], inverted: InvertedUnits, tables: MemoryTables) -> None:
        tables.mark_garbage(index)
        serials = np.array([stored.serial for stored in part], np.int64)
        Postings(tables.cursor("postings"), bytes.fromhex(index)).append(inverted, serials)
        if memory := opened(tables):
            # Lengths are counted in words, so they depend on the rules too.
            still_visible = memory.all_states[serials] != HIDDEN
            states = states_of([stored.unit for stored in part], inverted)
            memory.states.swap(serials[still_visible], states[still_visible])

    def finish(first: int, tables: MemoryTables) -> None:
        memory = opened(tables)
        if memory is None:
            return
        rest = list(memory.units_from(first))
        append(rest, invert([stored.unit for stored in rest], analysers), tables)
        tables.unmark_garbage(index)
        tables.mark_garbage(seen.index)
        memory.header.index = index
        memory.header.rules = seen.current_rules
        tables.headers.put(memory.header)

    first = 0
    while True:
        with reading(database) as tables:
            memory = opened(tables)
            part = list(islice(memory.units_from(first), BATCH)) if memory else []
        if not part:
            break
        write(database, partial(append, part, invert([stored.unit for stored in part], analysers)))
        first = part[-1].serial + 1
    write(database, partial(finish, first))
