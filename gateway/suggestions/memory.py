"""The step that asks the translation memory, and any engine beside it."""

from dataclasses import dataclass, replace

from gateway.services import optional
from gateway.suggestions.engine import propose
from gateway.suggestions.question import SuggestionRequest
from shared.contracts.dictionary import Query, WordLookup
from shared.contracts.engine import Proposal
from shared.contracts.terminology import (
    MemoryLookup,
    Recall,
    RecalledWord,
    WordToRecall,
)


@dataclass(frozen=True)
class MemoryResult:
    """The query with the memory's translations added, and the memory's own answer, if any."""

    query: Query
    lookup: MemoryLookup | None = None

    def count(self, word: int) -> float:
        """How often the memory has a query word."""
        return self.lookup.words[word].count if self.lookup else 0.0


def consult_memory_and_engine(
    request: SuggestionRequest, query: Query
) -> tuple[MemoryResult, list[Proposal]]:
    """Side by side, unless the engine needs no call."""
    if request.question.engine is None or request.proposals is not None:
        return consult_memory(request, query), request.proposals or []
    return request.services.together(
        lambda: consult_memory(request, query), lambda: propose(request)
    )


def consult_memory(request: SuggestionRequest, query: Query) -> MemoryResult:
    """Add the memory's word links, its phrases and its prepositions."""
    if not request.direction.memory_units:
        return MemoryResult(query)
    words = [
        WordToRecall(lookup.seeds, lookup.word.lemmas, lookup.relative_lemmas)
        for lookup in query.lookups
    ]
    links = list(query.structure.dictionary_links)
    recall = Recall(**request.pair, words=words, stretches=query.stretches, links=links)
    recalled = optional("terminology", lambda: request.services.terminology.recall(recall), None)
    if recalled is None:
        return MemoryResult(query)
    informed = replace(
        query,
        lookups=list(map(_with_memory, query.lookups, recalled.words)),
        equivalents=query.equivalents + [phrase.equivalent for phrase in recalled.phrases],
        structure=replace(query.structure, memory_links=recalled.links),
    )
    return MemoryResult(informed, recalled)


def _with_memory(lookup: WordLookup, recalled: RecalledWord) -> WordLookup:
    return replace(
        lookup,
        seeds=replace(lookup.seeds, translations=recalled.translations),
        evidence=lookup.evidence.joined(recalled.evidence),
    )
