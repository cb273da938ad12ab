"""From the fields of /v1/suggest to its answer, for the route and for the in-process client."""

from collections.abc import Callable, Mapping
from typing import Any

import orjson

from gateway.context import direction, to_json
from gateway.glossaries.enforcement import obey_suggest
from gateway.services import Services
from gateway.suggestions.pipeline import suggest
from gateway.suggestions.question import Question
from gateway.suggestions.schemas import SPARE_SUGGESTIONS
from shared.contracts.base import PackSummary
from shared.contracts.glossary import Choice

# Takes all that an answer depends on and a function that computes it, and gives it as JSON.
Cached = Callable[[object, Callable[[], object]], bytes]


def _uncached(parts: object, compute: Callable[[], object]) -> bytes:
    return to_json(compute())


def answer_request(
    services: Services,
    pack: PackSummary,
    asked: Mapping[str, Any],
    *,
    owner: str,
    cached: Cached = _uncached,
) -> bytes:
    """The answer as JSON. `asked` is as `QuestionSchema` loads it; `owner` has the glossaries."""
    fields = dict(asked)
    way = direction(fields.pop("source"), fields.pop("target"), pack)
    glossaries = fields.pop("glossaries")
    limit = fields.pop("limit")
    question = Question(limit=limit + (SPARE_SUGGESTIONS if glossaries else 0), **fields)
    answer = cached(
        ("suggest", way.source, way.target, question),
        lambda: suggest(services, pack.id, way, question),
    )
    if not glossaries:
        return answer
    choice = Choice(owner, way.source, way.target, glossaries)
    obeyed = obey_suggest(services.glossary, choice, question.text, orjson.loads(answer), limit)
    return to_json(obeyed)
