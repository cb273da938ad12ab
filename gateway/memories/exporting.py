"""A live memory as TMX, a part at a time."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from shared.contracts.memory import LiveUnit, Memory, MemorySummary, ScannedUnits, UnitScan
from shared.formats.records import TranslationUnit


class MemoryExport(NamedTuple):
    """The memory as it was when the export began, and the file."""

    memory: MemorySummary
    chunks: Iterator[bytes]


def export(service: Memory, scan: UnitScan) -> MemoryExport:
    """Reads the first part at once, so that an unknown name is an error before any byte is sent."""
    from shared.formats.writers import memory_chunks

    first = service.scan(scan)
    units = map(_as_record, _units(service, scan, first))
    chunks = memory_chunks(units, first.memory.source, first.memory.target)
    return MemoryExport(first.memory, chunks)


def _units(service: Memory, scan: UnitScan, part: ScannedUnits) -> Iterator[LiveUnit]:
    yield from part.units
    while part.cursor:
        part = service.scan(replace(scan, cursor=part.cursor))
        yield from part.units


def _as_record(unit: LiveUnit) -> TranslationUnit:
    return TranslationUnit(
        source=unit.source,
        target=unit.target,
        source_language=unit.source_language,
        target_language=unit.target_language,
        context=unit.key,
        before=unit.before,
        after=unit.after,
        author=unit.author,
        changed=unit.time,
        approved=unit.approved,
    )
