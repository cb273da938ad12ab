"""Dictionaries, one translation at a time."""

from collections.abc import Iterator

from shared.formats.bilingual import TABLE_FORMATS, Pair, read_pairs
from shared.formats.dictionary.articles import Splitter
from shared.formats.files.archives import display_name, sources
from shared.formats.files.source import DEFAULTS, Location, ReadOptions, Report
from shared.formats.outcome import counted
from shared.formats.records import Entry, Term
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
    headwords, translations = Splitter(source, target), Splitter(target, source)

    def split(pair: Pair, is_typed: bool) -> list[Entry]:
        """People type a dictionary's lists and brackets into the cells of a table too."""
        if not is_typed:
            return (
                [Entry(one, other)]
                if (one := clean(pair.source)) and (other := clean(pair.target))
                else []
            )
        senses = [translations.equivalents(sense) for sense in translations.senses(pair.target)]
        words = headwords.equivalents(pair.source)
        return [
            Entry(word, other, sense)
            for word in words
            for sense, found in enumerate(senses)
            for other in found
        ]

    with sources(path, options, report, (source, target)) as files:
        for format, pairs in read_pairs(files, source, target, "a dictionary"):
            for pair in pairs:
                if isinstance(pair, Entry):
                    yield pair
                elif isinstance(pair, Term) and (pair.forbidden or pair.outdated):
                    report.skip("forbidden or deprecated")
                elif entries := split(pair, format in TABLE_FORMATS):
                    yield from entries
                else:
                    report.skip("without a translation")
