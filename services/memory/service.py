"""Answers the memory contract. A change is on disk before it is acknowledged."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property, partial
from pathlib import Path
from typing import TypeVar

from services.memory import editing
from services.memory.bulk import jobs
from services.memory.bulk.launching import launch
from services.memory.bulk.maintenance import BackgroundMaintenance
from services.memory.kind import MEMORIES
from services.memory.search import browsing, concordance
from services.memory.search.matching import match_segments
from services.memory.search.related import related_units
from services.memory.store import MemoryTables, StoredMemory, reading, write
from services.memory.words import analysers_for
from shared.contracts.base import Nothing
from shared.contracts.memory import (
    ID_PATTERN,
    ImportId,
    ImportJob,
    ImportOrder,
    LiveConcordance,
    LiveMatches,
    LiveRenderings,
    MatchQuery,
    MemoryList,
    MemoryOutcome,
    MemoryPut,
    MemorySummary,
    PhraseQuery,
    RelatedQuery,
    RelatedUnits,
    RenderingQuery,
    ScannedUnits,
    UnitEdit,
    UnitPage,
    UnitScan,
    UnitSearch,
    UploadPart,
)
from shared.contracts.owned import Change, Choice, Named, Owner
from shared.errors import BadRequest, MotJusteError
from shared.storage.database import Database, open_at_start, open_database
from shared.storage.headers import check_in_time

# Sentences whose related units are kept, since every key press asks again. More suits more
# translators at once, at about 100 kB each.
CACHED_SENTENCES = 128

T = TypeVar("T")


class MemoryService:
    """The live memories in one folder."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._related: dict[object, RelatedUnits] = {}
        self._maintenance = BackgroundMaintenance()

    @cached_property
    def _database(self) -> Database:
        return open_database(self._path, MEMORIES)

    def warm(self) -> None:
        """Load the lemmatisers in use, and take up what a stop or an upgrade has left to do."""
        database = open_at_start(self._path, MEMORIES)
        if database is None:
            return
        self._database = database
        with reading(self._database) as tables:
            pairs = {(header.source, header.target) for header in tables.headers.all()}
        for source, target in pairs:
            _load_lemmatisers(source, target)
        with suppress(MotJusteError):  # a full disk must not keep the memories from being read
            jobs.forget_old(self._database)
        self._maintain()

    def summarise(self, request: Owner) -> MemoryList:
        with reading(self._database) as tables:
            return MemoryList([header.summary for header in tables.headers.all(request.owner)])

    def describe(self, request: Named) -> MemorySummary:
        with self._named(request) as memory:
            return memory.header.summary

    def put(self, request: MemoryPut) -> MemoryOutcome:
        _load_lemmatisers(request.source, request.target)
        outcome = self._change(partial(editing.put, request))
        if not outcome.created and request.units is not None:
            self._maintain()
        return outcome

    def edit(self, request: UnitEdit) -> MemoryOutcome:
        _check_ids(request.remove)
        with self._named(request) as memory:
            analysers = memory.analysers
        # New words are lemmatised now, so that other writers do not wait for it.
        for unit in request.add:
            analysers.source.terms(unit.source)
            analysers.target.terms(unit.target)
        return self._change(partial(editing.edit, request))

    def delete(self, request: Change) -> Nothing:
        self._change(lambda tables: tables.drop(tables.headers.to_change(request)))
        self._maintain()
        return Nothing()

    def search(self, request: UnitSearch) -> UnitPage:
        _check_ids([request.id] if request.id else [])
        with self._named(request) as memory:
            return browsing.page_of(memory, request)

    def scan(self, request: UnitScan) -> ScannedUnits:
        with self._named(request) as memory:
            return browsing.scan(memory, request)

    def match(self, request: MatchQuery) -> LiveMatches:
        if len(request.contexts) not in (0, len(request.texts)):
            raise BadRequest("Give one context for each segment, or none.", code="invalid_request")
        with self._chosen(request.choice) as memories:
            return LiveMatches(match_segments(memories, request))

    def related(self, request: RelatedQuery) -> RelatedUnits:
        with self._chosen(request.choice) as memories:
            # No version is used twice, so a kept answer never goes out of date.
            versions = tuple(memory.header.version for memory in memories)
            key = (versions, request.choice.target, request.text, request.limit)
            answer = self._related.get(key)
            if answer is None:
                if len(self._related) >= CACHED_SENTENCES:
                    self._related.clear()
                answer = RelatedUnits(related_units(memories, request))
                self._related[key] = answer
            return answer

    def concord(self, request: PhraseQuery) -> LiveConcordance:
        with self._chosen(request.choice) as memories:
            return concordance.concord(memories, request)

    def render(self, request: RenderingQuery) -> LiveRenderings:
        with self._chosen(request.choice) as memories:
            return LiveRenderings(concordance.render(memories, request))

    def upload(self, request: UploadPart) -> Nothing:
        jobs.store_part(self._database, request)
        return Nothing()

    def discard_upload(self, request: ImportId) -> Nothing:
        jobs.discard_upload(self._database, request.id)
        return Nothing()

    def start_import(self, request: ImportOrder) -> ImportJob:
        return launch(self._database, request, afterwards=self._maintain)

    def follow_import(self, request: ImportId) -> ImportJob:
        return jobs.follow(self._database, request)

    @contextmanager
    def _named(self, named: Named) -> Iterator[StoredMemory]:
        with reading(self._database) as tables:
            yield StoredMemory(tables, tables.headers.require(named))

    @contextmanager
    def _chosen(self, choice: Choice) -> Iterator[list[StoredMemory]]:
        if not choice.names and not self._path.exists():
            yield []  # tmserver always asks, even where no memory was ever made
            return
        with reading(self._database) as tables:
            yield [StoredMemory(tables, header) for header in tables.headers.chosen(choice)]

    def _change(self, change: Callable[[MemoryTables], T]) -> T:
        def in_time(tables: MemoryTables) -> T:
            outcome = change(tables)
            check_in_time(MEMORIES)
            return outcome

        return write(self._database, in_time)

    def _maintain(self) -> None:
        self._maintenance.schedule(self._database)


def _load_lemmatisers(source: str, target: str) -> None:
    for analyser in analysers_for(source, target):
        analyser.terms("word слово")  # a language may pass over a word in a foreign script


def _check_ids(ids: list[str]) -> None:
    for unit_id in ids:
        if not re.fullmatch(ID_PATTERN, unit_id):
            raise BadRequest(f"{unit_id!r} is not the id of a unit.", code="invalid_request")
