"""One suggestion's way through the services. It goes forward once, and every hop is one batch."""

from typing import Any

from gateway.services import Services, degraded
from gateway.suggestions import published
from gateway.suggestions.candidates import analyse, choose_classes, measure
from gateway.suggestions.engine import propose
from gateway.suggestions.memory import consult_memory_and_engine
from gateway.suggestions.phrases import draft, finish, rank_phrases
from gateway.suggestions.proposals import with_proposals
from gateway.suggestions.question import Question, SuggestionList, SuggestionRequest
from gateway.suggestions.ranking import combine, verify
from gateway.suggestions.showing import passed_through, shown, unworded
from shared.contracts.base import Direction

__all__ = ["Question", "find_suggestions", "suggest"]


def find_suggestions(request: SuggestionRequest) -> SuggestionList:
    """Every step, in order. Each is one hop, to the services that it names."""
    query = analyse(request)  # dictionary
    if not query.lookups:
        return passed_through(request, query, propose(request) if query.unknown else [])
    if request.question.method != "learned":
        return published.find_suggestions(request, query)
    memory, proposals = consult_memory_and_engine(request, query)  # terminology beside engine
    query = with_proposals(request, memory.query, proposals)
    words = measure(request, memory)  # similarity
    chosen = choose_classes(request, query, words)  # ranking
    verification = verify(request, query, chosen)  # bigrams beside semantics
    choices = combine(request, query, chosen, verification)  # ranking
    drafts = draft(request, query, choices)  # concordance
    if drafts is None:
        return unworded(request, query, choices)
    ranked = rank_phrases(request, query, chosen, verification, choices, drafts)  # ranking
    finished = finish(request, drafts, ranked)  # concordance
    if finished is None:
        return unworded(request, query, choices)
    return shown(request, memory, choices, drafts, ranked, finished)


def suggest(
    services: Services, pack: str, direction: Direction, question: Question
) -> dict[str, Any]:
    """The answer of /v1/suggest, before any glossary. `to_json` writes the dataclasses in it."""
    result = find_suggestions(SuggestionRequest(services, pack, direction, question))
    answer = {
        "pack": pack,
        "suggestions": result.suggestions,
        "confident": result.confident,
        "unknown": result.unknown,
        "degraded": degraded(),
    }
    return answer | {"wordings": result.wordings} if question.wordings else answer
