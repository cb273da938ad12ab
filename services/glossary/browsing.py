"""A page of a glossary's entries, for people to read."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby, islice

from services.glossary.entries import SORTED_BY
from services.glossary.store import GlossaryHeader, GlossaryTables, StoredEntry
from shared.contracts.glossary import EntryPage, EntrySearch
from shared.formats.records import Term
from shared.text import clean, language

_SPELLINGS = {"е": "[её]", "'": "['’ʼ‘]", "-": "[-‐‑]"}


def page_of(tables: GlossaryTables, header: GlossaryHeader, request: EntrySearch) -> EntryPage:
    entries: Iterable[StoredEntry] = tables.entries(header)
    total = header.entries
    if request.query or request.forbidden is not None:
        query = _any_spelling(request.query, header)
        entries = [entry for entry in entries if _is_wanted(entry.term, query, request.forbidden)]
        total = len(entries)
    start = min(request.offset, total)
    terms = islice(_in_order(entries), start, start + request.limit)
    return EntryPage(header.summary, total, list(terms))


def _is_wanted(term: Term, query: re.Pattern[str], forbidden: bool | None) -> bool:
    if forbidden not in (None, term.forbidden):
        return False
    return query.search(f"{term.source}\n{term.target}\n{term.note}") is not None


def _any_spelling(query: str, header: GlossaryHeader) -> re.Pattern[str]:
    """Several times faster than folding every entry."""
    spellings = {language(code).fold(clean(query)) for code in (header.source, header.target)}
    patterns = [
        "[\u0300\u0301]?".join(_SPELLINGS.get(letter, re.escape(letter)) for letter in spelling)
        for spelling in sorted(spellings)
    ]
    return re.compile("|".join([*patterns, re.escape(clean(query))]), re.IGNORECASE)


def _in_order(entries: Iterable[StoredEntry]) -> Iterator[Term]:
    """The translations of a term stay in the order of their rank, so that an export keeps it."""
    for _, group in groupby(entries, key=lambda entry: entry.term.source.casefold()[:SORTED_BY]):
        for entry in sorted(group, key=lambda entry: entry.serial):
            yield entry.term
