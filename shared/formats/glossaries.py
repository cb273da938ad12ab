"""Glossaries: terms exactly as their authors wrote them, with notes and prohibitions."""

from collections.abc import Iterator

from shared.formats.bilingual import read_pairs
from shared.formats.files.archives import display_name, sources
from shared.formats.files.source import DEFAULTS, Location, ReadOptions, Report
from shared.formats.outcome import counted
from shared.formats.records import Entry, Term
from shared.text import clean


def read_glossary(
    path: Location,
    source: str,
    target: str,
    options: ReadOptions = DEFAULTS,
    report: Report | None = None,
) -> Iterator[Term]:
    report = report or Report()
    return counted(
        _terms(path, source, target, options, report), display_name(path), report, "terms"
    )


def _terms(
    path: Location, source: str, target: str, options: ReadOptions, report: Report
) -> Iterator[Term]:
    with sources(path, options, report, (source, target)) as files:
        for _, pairs in read_pairs(files, source, target, "a glossary"):
            for pair in pairs:
                forbidden, note = (
                    (pair.forbidden, clean(pair.note)) if isinstance(pair, Term) else (False, "")
                )
                term = Term(clean(pair.source), clean(pair.target), forbidden, note)
                if isinstance(pair, Entry) and pair.example:
                    report.skip("example phrases")
                elif term.target and (term.source or term.forbidden):
                    yield term
                else:
                    report.skip("untranslated" if term.source else "empty")
