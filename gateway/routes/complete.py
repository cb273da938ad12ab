"""Completes a translation as it is typed."""

from dataclasses import asdict
from typing import Any

from flask import Response
from marshmallow import fields, validate

from gateway.blueprint import Blueprint
from gateway.context import caller, direction_if_any, pack, pair_response, services
from gateway.glossaries.enforcement import GlossaryMark, glossaries_field, obey_complete
from gateway.memories.schemas import memories_field
from gateway.schemas import MAX_SENTENCE, AnswerSchema, Count, PairSchema, Text, one_of
from gateway.services import degraded, optional
from shared.contracts.completion import (
    KINDS,
    LEXICONS,
    METHODS,
    MOST_RECENT_UNITS,
    KeyPress,
    RecentUnit,
)
from shared.contracts.memory import RelatedQuery, RelatedUnits
from shared.contracts.owned import Choice

blueprint = Blueprint("complete", __name__, description="What a translator is about to type.")

MOST_OFFERS = 20
# Asked for beyond the limit when glossaries are named: more survives more forbidden terms, and is
# more to screen.
SPARE_OFFERS = 10


class KeyPressSchema(PairSchema):
    """A source sentence, and as much of its translation as has been typed."""

    text = Text(MAX_SENTENCE, "The source sentence.", "Нам нужен прочный мир.")
    prefix = Text(
        MAX_SENTENCE,
        "All of the translation that has been typed so far.",
        "We need a l",
        load_default="",
    )
    limit = Count(5, 1, MOST_OFFERS, "How many offers the editor shows.")
    method = one_of(METHODS, "`transtype` is the published baseline, and needs a memory.")
    lexicon = one_of(
        LEXICONS, "The units that `transtype` offers: noun phrases, any salient sequence, or none."
    )
    min_score = fields.Float(
        load_default=0.0,
        validate=validate.Range(0, 1, error="Give a number from {min} to {max}."),
        metadata={"description": "Make no offer that is less likely than this."},
    )
    steady = fields.Boolean(
        load_default=False,
        metadata={"description": "Keep an offer while the translator types through it."},
    )
    glossaries = glossaries_field()
    memories = memories_field()


class CompletionSchema(GlossaryMark):
    """One way to go on."""

    insert = fields.String(
        required=True, metadata={"description": "Exactly what to append to the prefix."}
    )
    text = fields.String(
        required=True, metadata={"description": "The same, from the start of the word being typed."}
    )
    score = fields.Float(
        required=True, metadata={"description": "The chance that this is what will be typed."}
    )
    kind = fields.String(required=True, validate=validate.OneOf((*KINDS, "glossary")))


class CompletionsSchema(AnswerSchema):
    """The offers for one key press, best first."""

    completions = fields.List(fields.Nested(CompletionSchema), required=True)


@blueprint.route("/v1/complete", methods=["POST"])
@blueprint.arguments(KeyPressSchema)
@blueprint.response(200, CompletionsSchema)
def complete(asked: dict[str, Any]) -> Response:
    """Offer ways to go on with a translation."""
    source = asked.pop("source")
    target = asked.pop("target")
    glossaries = Choice(caller().owner, source, target, asked.pop("glossaries"))
    memories = Choice(caller().owner, source, target, asked.pop("memories"))
    has_own = bool(glossaries.names or memories.names)
    pair = direction_if_any(source, target, pack(), has_own=has_own)
    request = KeyPress(
        pack=pack().id if pair else "",
        source=pair.source if pair else source,
        target=pair.target if pair else target,
        spare=SPARE_OFFERS if glossaries.names else 0,
        recent=_recent_units(memories, asked["text"]),
        **asked,
    )
    # Not cached: a key press seldom comes twice, and its answer may be private.
    offers = services().completion.complete(request).offers
    completions = [asdict(offer) for offer in offers]
    answer = {"pack": pack().id, "degraded": degraded(), "completions": completions}
    obeying = obey_complete(
        services().glossary, glossaries, request.text, request.prefix, answer, request.limit
    )
    return pair_response(obeying, source, target)


def _recent_units(memories: Choice, text: str) -> list[RecentUnit]:
    """Asked for at every key, so that a write counts at once. Typing goes on in an outage."""
    if not memories.names:
        return []
    query = RelatedQuery(memories, text, MOST_RECENT_UNITS)
    related = optional("memory", lambda: services().memory.related(query), RelatedUnits([]))
    return [RecentUnit(unit.source, unit.target) for unit in related.units]
