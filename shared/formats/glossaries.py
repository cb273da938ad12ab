"""Glossaries: terms exactly as their authors wrote them, with notes and prohibitions."""

from collections.abc import Iterator
from itertools import chain

from shared.formats.bilingual import Pair, read_pairs
from shared.formats.files.archives import display_name, sources
from shared.formats.files.source import DEFAULTS, Location, ReadOptions, Report
from shared.formats.outcome import counted
from shared.formats.records import Entry, Term, TranslationUnit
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
        parts = read_pairs(files, source, target, "a glossary")
        for pair in chain.from_iterable(part.pairs for part in parts):
            term = _as_term(pair)
            if isinstance(pair, Entry) and pair.example:
                report.skip("example phrases")
            elif isinstance(pair, TranslationUnit) and pair.doubt:
                report.skip(pair.doubt)
            elif term.target and (term.source or term.forbidden):
                yield term
            else:
                report.skip("untranslated" if term.source else "empty")


def _as_term(pair: Pair) -> Term:
    if isinstance(pair, TranslationUnit):
        words = pair.words
        return Term(words.source, words.target, note=clean(pair.note))
    if isinstance(pair, Term):
        return Term(clean(pair.source), clean(pair.target), pair.forbidden, clean(pair.note))
    return Term(clean(pair.source), clean(pair.target))
