"""Answers the glossary contract. A change is one transaction, on disk before it is acknowledged."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from threading import Thread

from services.glossary.browsing import page_of
from services.glossary.database import Database, open_database
from services.glossary.entries import key_of, prepare, tidy
from services.glossary.matching import Matcher, consult
from services.glossary.offers import advise
from services.glossary.store import Head, Store
from services.glossary.words import words_of
from shared.contracts.base import Nothing
from shared.contracts.glossary import (
    MOST_ENTRIES,
    NAME_PATTERN,
    Change,
    Choice,
    Edit,
    Named,
    Outcome,
    Owner,
    Page,
    RecognisedTerms,
    Replacement,
    Search,
    Summaries,
    Summary,
    TermRecognition,
    Typing,
    TypingAdvice,
)
from shared.errors import BadRequest, MotJusteError, NotFound
from shared.http.trace import current_trace

# Seconds that a starting worker waits for new indexes. Much longer, and gunicorn would take it for
# hung.
INDEXING_WAIT = 20


class GlossaryService:
    def __init__(self, path: Path) -> None:
        self._path = path

    @cached_property
    def _database(self) -> Database:
        return open_database(self._path)

    def warm(self, pack: object = None) -> None:
        """Load the lemmatisers in use, and index again what an earlier release indexed."""
        if not self._path.exists():
            return
        with self._reading() as store:
            heads = store.heads()
        for code in {code for head in heads for code in (head.source, head.target)}:
            words_of("word слово", code)
        indexing = Thread(
            target=self._reindex, args=([head for head in heads if head.stale],), daemon=True
        )
        indexing.start()
        indexing.join(INDEXING_WAIT)

    def summarise(self, request: Owner) -> Summaries:
        with self._reading() as store:
            return Summaries([head.summary for head in store.heads(request.owner)])

    def describe(self, request: Named) -> Summary:
        with self._reading() as store:
            return _head(store, request.owner, request.name).summary

    def search(self, request: Search) -> Page:
        with self._reading() as store:
            return page_of(store, _head(store, request.owner, request.name), request)

    def replace(self, request: Replacement) -> Outcome:
        head = new_head(request.owner, request.name, request.source, request.target)
        _check_size(len(request.terms))
        entries = prepare(request.terms, head.source, head.target)
        with self._changing() as store:
            old = store.head(request.owner, request.name)
            if old and request.only_if_new:
                message = f"The glossary {request.name!r} exists already. Choose another name, or replace it."
                raise MotJusteError(message, code="glossary_exists", status=409)
            _check_version(old, request)
            store.fill(head, entries)
        return Outcome(head.summary, old is None, len(entries), 0, old.entries if old else 0)

    def edit(self, request: Edit) -> Outcome:
        seen = self.describe(request)
        _check_size(len(request.add))
        entries = prepare(request.add, seen.source, seen.target)
        with self._changing() as store:
            head = _head(store, request.owner, request.name)
            _check_version(head, request)
            _check_pair(head, seen.source, seen.target)
            if head.stale:
                store.reindex(head)
            removed = sum(
                store.remove(head, key_of(tidy(term))) is not None for term in request.remove
            )
            before = [store.put(head, entry) for entry in entries]
            _check_size(head.entries)
            added = before.count(None)
            updated = sum(
                old not in (None, entry.term) for old, entry in zip(before, entries, strict=True)
            )
            if added or updated or removed:
                store.save(head)
        return Outcome(head.summary, False, added, updated, removed)

    def delete(self, request: Change) -> Nothing:
        with self._changing() as store:
            head = _head(store, request.owner, request.name)
            _check_version(head, request)
            store.drop(head)
        return Nothing()

    def consult(self, request: TermRecognition) -> RecognisedTerms:
        with self._matching(request.choice) as matcher:
            return consult(matcher, request)

    def complete(self, request: Typing) -> TypingAdvice:
        with self._matching(request.choice) as matcher:
            return advise(matcher, request)

    @contextmanager
    def _matching(self, choice: Choice) -> Iterator[Matcher]:
        while True:
            with self._reading() as store:
                heads = _chosen(store, choice)
                stale = [head for head in heads if head.stale]
                if not stale:
                    yield Matcher(store, choice, heads)
                    return
            self._reindex(stale)

    def _reindex(self, heads: list[Head]) -> None:
        for seen in heads:
            with self._writing() as store:
                # Another worker may have been first.
                if (head := store.head(seen.owner, seen.name)) and head.stale:
                    store.reindex(head)

    @contextmanager
    def _reading(self) -> Iterator[Store]:
        with self._database.reading() as transaction:
            yield Store(self._database, transaction)

    @contextmanager
    def _writing(self) -> Iterator[Store]:
        with self._database.writing() as transaction:
            yield Store(self._database, transaction)

    @contextmanager
    def _changing(self) -> Iterator[Store]:
        """A caller that has given up has been told that the change failed, so it must not land
        later."""
        with self._writing() as store:
            yield store
            if (trace := current_trace()) and trace.time_left() <= 0:
                raise MotJusteError(
                    "The change took too long, and was not made. Send fewer entries, or raise MOTJUSTE_DEADLINE.",
                    code="glossary_too_slow",
                    status=503,
                )


def new_head(owner: str, name: str, source: str, target: str) -> Head:
    if not re.fullmatch(NAME_PATTERN, name):
        raise BadRequest(
            f"{name!r} cannot name a glossary. Use up to 64 Latin letters, digits, dots, hyphens and underscores, "
            "starting with a letter or digit.",
            code="bad_glossary_name",
        )
    if source == target:
        raise BadRequest(
            f"A glossary needs two languages, and both are {source!r}.", code="same_language"
        )
    return Head.new(owner, name, source, target)


def _head(store: Store, owner: str, name: str) -> Head:
    head = store.head(owner, name) if re.fullmatch(NAME_PATTERN, name) else None
    if head is None:
        raise NotFound(
            f"You have no glossary {name!r}. GET /v1/glossaries lists yours.",
            code="unknown_glossary",
        )
    return head


def _chosen(store: Store, choice: Choice) -> list[Head]:
    if choice.names is None:
        owned = store.heads(choice.owner)
        return [
            head for head in owned if (head.source, head.target) == (choice.source, choice.target)
        ]
    heads = [_head(store, choice.owner, name) for name in dict.fromkeys(choice.names)]
    for head in heads:
        _check_pair(head, choice.source, choice.target)
    return heads


def _check_pair(head: Head, source: str, target: str) -> None:
    if (head.source, head.target) != (source, target):
        raise BadRequest(
            f"The glossary {head.name!r} is from {head.source} to {head.target}, not from {source} to {target}.",
            code="glossary_pair_mismatch",
        )


def _check_version(head: Head | None, request: Change) -> None:
    if request.versions is not None and (
        head is None or {"*", head.version}.isdisjoint(request.versions)
    ):
        raise MotJusteError(
            f"The glossary {request.name!r} has changed since you read it. Read it again, then repeat your edit.",
            code="glossary_changed",
            status=412,
        )


def _check_size(entries: int) -> None:
    if entries > MOST_ENTRIES:
        raise BadRequest(
            f"A glossary holds up to {MOST_ENTRIES:,} entries, and this would have {entries:,}. Split it in two.",
            code="glossary_too_large",
        )
