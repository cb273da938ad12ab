"""A backup of live memories: each one's line, followed by a line for each of its units.

A backup reads one snapshot, and a restore becomes visible in one transaction, so servers may keep
running. Neither holds more than a batch of units in memory.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import msgspec

from services.memory.bulk.maintenance import bulk_lock, maintain
from services.memory.bulk.spool import Spool, spool_in
from services.memory.bulk.staging import BATCH, Staging
from services.memory.kind import MEMORIES
from services.memory.store import (
    MemoryHeader,
    MemoryTables,
    StoredMemory,
    new_header,
    reading,
    write,
)
from services.memory.units import fault_of
from shared.contracts.memory import ID_PATTERN, LiveUnit
from shared.errors import FileError
from shared.storage.backups import (
    Totals,
    check_closing,
    check_names_free,
    read_backup,
    write_backup,
)
from shared.storage.database import open_database, open_existing


@dataclass
class _SavedMemory:
    header: MemoryHeader
    position: int  # of its first unit in the spool
    units: int = 0


def back_up(folder: Path, path: Path) -> Totals:
    with reading(open_existing(folder, MEMORIES)) as tables:
        headers = tables.headers.all()
        totals = Totals(len(headers), sum(header.units for header in headers))
        write_backup(path, MEMORIES, _records(tables, headers, totals))
    return totals


def restore(path: Path, folder: Path, *, replace: bool = False) -> Totals:
    """Memories that the backup does not hold are left alone."""
    database = open_database(folder, MEMORIES)

    def check_names(tables: MemoryTables) -> None:
        headers = [memory.header for memory in saved]
        taken = [one.name for one in headers if tables.headers.get(one.owner, one.name)]
        check_names_free(MEMORIES, folder, [] if replace else taken)

    def commit(tables: MemoryTables) -> None:
        check_names(tables)
        for staging in stagings:
            staging.commit_loaded(tables, carried=[])

    with bulk_lock(database), spool_in(folder) as spool:
        saved = _read(path, spool)
        with reading(database) as tables:
            check_names(tables)
        stagings = [Staging(memory.header, fresh=True) for memory in saved]
        for memory, staging in zip(saved, stagings, strict=True):
            staging.load(database, spool.batches(BATCH, memory.position, memory.units))
        write(database, commit)
    maintain(database)
    return Totals(len(saved), spool.count)


def _records(tables: MemoryTables, headers: list[MemoryHeader], totals: Totals) -> Iterator[object]:
    for header in headers:
        yield {
            "memory": header.name,
            "owner": header.owner,
            "source": header.source,
            "target": header.target,
        }
        for stored in StoredMemory(tables, header).units_from(0):
            yield stored.unit
    yield {"end": {"memories": totals.collections, "units": totals.items}}


def _read(path: Path, spool: Spool) -> list[_SavedMemory]:
    saved: list[_SavedMemory] = []
    closing = None
    for number, record in read_backup(path, MEMORIES):
        match record:
            case {
                "memory": str(name),
                "owner": str(owner),
                "source": str(source),
                "target": str(target),
            }:
                saved.append(_SavedMemory(new_header(owner, name, source, target), spool.position))
            case {"end": closing}:
                pass
            case _:
                unit = _as_unit(record, saved[-1].header) if saved else None
                if unit is None:
                    raise FileError(path, "is damaged: this is neither a memory nor a unit", number)
                spool.add(unit)
                saved[-1].units += 1
    check_closing(path, closing, {"memories": len(saved), "units": spool.count})
    return saved


def _as_unit(record: object, header: MemoryHeader) -> LiveUnit | None:
    try:
        unit = msgspec.convert(record, LiveUnit)
    except msgspec.ValidationError:
        return None
    is_whole = re.fullmatch(ID_PATTERN, unit.id) and unit.source_language and unit.target_language
    return unit if is_whole and not fault_of(unit, header) else None
