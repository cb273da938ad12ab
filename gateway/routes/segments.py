"""Help with whole segments, as CAT tools send them."""

from dataclasses import replace
from typing import Any

import orjson
from flask import Response
from marshmallow import Schema, fields, validate

from gateway.blueprint import Blueprint
from gateway.context import cached, caller, direction_if_any, pack, pair_response, services, to_json
from gateway.glossaries.enforcement import glossaries_field, obey_segments
from gateway.memories.overlay import with_expression_renderings, with_matches
from gateway.memories.schemas import LiveMatchMark, SegmentContextSchema, memories_field
from gateway.schemas import MAX_SENTENCE, AnswerSchema, Count, PairSchema, Text, about, batch
from gateway.security.access import bulk
from gateway.segments import Batch, help_with
from gateway.suggestions.engine import find_engine, glossary_terms
from gateway.suggestions.schemas import (
    MOST_EXAMPLES,
    SPARE_SUGGESTIONS,
    SuggestionSchema,
    engine_field,
)
from gateway.variants import sibling_variants
from shared.contracts.base import Direction
from shared.contracts.memory import MatchQuery
from shared.contracts.owned import Choice
from shared.contracts.ranking import REASONS

blueprint = Blueprint("segments", __name__, description="The hard parts of whole segments.")

_SEGMENT = "Мы решили <b>принять участие</b>."


class BatchSchema(PairSchema):
    """Segments, and how much to say of each."""

    segments = batch(
        Text(MAX_SENTENCE, "A segment.", _SEGMENT, blank=True),
        "Inline tags and placeholders may stay in.",
        required=True,
    )
    expressions = Count(Batch.expressions, 0, 10, "The most expressions to mark in a segment.")
    limit = Count(Batch.limit, 1, 30, "Suggestions for each expression.")
    examples = Count(Batch.examples, 0, MOST_EXAMPLES, "Sentences for each suggestion.")
    matches = Count(Batch.matches, 0, 10, "The most memory matches for a segment.")
    min_match = Count(Batch.min_match, 30, 100, "The least score of a memory match.")
    engine = engine_field()
    glossaries = glossaries_field()
    memories = memories_field()
    contexts = batch(
        fields.Nested(SegmentContextSchema),
        "One for each segment, to find in-context matches in `memories`.",
        load_default=list,
    )


class ExpressionSchema(Schema):
    """A part of a segment that is worth a look."""

    text = fields.String(required=True)
    start = fields.Integer(required=True, **about("In code points of the segment as it was sent."))
    end = fields.Integer(required=True)
    reason = fields.String(required=True, validate=validate.OneOf((*REASONS, "glossary")))
    suggestions = fields.List(fields.Nested(SuggestionSchema), required=True)


class MatchSchema(LiveMatchMark):
    """A unit of a memory that is like the segment."""

    source = fields.String(required=True)
    target = fields.String(required=True)
    score = fields.Integer(
        required=True, **about("From 0 to 100; 100 only for the very same text.")
    )


class SegmentSchema(Schema):
    """The help for one segment."""

    text = fields.String(required=True)
    expressions = fields.List(fields.Nested(ExpressionSchema), required=True)
    matches = fields.List(fields.Nested(MatchSchema), required=True)


class SegmentsSchema(AnswerSchema):
    """The segments in the order sent."""

    segments = fields.List(fields.Nested(SegmentSchema), required=True)


@blueprint.route("/v1/segments", methods=["POST"])
@blueprint.arguments(BatchSchema, example={"source": "ru", "target": "en", "segments": [_SEGMENT]})
@blueprint.response(200, SegmentsSchema)
@bulk
def segments(asked: dict[str, Any]) -> Response:
    """Find the expressions worth help in up to 100 segments, and their matches in the memory."""
    glossaries = Choice(
        caller().owner, asked.pop("source"), asked.pop("target"), asked.pop("glossaries")
    )
    memories = replace(glossaries, names=asked.pop("memories"))
    has_own = bool(glossaries.names or memories.names)
    contexts = asked.pop("contexts")
    limit = asked.pop("limit")
    wants_engine = asked.pop("engine")
    wanted = Batch(limit=limit + (SPARE_SUGGESTIONS if has_own else 0), **asked)
    way = direction_if_any(glossaries.source, glossaries.target, pack(), has_own=has_own)
    if way and sibling_variants(way, glossaries.target):
        wanted = replace(wanted, variant=glossaries.target)
    if way and wants_engine and wanted.expressions and (engine := find_engine(services(), way)):
        terms = glossary_terms(services(), engine, glossaries, wanted.segments)
        wanted = replace(wanted, engine=engine, terms=terms)
    shared = _from_pack(way, wanted)
    if not has_own:
        return pair_response(shared, glossaries.source, glossaries.target)
    answer = orjson.loads(shared)
    if memories.names:
        query = MatchQuery(memories, wanted.segments, contexts, wanted.matches, wanted.min_match)
        answer = with_matches(services().memory, query, answer)
        answer = with_expression_renderings(services().memory, memories, answer, wanted.examples)
    return pair_response(
        obey_segments(services().glossary, glossaries, answer, limit),
        glossaries.source,
        glossaries.target,
    )


def _from_pack(way: Direction | None, wanted: Batch) -> bytes:
    """What any caller would get, as JSON."""
    if way is None:
        rows = [{"text": text, "expressions": [], "matches": []} for text in wanted.segments]
        return to_json({"pack": pack().id, "segments": rows, "degraded": []})
    return cached(
        ("segments", way.source, way.target, wanted),
        lambda: help_with(services(), pack().id, way, wanted),
    )
