"""Makes a finished answer obey the glossaries that its request names.

This runs after the cache and changes nothing in place, so an edit shows in the next request on
every replica, and the cache holds nothing private.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from marshmallow import Schema, fields, validate

from shared.contracts.glossary import NAME_PATTERN, Choice, Glossary, Hit, TermRecognition, Typing

Json = dict[str, Any]

# Glossaries a request: each costs one more search of the text.
MOST_GLOSSARIES = 20


class GlossaryMark(Schema):
    """What a suggestion or completion of the kind `glossary` has besides."""

    glossary = fields.String(metadata={"description": "The glossary that it comes from."})
    note = fields.String(metadata={"description": "The glossary entry's note."})


def glossaries_field() -> fields.Field[Any]:
    return fields.List(
        fields.String(validate=validate.Regexp(NAME_PATTERN, error="Not a glossary's name.")),
        load_default=list,
        validate=validate.Length(max=MOST_GLOSSARIES),
        metadata={
            "description": "Your glossaries to obey, the most important first.",
            "example": [],
        },
    )


def obey_suggest(service: Glossary, choice: Choice, text: str, answer: Json, limit: int) -> Json:
    suggestions = answer["suggestions"]
    if choice.names != []:
        advice = service.consult(
            TermRecognition(choice, [text], _texts(suggestions), _examples(suggestions))
        )
        suggestions = _overlay(suggestions, advice.hits[0], set(advice.forbidden))
    return {**answer, "suggestions": suggestions[:limit]}


def obey_segments(service: Glossary, choice: Choice, answer: Json, limit: int) -> Json:
    """`limit` is the number of suggestions an expression."""
    segments = answer["segments"]
    hits: list[list[Hit]] = [[] for _ in segments]
    forbidden: set[str] = set()
    if choice.names != []:
        suggestions = [
            item
            for row in segments
            for found in row["expressions"]
            for item in found["suggestions"]
        ]
        sentences = [match["target"] for row in segments for match in row["matches"]] + _examples(
            suggestions
        )
        advice = service.consult(
            TermRecognition(
                choice, [row["text"] for row in segments], _texts(suggestions), sentences
            )
        )
        hits, forbidden = advice.hits, set(advice.forbidden)
    obeyed = [
        _segment(segment, found, forbidden, limit)
        for segment, found in zip(segments, hits, strict=True)
    ]
    return {**answer, "segments": obeyed}


def obey_complete(
    service: Glossary, choice: Choice, text: str, prefix: str, answer: Json, limit: int
) -> Json:
    completions = answer["completions"]
    if choice.names != []:
        advice = service.complete(
            Typing(choice, text, prefix, [item["insert"] for item in completions])
        )
        dropped = {*advice.forbidden, *(offer.insert for offer in advice.offers)}
        terms = [
            {"insert": o.insert, "text": o.text, **_mark(o.glossary, o.note)} for o in advice.offers
        ]
        completions = terms + [item for item in completions if item["insert"] not in dropped]
    return {**answer, "completions": completions[:limit]}


def _segment(segment: Json, hits: Sequence[Hit], forbidden: set[str], limit: int) -> Json:
    expressions = {(found["start"], found["end"]): found for found in segment["expressions"]}
    for start, end in (hit.span for hit in hits):
        term = {"text": segment["text"][start:end], "start": start, "end": end, "suggestions": []}
        expressions[start, end] = {**expressions.get((start, end), term), "reason": "glossary"}
    obeyed = []
    for span, expression in sorted(expressions.items()):
        own = [hit for hit in hits if tuple(hit.span) == span]
        suggestions = _overlay(expression["suggestions"], own, forbidden)
        if suggestions or not expression["suggestions"]:
            obeyed.append({**expression, "suggestions": suggestions[:limit]})
    matches = [match for match in segment["matches"] if match["target"] not in forbidden]
    return {**segment, "expressions": obeyed, "matches": matches}


def _overlay(suggestions: Sequence[Json], hits: Sequence[Hit], forbidden: set[str]) -> list[Json]:
    allowed = [_screened(item, forbidden) for item in suggestions if item["text"] not in forbidden]
    entries: dict[str, Json] = {}
    for hit in hits:
        entries.setdefault(hit.term.target, _entry(hit, allowed))
    folded = {phrase for hit in hits for phrase in hit.equals}
    return [*entries.values(), *(item for item in allowed if item["text"] not in folded)]


def _entry(hit: Hit, suggestions: Sequence[Json]) -> Json:
    """The entry as a suggestion, with the evidence of the best suggestion that says the same."""
    unseen = {"lemmas": hit.lemmas, "frequency": 0, "attested": False, "tags": [], "examples": []}
    equal = next((item for item in suggestions if item["text"] in hit.equals), unseen)
    via = [f"{hit.term.source} → {hit.term.target}"]
    return {**equal, "text": hit.term.target, "via": via, **_mark(hit.glossary, hit.term.note)}


def _mark(glossary: str, note: str) -> Json:
    return {"score": 1.0, "kind": "glossary", "glossary": glossary, "note": note}


def _screened(suggestion: Json, forbidden: set[str]) -> Json:
    if not forbidden or not suggestion.get("examples"):
        return suggestion
    return {
        **suggestion,
        "examples": [item for item in suggestion["examples"] if item["text"] not in forbidden],
    }


def _texts(items: Iterable[Json]) -> list[str]:
    return list(dict.fromkeys(item["text"] for item in items))


def _examples(suggestions: Iterable[Json]) -> list[str]:
    return _texts(example for item in suggestions for example in item.get("examples", ()))
