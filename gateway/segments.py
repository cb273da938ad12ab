"""Help with whole segments: the expressions worth a look, each with suggestions, and matches from
the memory."""

from dataclasses import dataclass
from typing import Any

from gateway.services import Services, degraded, optional
from gateway.suggestions.pipeline import find_suggestions
from gateway.suggestions.question import Question, SuggestionRequest
from shared.contracts.base import Direction
from shared.contracts.bigrams import Weigh
from shared.contracts.dictionary import Spot
from shared.contracts.ranking import Select
from shared.contracts.terminology import Segments
from shared.errors import BadRequest


@dataclass(frozen=True)
class Batch:
    segments: list[str]
    expressions: int = 3  # a segment
    limit: int = 5  # suggestions an expression
    examples: int = 0
    matches: int = 3
    min_match: int = 60
    variant: str = ""  # the target as it was asked for, if the pack has text of another region


def help_with(services: Services, pack: str, direction: Direction, batch: Batch) -> dict[str, Any]:
    """The answer of /v1/segments, before any glossary. It may hold dataclasses, which `to_json`
    writes."""
    pair, texts = (pack, direction.source, direction.target), batch.segments
    rows: list[dict[str, Any]] = [
        {"text": text, "expressions": [], "matches": []} for text in texts
    ]
    if direction.memory_units and batch.matches:
        request = Segments(*pair, texts, batch.matches, batch.min_match)
        for row, matches in zip(
            rows,
            optional("terminology", lambda: services.terminology.match(request).segments, []),
            strict=False,
        ):
            row["matches"] = matches
    if batch.expressions:
        spotted = services.dictionary.spot(Spot(*pair, texts))
        weighed = services.bigrams.weigh(Weigh(*pair, spotted.ends, spotted.literal))
        for each in services.ranking.select(
            Select(spotted, weighed, batch.expressions)
        ).expressions:
            segment = texts[each.segment]
            question = Question(
                segment[each.start : each.end], segment, batch.limit, batch.examples
            )
            if suggestions := _suggestions(SuggestionRequest(services, pack, direction, question)):
                found = {
                    "text": question.text,
                    "start": each.start,
                    "end": each.end,
                    "reason": each.reason,
                }
                rows[each.segment]["expressions"].append(found | {"suggestions": suggestions})
    return {"pack": pack, "segments": rows, "degraded": degraded()}


def _suggestions(request: SuggestionRequest) -> list[Any]:
    """One expression that splits into too many words must not cost the batch its answer."""
    try:
        return find_suggestions(request).suggestions
    except BadRequest:
        return []
