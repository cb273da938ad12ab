"""Adds what the live memories hold to a finished answer.

Like glossaries, this runs after the cache: a write shows in the next request on every replica, and
the cache holds nothing private. It runs before the glossaries, which screen what it adds.
"""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from shared.contracts.memory import (
    LiveConcordance,
    LiveMatch,
    LiveRendering,
    MatchQuery,
    Memory,
    RenderingQuery,
)
from shared.contracts.owned import Choice

Json = dict[str, Any]

# A rendering leads the suggestions if this share of the units with the phrase have it. Lower shows
# more of a team's second choices, and more accidents.
LEAST_AGREEMENT = 0.3
MOST_TRANSLATIONS = 10  # listed above a concordance


def with_matches(service: Memory, query: MatchQuery, answer: Json) -> Json:
    """For /v1/segments."""
    live = service.match(query).segments
    segments = [
        {**segment, "matches": _merged(own, segment["matches"])[: query.limit]}
        for segment, own in zip(answer["segments"], live, strict=True)
    ]
    return {**answer, "segments": segments}


def _merged(live: Sequence[LiveMatch], from_pack: Sequence[Json]) -> list[Json]:
    """Of equal scores, a live match goes first: it is the newer."""
    distinct: dict[tuple[str, str], Json] = {}
    for match in sorted([*map(asdict, live), *from_pack], key=lambda match: -match["score"]):
        distinct.setdefault((match["source"], match["target"]), match)
    return list(distinct.values())


def with_units(live: LiveConcordance, answer: Json) -> Json:
    """For /v1/memory. The pack's units must be those that fill the rest of the page."""
    counts: dict[str, Json] = {}
    own: list[Json] = [{"text": one.text, "count": one.count} for one in live.translations]
    for rendering in [*own, *answer["translations"]]:
        same = counts.setdefault(rendering["text"].casefold(), {**rendering, "count": 0})
        same["count"] += rendering["count"]
    return {
        **answer,
        "total": live.total + answer["total"],
        "translations": list(counts.values())[:MOST_TRANSLATIONS],
        "units": [*live.units, *answer["units"]],
    }


def with_renderings(
    service: Memory, choice: Choice, text: str, suggestions: list[Json], examples: int
) -> list[Json]:
    """Suggestions led by a unit that is the phrase itself, and by what the units agree on."""
    candidates = [suggestion["text"] for suggestion in suggestions]
    renderings = service.render(RenderingQuery(choice, text, candidates, examples)).renderings
    leading = [rendering for rendering in renderings if rendering.confidence >= LEAST_AGREEMENT]
    folded = {phrase for rendering in leading for phrase in rendering.equals}
    return [
        *(_suggestion(text, rendering, suggestions, examples) for rendering in leading),
        *(suggestion for suggestion in suggestions if suggestion["text"] not in folded),
    ]


def with_expression_renderings(
    service: Memory, choice: Choice, answer: Json, examples: int
) -> Json:
    """The same for each expression of /v1/segments."""

    def led(expression: Json) -> Json:
        text = expression["text"]
        suggestions = with_renderings(service, choice, text, expression["suggestions"], examples)
        return {**expression, "suggestions": suggestions}

    segments = [
        {**segment, "expressions": list(map(led, segment["expressions"]))}
        for segment in answer["segments"]
    ]
    return {**answer, "segments": segments}


def _suggestion(
    phrase: str, rendering: LiveRendering, suggestions: Sequence[Json], examples: int
) -> Json:
    """With the corpus's evidence too, if the pack suggests the same words."""
    unseen: Json = {
        "text": rendering.text,
        "lemmas": rendering.lemmas,
        "score": 0.0,
        "frequency": 0,
        "attested": False,
        "tags": [],
        "examples": [],
    }
    equal = next((item for item in suggestions if item["text"] in rendering.equals), unseen)
    evidence = [
        {
            "text": unit.target,
            "spans": unit.target_spans,
            "source": unit.memory,
            "original": unit.source,
            "original_spans": unit.source_spans,
        }
        for unit in rendering.examples
    ]
    first = rendering.examples[0]
    units = "1 unit" if rendering.count == 1 else f"{rendering.count} units"
    suggestion = {
        **equal,
        # A unit's own wording stands. Otherwise the pack's is likelier to be in citation form.
        "text": rendering.text if rendering.confidence == 1 else equal["text"],
        "score": max(rendering.confidence, min(equal["score"], 1.0)),
        "kind": "memory",
        "memory": first.memory,
        "via": [f"{phrase.strip()} → {rendering.text}: {units} of {first.memory}"],
        "examples": [*evidence, *equal["examples"]][:examples],
    }
    return {**suggestion, "variant": first.variant} if first.variant else suggestion
