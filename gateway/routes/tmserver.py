"""The tmserver protocol of the Translate Toolkit, as Weblate, Virtaal and Pootle speak it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from http import HTTPStatus
from typing import Any

import orjson
from flask import Flask, Response
from marshmallow import Schema, fields

from gateway.blueprint import AnyText, Blueprint
from gateway.context import cached, caller, json_response, pack, services
from gateway.schemas import MAX_SENTENCE, Count, Text
from gateway.tmserver import Result, live_results, own_results, shared_results
from gateway.variants import find_direction, sibling_variants
from shared.contracts.glossary import GlossarySummary
from shared.contracts.memory import MemorySummary
from shared.contracts.owned import Choice, Owner
from shared.errors import BadRequest, MotJusteError
from shared.http.problems import Refused
from shared.languages import base_language, canonical

blueprint = Blueprint("tmserver", __name__, description="For Weblate and Virtaal.")

_PAIR = [
    {"in": "path", "name": "source_language", "example": "ru"},
    {"in": "path", "name": "target_language", "example": "en"},
]
_TEXT = {"in": "path", "name": "text", "description": "Percent-encoded.", "example": "прочный мир"}
_UNIT = "<source_language>/<target_language>/unit/"


class TmLanguagesSchema(Schema):
    """The languages on each side."""

    sourceLanguages = fields.List(fields.String(), required=True)
    targetLanguages = fields.List(fields.String(), required=True)


class TmLimitsSchema(Schema):
    """Which results to give."""

    min_similarity = Count(0, 0, 100, "The least quality.")
    max_candidates = Count(30, 1, 1000, "The most results.")


class TmQuerySchema(TmLimitsSchema):
    """A segment, and which results to give."""

    source = Text(MAX_SENTENCE, "The segment.", "прочный мир", load_default="")


class TmResultSchema(Schema):
    """A translation of the segment or of a part of it."""

    source = fields.String(
        required=True, metadata={"description": "What `target` translates; maybe only a part."}
    )
    target = fields.String(required=True)
    quality = fields.Float(
        required=True,
        metadata={"description": "Whole, from 0.0 to 100.0; under 75 for all but whole segments."},
    )


@blueprint.route("/tmserver/languages/", strict_slashes=False)
@blueprint.response(200, TmLanguagesSchema)
def tm_languages() -> Response:
    """List the languages on each side of the pack, and of your memories and glossaries."""
    with _brief_outages():
        pairs = [*pack().directions, *_own_collections()]
    # With the base languages, since some clients know no variants.
    sources = {code for pair in pairs for code in (pair.source, base_language(pair.source))}
    targets = {code for pair in pairs for code in (pair.target, base_language(pair.target))}
    return json_response({"sourceLanguages": sorted(sources), "targetLanguages": sorted(targets)})


@blueprint.route(
    f"/tmserver/{_UNIT}<any_text:text>", parameters=[*_PAIR, _TEXT], merge_slashes=False
)
@blueprint.arguments(TmLimitsSchema, location="query")
@blueprint.response(200, TmResultSchema(many=True))
def tm_unit(
    query: dict[str, Any], source_language: str, target_language: str, text: str
) -> Response:
    """Give memory matches, your glossaries' entries and suggestions for a segment.

    All your live memories and glossaries for the pair count. An unknown pair has no results.
    """
    if len(text) > MAX_SENTENCE:
        raise BadRequest(
            f"Give a segment of at most {MAX_SENTENCE} characters.", code="invalid_request"
        )
    return _answer(source_language, target_language, text, query)


@blueprint.route(f"/tmserver/{_UNIT}", parameters=_PAIR, merge_slashes=False)
@blueprint.arguments(TmQuerySchema, location="query")
@blueprint.response(200, TmResultSchema(many=True))
def tm_query(query: dict[str, Any], source_language: str, target_language: str) -> Response:
    """The same, with the segment as a parameter."""
    return _answer(source_language, target_language, query["source"], query)


def prepare(app: Flask) -> None:
    """Also takes the addresses that clients send by accident, which the reference leaves out."""
    app.url_map.converters["any_text"] = AnyText
    accidents: dict[str, Callable[..., Response]] = {
        # The segment ".." takes "unit" out of the address with it.
        "/tmserver/<source_language>/<target_language>/": tm_query,
        f"/tmserver/{_UNIT.rstrip('/')}": tm_query,
        # Virtaal doubles the slash when its setting ends with one.
        "/tmserver//languages/": tm_languages,
        f"/tmserver//{_UNIT}<any_text:text>": tm_unit,
    }
    for rule, view in accidents.items():
        app.add_url_rule(rule, rule, view, merge_slashes=False)


def _answer(source: str, target: str, text: str, limits: dict[str, Any]) -> Response:
    if not text.strip():
        return json_response([])
    choice = Choice(caller().owner, canonical(source), canonical(target), None)
    with _brief_outages():
        results = [*live_results(services(), choice, text), *_pack_results(source, target, text)]
        results = own_results(services().glossary, choice, text, results)
    # Written as 100.0, since Okapi's connector casts a quality to a Java Double.
    wanted = [
        {"source": result.source, "target": result.target, "quality": float(result.quality)}
        for result in results
        if result.quality >= limits["min_similarity"]
    ]
    return json_response(wanted[: limits["max_candidates"]])


def _pack_results(source: str, target: str, text: str) -> list[Result]:
    way = find_direction(pack(), source, target)
    if way is None:
        return []
    variant = canonical(target) if sibling_variants(way, target) else ""
    key = ("tmserver", way.source, way.target, text, variant)
    shared = cached(key, lambda: shared_results(services(), pack().id, way, text, variant))
    return [Result(**result) for result in orjson.loads(shared)]


def _own_collections() -> list[GlossarySummary | MemorySummary]:
    owner = Owner(caller().owner)
    collections: list[GlossarySummary | MemorySummary] = []
    if "glossary" in services().configured:
        collections += services().glossary.summarise(owner).glossaries
    if "memory" in services().configured:
        collections += services().memory.summarise(owner).memories
    return collections


@contextmanager
def _brief_outages() -> Iterator[None]:
    """After a 503, Weblate asks nothing more for half an hour. After a 502 it tries the next
    string."""
    try:
        yield
    except MotJusteError as error:
        if error.status != HTTPStatus.SERVICE_UNAVAILABLE:
            raise
        raise Refused(HTTPStatus.BAD_GATEWAY.value, error.code, error.detail) from error
