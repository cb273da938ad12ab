"""Pages of a memory's units: for people to read, and for an export."""

from itertools import islice

import numpy as np

from services.memory.editing import require
from services.memory.kind import MemoryChanged
from services.memory.search.phrases import holding_all
from services.memory.states import APPROVED
from services.memory.store import StoredMemory
from shared.arrays import IntArray
from shared.contracts.memory import ScannedUnits, UnitPage, UnitScan, UnitSearch

SCANNED_UNITS = 2_000  # a part of an export: more makes fewer calls, and holds more in memory


def page_of(memory: StoredMemory, request: UnitSearch) -> UnitPage:
    if request.id:
        return UnitPage(memory.header.summary, 1, [require(memory, request.id).unit])
    serials = _with_text(memory, request.text)
    if request.key:
        serials = np.intersect1d(serials, _with_key(memory, request.key), assume_unique=True)
    if request.approved is not None:
        serials = serials[(memory.all_states[serials] & APPROVED != 0) == request.approved]
    page = serials[::-1][request.offset : request.offset + request.limit]
    return UnitPage(memory.header.summary, len(serials), list(map(memory.unit, page.tolist())))


def _with_text(memory: StoredMemory, text: str) -> IntArray:
    if not text.strip():
        return np.flatnonzero(memory.all_states)
    sides = [
        holding_all(memory, [analyser.possible_terms(word.text) for word in analyser.words(text)])
        for analyser in memory.analysers
    ]
    return np.union1d(*sides)


def _with_key(memory: StoredMemory, key: str) -> IntArray:
    candidates = memory.units_from(0, containing=key.encode())
    return np.array([serial for serial, unit in candidates if unit.key == key], np.int64)


def scan(memory: StoredMemory, request: UnitScan) -> ScannedUnits:
    """A unit that changes during a scan comes again at its end, so none is missed."""
    header = memory.header
    memory_id, _, first = (request.cursor or f"{header.id}:0").partition(":")
    if memory_id != header.id:
        raise MemoryChanged(f"The memory {header.name!r} was replaced as it was read. Try again.")
    part = list(islice(memory.units_from(int(first)), SCANNED_UNITS))
    cursor = f"{header.id}:{part[-1].serial + 1}" if len(part) == SCANNED_UNITS else ""
    wanted = [unit for _, unit in part if request.approved in (None, unit.approved)]
    return ScannedUnits(header.summary, wanted, cursor)
