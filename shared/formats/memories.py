"""Translation memories, a unit at a time."""

from array import array
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from xxhash import xxh3_64_intdigest

from shared.formats import limits
from shared.formats.bilingual import Pair, read_pairs
from shared.formats.files.archives import display_name, sources
from shared.formats.files.source import DEFAULTS, Location, ReadOptions, Report
from shared.formats.inline import clean_lines, clean_segment
from shared.formats.memory.accelerators import MENU_FORMATS, without_accelerators
from shared.formats.outcome import counted
from shared.formats.records import Entry, Term, TranslationUnit, Unit
from shared.languages import same_language, script

Selection = Literal["all", "translated", "distinct"]


def read_translation_units(
    path: Location,
    source: str,
    target: str,
    options: ReadOptions = DEFAULTS,
    report: Report | None = None,
    *,
    keep: Selection = "translated",
) -> Iterator[TranslationUnit]:
    """Units in the file's order, with their codes and with what the file says of them.

    `keep` chooses among them:

    - `all`: untranslated units too, with an empty target, and doubtful ones, with their `doubt`.
    - `translated`: every sound translation, with repeats and with copies of the source.
    - `distinct`: what a build learns from. Each comes once, without the accelerators of menus. A
      copy of the source counts as untranslated, except between variants such as en-US and en-GB.
    """
    report = report or Report()
    units = _units(path, source, target, options, report, to_learn=keep == "distinct")
    if keep == "all":
        return counted(units, display_name(path), report, "units")
    units = _translated(units, report)
    if keep == "distinct":
        are_variants = same_language(source, target) and script(source) == script(target)
        units = _distinct(units, report, keep_copies=are_variants)
    return counted(units, display_name(path), report, "translated units")


def read_memory(
    path: Location,
    source: str,
    target: str,
    options: ReadOptions = DEFAULTS,
    report: Report | None = None,
) -> Iterator[Unit]:
    """The words to learn from: translated, each unit once, and without menus' accelerators."""
    units = read_translation_units(path, source, target, options, report, keep="distinct")
    return (unit.words for unit in units)


def read_units(
    path: Location,
    source: str,
    target: str,
    options: ReadOptions = DEFAULTS,
    report: Report | None = None,
    *,
    untranslated: bool = True,
) -> Iterator[Unit]:
    """The words of every unit in order. One with no sound translation yet has an empty target."""
    keep: Selection = "all" if untranslated else "translated"
    units = read_translation_units(path, source, target, options, report, keep=keep)
    return (unit.words._replace(target="") if unit.doubt else unit.words for unit in units)


def _units(
    path: Location, source: str, target: str, options: ReadOptions, report: Report, to_learn: bool
) -> Iterator[TranslationUnit]:
    with sources(path, options, report, (source, target)) as files:
        for part in read_pairs(files, source, target, "a translation memory"):
            has_accelerators = to_learn and part.format in MENU_FORMATS
            for pair in part.pairs:
                unit = _cleaned(pair, on_one_line=to_learn)
                if not unit.source:
                    report.skip(unit.doubt or "empty")
                elif isinstance(pair, Term) and (pair.forbidden or pair.outdated):
                    report.skip("forbidden or deprecated")
                elif isinstance(pair, Entry) and pair.example and not to_learn:
                    report.skip("example phrases")
                else:
                    yield without_accelerators(unit) if has_accelerators else unit


def _cleaned(pair: Pair, on_one_line: bool) -> TranslationUnit:
    """A side that has only codes is empty."""
    if not isinstance(pair, TranslationUnit):
        return TranslationUnit(clean_segment(pair.source), clean_segment(pair.target))
    tidy = clean_lines if pair.keeps_lines and not on_one_line else clean_segment
    source = tidy(pair.source)
    target = tidy(pair.target)
    if pair.uncoded:
        words = pair.words
        source = source if words.source else ""
        target = target if words.target else ""
    if source == pair.source and target == pair.target:
        return pair
    return replace(pair, source=source, target=target)


def _translated(units: Iterator[TranslationUnit], report: Report) -> Iterator[TranslationUnit]:
    for unit in units:
        if not unit.target:
            report.skip("untranslated")
        elif unit.doubt:
            report.skip(unit.doubt)
        else:
            yield unit


def _distinct(
    units: Iterator[TranslationUnit], report: Report, keep_copies: bool
) -> Iterator[TranslationUnit]:
    seen = _Digests()
    for unit in units:
        source, target = unit.words
        if source == target and not keep_copies:
            report.skip("untranslated")
        elif max(len(source), len(target)) > limits.LONGEST_UNIT:
            report.skip("too long")
        elif not seen.add(xxh3_64_intdigest(f"{source}\t{target}".encode()) or 1):
            report.skip("duplicate")
        else:
            yield unit


class _Digests:
    """A set of 64-bit digests in an open-addressed array: a quarter of the memory of a `set`."""

    FIRST_SLOTS = 1024
    # The share of slots in use at which they are doubled. Fuller is smaller and slower.
    FULLEST = 2 / 3

    def __init__(self) -> None:
        self._slots = array("Q", [0]) * self.FIRST_SLOTS
        self._count = 0

    def add(self, digest: int) -> bool:
        """False if it was there already."""
        if self._count > self.FULLEST * len(self._slots):
            self._grow()
        slots = self._slots
        mask = len(slots) - 1
        slot = digest & mask
        while slots[slot]:
            if slots[slot] == digest:
                return False
            slot = (slot + 1) & mask
        slots[slot] = digest
        self._count += 1
        return True

    def _grow(self) -> None:
        old = self._slots
        self._slots = array("Q", [0]) * (2 * len(old))
        self._count = 0
        for digest in filter(None, old):
            self.add(digest)
