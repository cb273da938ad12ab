"""One suggestion's way through the services. It goes forward once, and every hop is one batch."""

from typing import Any

from gateway.services import Services, degraded
from gateway.suggestions.candidates import analyse, choose_classes, measure, widen
from gateway.suggestions.memory import cite_memory, consult_memory
from gateway.suggestions.phrases import as_suggestions, passed_through, realise
from gateway.suggestions.question import Question, SuggestionList, SuggestionRequest
from gateway.suggestions.ranking import rank, verify
from shared.contracts.base import Direction

__all__ = ["Question", "find_suggestions", "suggest"]


def find_suggestions(request: SuggestionRequest) -> SuggestionList:
    """Every step, in order. Each names the services that it calls."""
    query = analyse(request)  # dictionary
    if not query.lookups:
        return SuggestionList(passed_through(request, query), query.unknown)
    memory = consult_memory(request, query)  # terminology
    evidence = widen(request, memory.query)  # similarity, dictionary
    words = measure(request, memory, evidence)  # similarity
    chosen = choose_classes(request, query, words)  # ranking
    verification = verify(request, memory.query, chosen)  # bigrams beside semantics
    ranked = rank(request, memory.query, chosen, verification)  # ranking
    phrases = realise(request, query, ranked)  # concordance
    phrases = cite_memory(request, memory, ranked, phrases)  # terminology
    return SuggestionList(as_suggestions(ranked, phrases), query.unknown)


def suggest(
    services: Services, pack: str, direction: Direction, question: Question
) -> dict[str, Any]:
    """The answer of /v1/suggest, before any glossary. `to_json` writes the dataclasses in it."""
    result = find_suggestions(SuggestionRequest(services, pack, direction, question))
    return {
        "pack": pack,
        "suggestions": result.suggestions,
        "unknown": result.unknown,
        "degraded": degraded(),
    }
