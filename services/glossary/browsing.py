"""A page of a glossary's entries, for people to read."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby, islice

from services.glossary.entries import SORTED_BY
from services.glossary.store import Head, Store
from shared.contracts.glossary import Page, Search
from shared.formats.records import Term
from shared.text import clean, fold

_SPELLINGS = {"е": "[её]", "'": "['’ʼ‘]", "-": "[-‐‑]"}


def page_of(store: Store, head: Head, request: Search) -> Page:
    entries: Iterable[tuple[Term, int]] = store.entries(head)
    total = head.entries
    if request.query or request.forbidden is not None:
        holds_query = _any_spelling(request.query).search
        entries = [
            (term, serial)
            for term, serial in entries
            if request.forbidden in (None, term.forbidden)
            and holds_query(f"{term.source}\n{term.target}\n{term.note}")
        ]
        total = len(entries)
    start = min(request.offset, total)
    return Page(head.summary, total, list(islice(_in_order(entries), start, start + request.limit)))


def _any_spelling(query: str) -> re.Pattern[str]:
    """Several times faster than folding every entry."""
    letters = (_SPELLINGS.get(letter, re.escape(letter)) for letter in fold(clean(query)))
    return re.compile("[\u0300\u0301]?".join(letters), re.IGNORECASE)


def _in_order(entries: Iterable[tuple[Term, int]]) -> Iterator[Term]:
    """The translations of a term stay in the order of their rank, so that an export keeps it."""
    for _, group in groupby(entries, key=lambda entry: entry[0].source.casefold()[:SORTED_BY]):
        yield from (term for term, _ in sorted(group, key=lambda entry: entry[1]))
