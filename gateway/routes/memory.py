"""What the pack's translation memories hold: their terms, and a concordance of both sides."""

from typing import Any

import orjson
from flask import Response
from marshmallow import Schema, fields

from gateway.blueprint import Blueprint
from gateway.context import cached, caller, direction, pack, pair_response, services
from gateway.memories.overlay import with_units
from gateway.memories.schemas import LiveMark, memories_field
from gateway.schemas import MAX_PHRASE, Count, PairSchema, Text, about, warnings_field
from gateway.variants import find_direction
from shared.contracts.memory import PhraseQuery
from shared.contracts.owned import Choice
from shared.contracts.terminology import Search

blueprint = Blueprint(
    "memory", __name__, description="Terms and examples from the pack's translation memories."
)

LARGEST_PAGE = 200
FURTHEST_OFFSET = 10_000_000


def _spans(description: str) -> fields.Field[Any]:
    return fields.List(fields.List(fields.Integer()), required=True, **about(description))


class PagedSchema(PairSchema):
    """Which page of a long list to give."""

    limit = Count(20, 1, LARGEST_PAGE, "The size of a page.")
    offset = Count(0, 0, FURTHEST_OFFSET, "How many to skip.")


class TermQuerySchema(PagedSchema):
    """A search among the learned terms."""

    text = Text(
        MAX_PHRASE,
        "Words, or their beginnings, in the term or its first translation.",
        "баз",
        load_default="",
    )


class MemoryQuerySchema(PagedSchema):
    """A search among the units."""

    text = Text(MAX_PHRASE, "A word or phrase, in any inflection.", "база данных")
    memories = memories_field()


class MemoryUnitSchema(LiveMark):
    """A unit, with a phrase and its translation marked."""

    source = fields.String(required=True)
    target = fields.String(required=True)
    source_spans = _spans("Where the phrase is: starts and ends, in code points.")
    target_spans = _spans("Where its translation is. Empty if the translator left it out.")


class TermTranslationSchema(Schema):
    """One translation of a term."""

    text = fields.String(required=True)
    count = fields.Integer(required=True, **about("How often it translates the term."))
    score = fields.Float(
        required=True,
        **about("The share of the term's occurrences that it accounts for, less any doubt."),
    )


class MemoryTermSchema(Schema):
    """A term learned from the memories."""

    text = fields.String(required=True, **about("In citation form."))
    count = fields.Integer(required=True)
    termhood = fields.Float(
        required=True, **about("Higher is more term-like. Comparable only within one memory.")
    )
    translations = fields.List(
        fields.Nested(TermTranslationSchema), required=True, **about("The likeliest first.")
    )
    example = fields.Nested(
        MemoryUnitSchema, required=True, **about("A unit with the first translation.")
    )


class MemoryPageSchema(Schema):
    """One page of a long list."""

    pack = fields.String(required=True)
    warnings = warnings_field()
    total = fields.Integer(
        required=True, **about("On all pages. It is 0 if the direction has no memory.")
    )


class TermPageSchema(MemoryPageSchema):
    """A page of terms."""

    tagged = fields.Boolean(
        required=True,
        **about("False if a language has no tagger, and its terms are only chunks of words."),
    )
    terms = fields.List(fields.Nested(MemoryTermSchema), required=True)


class RenderingSchema(Schema):
    """How the phrase was translated, and how often."""

    text = fields.String(required=True)
    count = fields.Integer(required=True)


class UnitPageSchema(MemoryPageSchema):
    """A page of the units that hold a phrase."""

    translations = fields.List(
        fields.Nested(RenderingSchema),
        required=True,
        **about("The commonest, in a sample of up to 150 units."),
    )
    units = fields.List(fields.Nested(MemoryUnitSchema), required=True)


def _search(query: dict[str, Any]) -> Search:
    pair = direction(query["source"], query["target"])
    return Search(
        pack().id, pair.source, pair.target, query["text"], query["limit"], query["offset"]
    )


@blueprint.route("/v1/terms")
@blueprint.arguments(TermQuerySchema, location="query")
@blueprint.response(200, TermPageSchema)
def terms(query: dict[str, Any]) -> Response:
    """List the terms learned from the memories, the most term-like first."""
    search = _search(query)

    def compute() -> object:
        page = services().terminology.terms(search)
        return {
            "pack": search.pack,
            "total": page.total,
            "tagged": page.tagged,
            "terms": page.terms,
        }

    return pair_response(cached(("terms", query), compute), query["source"], query["target"])


@blueprint.route("/v1/memory")
@blueprint.arguments(MemoryQuerySchema, location="query")
@blueprint.response(200, UnitPageSchema)
def memory(query: dict[str, Any]) -> Response:
    """Find a phrase in the memories, with its translation marked in each unit."""
    names = query.pop("memories")
    if not names:
        return pair_response(_pack_units(query), query["source"], query["target"])
    choice = Choice(caller().owner, query["source"], query["target"], names)
    live = services().memory.concord(
        PhraseQuery(choice, query["text"], query["limit"], query["offset"])
    )
    answer = {"pack": pack().id, "total": 0, "translations": [], "units": []}
    if find_direction(pack(), choice.source, choice.target):
        # The pack's units follow the live ones.
        rest = {
            "limit": query["limit"] - len(live.units),
            "offset": max(query["offset"] - live.total, 0),
        }
        answer = orjson.loads(_pack_units(query | rest))
    return pair_response(with_units(live, answer), query["source"], query["target"])


def _pack_units(query: dict[str, Any]) -> bytes:
    search = _search(query)

    def compute() -> object:
        page = services().terminology.concord(search)
        return {
            "pack": search.pack,
            "total": page.total,
            "translations": page.translations,
            "units": page.units,
        }

    return cached(("memory", query), compute)
