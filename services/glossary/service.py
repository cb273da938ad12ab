"""Answers the glossary contract. A change is one transaction, on disk before it is acknowledged."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import cached_property, partial
from pathlib import Path
from threading import Thread
from typing import TypeVar

import lmdb

from services.glossary.browsing import page_of
from services.glossary.checking import check
from services.glossary.entries import PreparedEntry, key_of, prepare, tidy
from services.glossary.kind import GLOSSARIES
from services.glossary.matching import TermMatcher, recognise
from services.glossary.offers import complete_terms
from services.glossary.store import GlossaryHeader, GlossaryTables, new_header
from services.glossary.words import words_of
from shared.contracts.base import Nothing
from shared.contracts.checks import TranslationCheck, TranslationProblems
from shared.contracts.glossary import (
    MOST_ENTRIES,
    EntryEdit,
    EntryPage,
    EntrySearch,
    GlossaryList,
    GlossaryOutcome,
    GlossaryReplacement,
    GlossarySummary,
    RecognisedTerms,
    TermCompletions,
    TermRecognition,
    Typing,
)
from shared.contracts.owned import Change, Choice, Named, Owner
from shared.errors import BadRequest
from shared.storage.database import Database, open_at_start, open_database
from shared.storage.headers import check_absent, check_in_time, check_pair, check_version

# Seconds that a starting worker waits for new indexes. Much longer, and gunicorn would take it for
# hung.
INDEXING_WAIT = 20

T = TypeVar("T")


class GlossaryService:
    """The glossaries in one folder."""

    def __init__(self, path: Path) -> None:
        self._path = path

    @cached_property
    def _database(self) -> Database:
        return open_database(self._path, GLOSSARIES)

    def warm(self) -> None:
        """Load the lemmatisers in use, and index again what an earlier release indexed."""
        database = open_at_start(self._path, GLOSSARIES)
        if database is None:
            return
        self._database = database
        with self._reading() as tables:
            headers = tables.headers.all()
        for code in {code for header in headers for code in (header.source, header.target)}:
            words_of("word слово", code)
        stale = [header for header in headers if header.stale]
        indexing = Thread(target=self._reindex, args=(stale,), daemon=True)
        indexing.start()
        indexing.join(INDEXING_WAIT)

    def summarise(self, request: Owner) -> GlossaryList:
        with self._reading() as tables:
            return GlossaryList([header.summary for header in tables.headers.all(request.owner)])

    def describe(self, request: Named) -> GlossarySummary:
        with self._reading() as tables:
            return tables.headers.require(request).summary

    def search(self, request: EntrySearch) -> EntryPage:
        with self._reading() as tables:
            return page_of(tables, tables.headers.require(request), request)

    def replace(self, request: GlossaryReplacement) -> GlossaryOutcome:
        header = new_header(request.owner, request.name, request.source, request.target)
        _check_size(len(request.terms))
        entries = prepare(request.terms, header.source, header.target)

        def fill(tables: GlossaryTables) -> GlossaryOutcome:
            old = tables.headers.get(request.owner, request.name)
            if request.only_if_new:
                check_absent(GLOSSARIES, old)
            check_version(GLOSSARIES, old, request)
            tables.fill(header, entries)
            removed = old.entries if old else 0
            return GlossaryOutcome(
                header.summary, created=old is None, added=len(entries), removed=removed
            )

        return self._change(fill)

    def edit(self, request: EntryEdit) -> GlossaryOutcome:
        seen = self.describe(request)
        _check_size(len(request.add))
        entries = prepare(request.add, seen.source, seen.target)
        return self._change(partial(_edit, request, seen, entries))

    def delete(self, request: Change) -> Nothing:
        self._change(lambda tables: tables.drop(tables.headers.to_change(request)))
        return Nothing()

    def recognise(self, request: TermRecognition) -> RecognisedTerms:
        with self._matching(request.choice) as matcher:
            return recognise(matcher, request)

    def check(self, request: TranslationCheck) -> TranslationProblems:
        choice = request.choice
        # With no glossary named, the store is neither needed nor made.
        with nullcontext() if choice.names == [] else self._matching(choice) as matcher:
            return TranslationProblems([check(pair, choice, matcher) for pair in request.segments])

    def complete(self, request: Typing) -> TermCompletions:
        with self._matching(request.choice) as matcher:
            return complete_terms(matcher, request)

    @contextmanager
    def _matching(self, choice: Choice) -> Iterator[TermMatcher]:
        while True:
            with self._reading() as tables:
                headers = tables.headers.chosen(choice)
                stale = [header for header in headers if header.stale]
                if not stale:
                    yield TermMatcher(tables, choice, headers)
                    return
            self._reindex(stale)

    def _reindex(self, headers: list[GlossaryHeader]) -> None:
        def reindex(seen: GlossaryHeader, transaction: lmdb.Transaction) -> None:
            tables = GlossaryTables(self._database, transaction)
            header = tables.headers.get(seen.owner, seen.name)
            if header and header.stale:  # another worker may have been first
                tables.reindex(header)

        for header in headers:
            self._database.write(partial(reindex, header))

    @contextmanager
    def _reading(self) -> Iterator[GlossaryTables]:
        with self._database.reading() as transaction:
            yield GlossaryTables(self._database, transaction)

    def _change(self, change: Callable[[GlossaryTables], T]) -> T:
        def in_time(transaction: lmdb.Transaction) -> T:
            outcome = change(GlossaryTables(self._database, transaction))
            check_in_time(GLOSSARIES)
            return outcome

        return self._database.write(in_time)


def _edit(
    request: EntryEdit,
    seen: GlossarySummary,
    entries: list[PreparedEntry],
    tables: GlossaryTables,
) -> GlossaryOutcome:
    header = tables.headers.to_change(request)
    # The entries were analysed for the languages that the glossary had a moment ago.
    check_pair(GLOSSARIES, header, seen.source, seen.target)
    if header.stale:
        tables.reindex(header)
    removed = 0
    for term in request.remove:
        removed += tables.remove(header, key_of(tidy(term))) is not None
    added = 0
    updated = 0
    for entry in entries:
        old = tables.put(header, entry)
        added += old is None
        updated += old not in (None, entry.term)
    _check_size(header.entries)
    if added or updated or removed:
        tables.headers.save(header)
    return GlossaryOutcome(header.summary, added=added, updated=updated, removed=removed)


def _check_size(entries: int) -> None:
    if entries > MOST_ENTRIES:
        raise BadRequest(
            f"A glossary holds up to {MOST_ENTRIES:,} entries, and this would have {entries:,}. "
            "Split it in two.",
            code="glossary_too_large",
        )
