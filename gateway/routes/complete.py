"""Completes a translation as it is typed."""

from typing import Any

from flask import Response
from marshmallow import fields, validate

from gateway.blueprint import Blueprint
from gateway.context import caller, direction, pack, pair_response, services
from gateway.glossaries.enforcement import GlossaryMark, glossaries_field, obey_complete
from gateway.schemas import MAX_SENTENCE, AnswerSchema, Count, PairSchema, Text, one_of
from gateway.services import degraded
from shared.contracts.completion import KINDS, LEXICONS, METHODS, KeyPress
from shared.contracts.owned import Choice

blueprint = Blueprint("complete", __name__, description="What a translator is about to type.")

MOST_OFFERS = 20
# Asked for beyond the limit when glossaries are named: more survives more forbidden terms, and is
# more to screen.
SPARE_OFFERS = 10


class KeyPressSchema(PairSchema):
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


class CompletionSchema(GlossaryMark):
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
    completions = fields.List(fields.Nested(CompletionSchema), required=True)


@blueprint.route("/v1/complete", methods=["POST"])
@blueprint.arguments(KeyPressSchema)
@blueprint.response(200, CompletionsSchema)
def complete(asked: dict[str, Any]) -> Response:
    """Offer ways to go on with a translation."""
    names = asked.pop("glossaries")
    choice = Choice(caller().owner, asked.pop("source"), asked.pop("target"), names)
    pair = direction(choice.source, choice.target)
    # Not cached: a key press seldom comes twice, and the look-up would cost every one that does
    # not.
    request = KeyPress(
        pack().id, pair.source, pair.target, **asked, spare=SPARE_OFFERS if names else 0
    )
    offers = services().completion.complete(request).offers
    completions = [
        {"insert": o.insert, "text": o.text, "score": o.score, "kind": o.kind} for o in offers
    ]
    answer = {"pack": request.pack, "degraded": degraded(), "completions": completions}
    glossary = services().glossary
    obeying = obey_complete(glossary, choice, request.text, request.prefix, answer, request.limit)
    return pair_response(obeying, choice.source, choice.target)
