"""The changes that are one transaction each."""

from services.memory.kind import MEMORIES
from services.memory.store import MemoryTables, StoredMemory, StoredUnit, new_header
from services.memory.units import admit, to_store
from shared.contracts.memory import LiveUnit, MemoryOutcome, MemoryPut, UnitEdit
from shared.errors import NotFound
from shared.storage.headers import check_absent, check_pair, check_version


def put(request: MemoryPut, tables: MemoryTables) -> MemoryOutcome:
    header = new_header(request.owner, request.name, request.source, request.target)
    old = tables.headers.get(request.owner, request.name)
    if request.only_if_new:
        check_absent(MEMORIES, old)
    check_version(MEMORIES, old, request)
    if old and request.units is None:
        check_pair(MEMORIES, old, header.source, header.target)
        return MemoryOutcome(old.summary)
    if old:
        tables.drop(old)
    sent = admit(request.units or [], header)
    upsert(StoredMemory(tables, header), sent)
    tables.headers.save(header)
    return MemoryOutcome(
        header.summary,
        created=old is None,
        added=header.units,
        removed=old.units if old else 0,
        ids=[unit.id for unit in sent],
    )


def edit(request: UnitEdit, tables: MemoryTables) -> MemoryOutcome:
    header = tables.headers.to_change(request)
    memory = StoredMemory(tables, header)
    sent = admit(request.add, header)
    look_up = (lambda key: require(memory, key)) if request.must_exist else memory.find
    removed = [stored.serial for stored in map(look_up, set(request.remove)) if stored]
    memory.remove(removed)
    units_before = header.units
    written = upsert(memory, sent)
    if removed or written:
        tables.headers.save(header)
    added = header.units - units_before
    return MemoryOutcome(
        header.summary,
        added=added,
        updated=written - added,
        removed=len(removed),
        ids=[unit.id for unit in sent],
    )


def upsert(memory: StoredMemory, sent: list[LiveUnit]) -> int:
    """Add units, each in the place of any with its id. Returns how many were written."""
    written: dict[str, LiveUnit] = {}
    replaced = set()
    for unit in sent:
        stored = memory.find(unit.id)
        earlier = written.get(unit.id) or (stored.unit if stored else None)
        if changed := to_store(unit, earlier):
            written[unit.id] = changed
            if stored:
                replaced.add(stored.serial)
    memory.remove(list(replaced))
    memory.add(list(written.values()))
    return len(written)


def require(memory: StoredMemory, unit_id: str) -> StoredUnit:
    stored = memory.find(unit_id)
    if stored is None:
        raise NotFound(
            f"The memory {memory.header.name!r} has no unit {unit_id}. It may have been removed.",
            code="unknown_unit",
        )
    return stored
