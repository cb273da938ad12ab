"""Dictionaries, one translation at a time."""

from collections.abc import Iterator

from shared.formats.bilingual import read_pairs
from shared.formats.dictionary.articles import Splitter
from shared.formats.files.archives import display_name, sources
from shared.formats.files.source import DEFAULTS, Location, ReadOptions, Report
from shared.formats.outcome import counted
from shared.formats.records import Entry, Term, TranslationUnit, Unit
from shared.text import clean


def read_dictionary(
    path: Location,
    source: str,
    target: str,
    options: ReadOptions = DEFAULTS,
    report: Report | None = None,
) -> Iterator[Entry]:
    """Entries from `source` to `target`, whichever way round the file has them."""
    report = report or Report()
    return counted(
        _entries(path, source, target, options, report), display_name(path), report, "entries"
    )


def _entries(
    path: Location, source: str, target: str, options: ReadOptions, report: Report
) -> Iterator[Entry]:
    cells = _CellSplitter(source, target)
    with sources(path, options, report, (source, target)) as files:
        for part in read_pairs(files, source, target, "a dictionary"):
            split = cells.entries if part.is_table else _whole
            for pair in part.pairs:
                if isinstance(pair, Entry):
                    yield pair
                elif isinstance(pair, Term) and (pair.forbidden or pair.outdated):
                    report.skip("forbidden or deprecated")
                elif isinstance(pair, TranslationUnit) and pair.doubt:
                    report.skip(pair.doubt)
                elif entries := split(_text(pair)):
                    yield from entries
                else:
                    report.skip("without a translation")


def _text(pair: Term | TranslationUnit) -> Unit:
    uncoded = pair.uncoded if isinstance(pair, TranslationUnit) else None
    return uncoded or Unit(pair.source, pair.target)


def _whole(pair: Unit) -> list[Entry]:
    entry = Entry(clean(pair.source), clean(pair.target))
    return [entry] if entry.source and entry.target else []


class _CellSplitter:
    """People type a dictionary's lists and brackets into the cells of a table too."""

    def __init__(self, source: str, target: str) -> None:
        self._headwords = Splitter(source, target)
        self._translations = Splitter(target, source)

    def entries(self, row: Unit) -> list[Entry]:
        senses = list(map(self._translations.equivalents, self._translations.senses(row.target)))
        return [
            Entry(headword, translation, number)
            for headword in self._headwords.equivalents(row.source)
            for number, translations in enumerate(senses)
            for translation in translations
        ]
