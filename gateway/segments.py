"""Help with whole segments: the expressions worth a look, each with suggestions, and matches from
the memory."""

from dataclasses import dataclass, field
from typing import Any

from gateway.services import Services, degraded, optional
from gateway.suggestions.engine import fetch_proposals
from gateway.suggestions.pipeline import find_suggestions
from gateway.suggestions.question import Question, SuggestionRequest
from shared.contracts.base import Direction
from shared.contracts.bigrams import Weigh
from shared.contracts.dictionary import Spot
from shared.contracts.engine import EngineSummary, PhraseToTranslate, PreferredTerm
from shared.contracts.ranking import Expression, Select
from shared.contracts.terminology import Match, Segments
from shared.errors import BadRequest


@dataclass(frozen=True)
class Batch:
    """Segments, and how much to say of each."""

    segments: list[str]
    expressions: int = 3  # a segment
    limit: int = 5  # suggestions an expression
    examples: int = 0
    matches: int = 3
    min_match: int = 60
    engine: EngineSummary | None = None  # the one to ask, if any
    terms: list[list[PreferredTerm]] = field(default_factory=list)  # for it, in each segment
    variant: str = ""  # the target as it was asked for, if the pack has text of another region


def help_with(services: Services, pack: str, direction: Direction, batch: Batch) -> dict[str, Any]:
    """The answer of /v1/segments, before any glossary. It may hold dataclasses, which `to_json`
    writes."""
    matches = _matches(services, pack, direction, batch)
    expressions = _expressions(services, pack, direction, batch)
    rows = [
        {"text": text, "expressions": expressions[number], "matches": matches[number]}
        for number, text in enumerate(batch.segments)
    ]
    return {"pack": pack, "segments": rows, "degraded": degraded()}


def _matches(
    services: Services, pack: str, direction: Direction, batch: Batch
) -> list[list[Match]]:
    nothing: list[list[Match]] = [[] for _ in batch.segments]
    if not direction.memory_units or not batch.matches:
        return nothing
    request = Segments(
        pack=pack,
        source=direction.source,
        target=direction.target,
        texts=batch.segments,
        limit=batch.matches,
        min_score=batch.min_match,
        variant=batch.variant,
    )
    return optional("terminology", lambda: services.terminology.match(request).segments, nothing)


def _expressions(
    services: Services, pack: str, direction: Direction, batch: Batch
) -> list[list[dict[str, Any]]]:
    by_segment: list[list[dict[str, Any]]] = [[] for _ in batch.segments]
    if not batch.expressions:
        return by_segment
    source = direction.source
    target = direction.target
    spotted = services.dictionary.spot(Spot(pack, source, target, batch.segments))
    weighed = services.bigrams.weigh(Weigh(pack, source, target, spotted.ends, spotted.literal))
    selected = services.ranking.select(Select(spotted, weighed, batch.expressions))
    phrases = [_phrase(batch, expression) for expression in selected.expressions]
    proposed = fetch_proposals(services, batch.engine, phrases)
    for expression, phrase, proposals in zip(selected.expressions, phrases, proposed, strict=True):
        text = phrase.text
        question = Question(text, phrase.sentence, batch.limit, batch.examples, engine=batch.engine)
        request = SuggestionRequest(services, pack, direction, question, proposals=proposals)
        if suggestions := _suggestions(request):
            by_segment[expression.segment].append(
                {
                    "text": text,
                    "start": expression.start,
                    "end": expression.end,
                    "reason": expression.reason,
                    "suggestions": suggestions,
                }
            )
    return by_segment


def _phrase(batch: Batch, expression: Expression) -> PhraseToTranslate:
    segment = batch.segments[expression.segment]
    terms = batch.terms[expression.segment] if batch.terms else []
    return PhraseToTranslate(segment[expression.start : expression.end], segment, terms)


def _suggestions(request: SuggestionRequest) -> list[Any]:
    """One expression that splits into too many words must not cost the batch its answer."""
    try:
        return find_suggestions(request).suggestions
    except BadRequest:
        return []
