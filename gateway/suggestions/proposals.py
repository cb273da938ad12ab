"""An engine's proposals as ready translations of the whole query."""

import math
from dataclasses import replace

from gateway.suggestions.question import SuggestionRequest
from shared.contracts.dictionary import Query
from shared.contracts.engine import Proposal
from shared.contracts.query import PhraseEquivalent


def with_proposals(request: SuggestionRequest, query: Query, proposals: list[Proposal]) -> Query:
    """From here on they are candidates like any other."""
    return replace(query, equivalents=query.equivalents + as_equivalents(request, query, proposals))


def as_equivalents(
    request: SuggestionRequest, query: Query, proposals: list[Proposal]
) -> list[PhraseEquivalent]:
    question = request.question
    asked = question.text.strip()
    name = question.engine.name if question.engine else ""
    shares = _shares(proposals)
    return [
        PhraseEquivalent(
            words=list(range(len(query.lookups))),
            text=proposal.text,
            ids=[],
            share=shares[place],
            origin="engine",
            via=f"{asked} → {proposal.text}: engine ({name})",
            count=place + 1,
            exact=proposal.text.casefold() == asked.casefold(),
        )
        for place, proposal in enumerate(proposals)
    ]


def _shares(proposals: list[Proposal]) -> list[float]:
    """Each one's share of the probability of all; by rank, from an engine that gives none."""
    logs = [
        -2 * math.log(rank) if proposal.log_probability is None else proposal.log_probability
        for rank, proposal in enumerate(proposals, 1)
    ]
    odds = [math.exp(log - max(logs)) for log in logs]
    return [own / sum(odds) for own in odds]
