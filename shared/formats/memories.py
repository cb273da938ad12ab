"""Translation memories, a unit at a time."""

from array import array
from collections.abc import Iterator

from xxhash import xxh3_64_intdigest

from shared.formats import limits
from shared.formats.bilingual import read_pairs
from shared.formats.files.archives import display_name, sources
from shared.formats.files.source import DEFAULTS, Location, ReadOptions, Report
from shared.formats.memory.messages import without_accelerators
from shared.formats.outcome import counted
from shared.formats.records import Entry, Term, Unit
from shared.text import clean


def read_memory(
    path: Location,
    source: str,
    target: str,
    options: ReadOptions = DEFAULTS,
    report: Report | None = None,
) -> Iterator[Unit]:
    """Units to learn from: translated, each once, and without the accelerator marks of menus."""
    report = report or Report()
    units = _units(path, source, target, options, report, to_learn=True)
    return counted(_useful(units, report), display_name(path), report, "translated units")


def read_units(
    path: Location,
    source: str,
    target: str,
    options: ReadOptions = DEFAULTS,
    report: Report | None = None,
    *,
    untranslated: bool = True,
) -> Iterator[Unit]:
    """Every unit in the file's order, repeats and copies too. One with no translation yet has an
    empty target."""
    report = report or Report()
    units = _units(path, source, target, options, report, to_learn=False)
    if untranslated:
        return counted(units, display_name(path), report, "units")
    return counted(_translated(units, report), display_name(path), report, "translated units")


def _units(
    path: Location, source: str, target: str, options: ReadOptions, report: Report, to_learn: bool
) -> Iterator[Unit]:
    with sources(path, options, report, (source, target)) as files:
        for format, pairs in read_pairs(files, source, target, "a translation memory"):
            for pair in pairs:
                unit = Unit(clean(pair.source), clean(pair.target))
                if not unit.source:
                    report.skip("empty")
                elif isinstance(pair, Term) and (pair.forbidden or pair.outdated):
                    report.skip("forbidden or deprecated")
                elif isinstance(pair, Entry) and pair.example and not to_learn:
                    report.skip("example phrases")
                else:
                    yield (
                        without_accelerators(unit) if to_learn and format in ("po", "mo") else unit
                    )


def _translated(units: Iterator[Unit], report: Report) -> Iterator[Unit]:
    for unit in units:
        if unit.target:
            yield unit
        else:
            report.skip("untranslated")


def _useful(units: Iterator[Unit], report: Report) -> Iterator[Unit]:
    seen = _Digests()
    for unit in _translated(units, report):
        if unit.source == unit.target:
            report.skip("untranslated")
        elif max(len(unit.source), len(unit.target)) > limits.LONGEST_UNIT:
            report.skip("too long")
        elif not seen.add(xxh3_64_intdigest(f"{unit.source}\t{unit.target}".encode()) or 1):
            report.skip("duplicate")
        else:
            yield unit


class _Digests:
    """A set of 64-bit digests in an open-addressed array: a quarter of the memory of Python's
    own."""

    def __init__(self) -> None:
        self._slots = array("Q", [0]) * 1024
        self._count = 0

    def add(self, digest: int) -> bool:
        """False if it was there already."""
        if 3 * self._count > 2 * len(self._slots):
            old, self._slots, self._count = self._slots, array("Q", [0]) * (2 * len(self._slots)), 0
            for kept in filter(None, old):
                self.add(kept)
        slots, mask = self._slots, len(self._slots) - 1
        at = digest & mask
        while slots[at]:
            if slots[at] == digest:
                return False
            at = (at + 1) & mask
        slots[at] = digest
        self._count += 1
        return True
