"""From the fields of /v1/suggest to its answer, for the route and for the in-process client."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import orjson

from gateway.context import direction_if_any, to_json
from gateway.glossaries.enforcement import obey_suggest
from gateway.memories.overlay import with_renderings
from gateway.services import Services
from gateway.suggestions.engine import with_engine
from gateway.suggestions.pipeline import suggest
from gateway.suggestions.question import Question
from gateway.suggestions.schemas import SPARE_SUGGESTIONS
from gateway.suggestions.showing import unchecked
from shared.contracts.base import PackSummary
from shared.contracts.owned import Choice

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
    """The answer as JSON. `asked` is as `QuestionSchema` loads it; `owner` is the caller."""
    fields = dict(asked)
    glossaries = Choice(owner, fields.pop("source"), fields.pop("target"), fields.pop("glossaries"))
    memories = replace(glossaries, names=fields.pop("memories"))
    has_own = bool(glossaries.names or memories.names)
    way = direction_if_any(glossaries.source, glossaries.target, pack, has_own=has_own)
    limit = fields.pop("limit")
    wants_engine = fields.pop("engine")
    question = Question(limit=limit + (SPARE_SUGGESTIONS if has_own else 0), **fields)
    if way is None:
        nothing = {"pack": pack.id, "degraded": [], "suggestions": [], "unknown": []}
        wordings = {"wordings": unchecked(question.wordings)} if question.wordings else {}
        shared = to_json({**nothing, "confident": False, **wordings})
    else:
        if wants_engine:
            question = with_engine(services, way, question, glossaries)
        shared = cached(
            ("suggest", way.source, way.target, question),
            lambda: suggest(services, pack.id, way, question),
        )
    if not has_own:
        return shared
    answer = orjson.loads(shared)
    if memories.names:
        answer["suggestions"] = with_renderings(
            services.memory, memories, question.text, answer["suggestions"], question.examples
        )
    answer = obey_suggest(services.glossary, glossaries, question.text, answer, limit)
    # The caller's own terms and units are no guesses.
    own = any(suggestion["kind"] in ("glossary", "memory") for suggestion in answer["suggestions"])
    answer["confident"] = own or (answer["confident"] and bool(answer["suggestions"]))
    return to_json(answer)
