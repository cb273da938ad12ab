"""Makes a finished answer obey the glossaries that its request names.

This runs after the cache and changes nothing in place, so an edit shows in the next request on
every replica, and the cache holds nothing private.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from marshmallow import Schema, fields

from gateway.owned import names_field
from shared.contracts.glossary import Glossary, TermHit, TermRecognition, Typing
from shared.contracts.owned import Choice

Json = dict[str, Any]


class GlossaryMark(Schema):
    """What a suggestion or completion of the kind `glossary` has besides."""

    glossary = fields.String(metadata={"description": "The glossary that it comes from."})
    note = fields.String(metadata={"description": "The glossary entry's note."})
    variant = fields.String(
        metadata={"description": "Its language, if that is of another region than was asked for."}
    )


def glossaries_field() -> fields.Field[Any]:
    return names_field("glossary", "Your glossaries to obey, the most important first.")


def obey_suggest(service: Glossary, choice: Choice, text: str, answer: Json, limit: int) -> Json:
    suggestions = answer["suggestions"]
    if choice.names != []:
        request = TermRecognition(choice, [text], _texts(suggestions), _examples(suggestions))
        terms = service.recognise(request)
        suggestions = _overlay(suggestions, terms.hits[0], set(terms.forbidden))
    return {**answer, "suggestions": suggestions[:limit]}


def obey_segments(service: Glossary, choice: Choice, answer: Json, limit: int) -> Json:
    """`limit` is the number of suggestions an expression."""
    segments = answer["segments"]
    hits: list[list[TermHit]] = [[] for _ in segments]
    forbidden: set[str] = set()
    if choice.names != []:
        terms = service.recognise(_recognition_of(segments, choice))
        hits = terms.hits
        forbidden = set(terms.forbidden)
    obeyed = [
        _segment(segment, own_hits, forbidden, limit)
        for segment, own_hits in zip(segments, hits, strict=True)
    ]
    return {**answer, "segments": obeyed}


def obey_complete(
    service: Glossary, choice: Choice, text: str, prefix: str, answer: Json, limit: int
) -> Json:
    completions = answer["completions"]
    if choice.names != []:
        inserts = [completion["insert"] for completion in completions]
        terms = service.complete(Typing(choice, text, prefix, inserts))
        dropped = {*terms.forbidden, *(offer.insert for offer in terms.offers)}
        offers = [
            {
                "insert": offer.insert,
                "text": offer.text,
                **_mark(offer.glossary, offer.note, offer.variant),
            }
            for offer in terms.offers
        ]
        completions = offers + [item for item in completions if item["insert"] not in dropped]
    return {**answer, "completions": completions[:limit]}


def _recognition_of(segments: Sequence[Json], choice: Choice) -> TermRecognition:
    expressions = [expression for segment in segments for expression in segment["expressions"]]
    suggestions = [item for expression in expressions for item in expression["suggestions"]]
    targets = [match["target"] for segment in segments for match in segment["matches"]]
    return TermRecognition(
        choice,
        texts=[segment["text"] for segment in segments],
        phrases=_texts(suggestions),
        sentences=targets + _examples(suggestions),
    )


def _segment(segment: Json, hits: Sequence[TermHit], forbidden: set[str], limit: int) -> Json:
    expressions = {(item["start"], item["end"]): item for item in segment["expressions"]}
    for start, end in (hit.span for hit in hits):
        term = {"text": segment["text"][start:end], "start": start, "end": end, "suggestions": []}
        expressions[start, end] = {**expressions.get((start, end), term), "reason": "glossary"}
    obeyed = []
    for span, expression in sorted(expressions.items()):
        own_hits = [hit for hit in hits if tuple(hit.span) == span]
        suggestions = _overlay(expression["suggestions"], own_hits, forbidden)
        if suggestions or not expression["suggestions"]:
            obeyed.append({**expression, "suggestions": suggestions[:limit]})
    matches = [match for match in segment["matches"] if match["target"] not in forbidden]
    return {**segment, "expressions": obeyed, "matches": matches}


def _overlay(
    suggestions: Sequence[Json], hits: Sequence[TermHit], forbidden: set[str]
) -> list[Json]:
    allowed = [_screened(item, forbidden) for item in suggestions if item["text"] not in forbidden]
    entries: dict[str, Json] = {}
    for hit in hits:
        entries.setdefault(hit.term.target, _entry(hit, allowed))
    folded = {phrase for hit in hits for phrase in hit.equals}
    return [*entries.values(), *(item for item in allowed if item["text"] not in folded)]


def _entry(hit: TermHit, suggestions: Sequence[Json]) -> Json:
    """The entry as a suggestion, with the evidence of the best suggestion that says the same."""
    unseen = {"lemmas": hit.lemmas, "frequency": 0, "attested": False, "tags": [], "examples": []}
    equal = next((item for item in suggestions if item["text"] in hit.equals), unseen)
    via = [f"{hit.term.source} → {hit.term.target}"]
    return {
        **equal,
        "text": hit.term.target,
        "via": via,
        **_mark(hit.glossary, hit.term.note, hit.variant),
    }


def _mark(glossary: str, note: str, variant: str) -> Json:
    mark = {"score": 1.0, "kind": "glossary", "glossary": glossary, "note": note}
    return {**mark, "variant": variant} if variant else mark


def _screened(suggestion: Json, forbidden: set[str]) -> Json:
    if not forbidden or not suggestion.get("examples"):
        return suggestion
    examples = [example for example in suggestion["examples"] if example["text"] not in forbidden]
    return {**suggestion, "examples": examples}


def _texts(items: Iterable[Json]) -> list[str]:
    return list(dict.fromkeys(item["text"] for item in items))


def _examples(suggestions: Iterable[Json]) -> list[str]:
    return _texts(example for item in suggestions for example in item.get("examples", ()))
