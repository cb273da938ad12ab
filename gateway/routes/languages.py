"""Which directions the live pack translates."""

from flask import Response
from marshmallow import Schema, fields

from gateway.blueprint import Blueprint
from gateway.context import json_response, pack

blueprint = Blueprint("languages", __name__, description="What the live pack holds.")


class DirectionSchema(Schema):
    source = fields.String(required=True)
    target = fields.String(required=True)
    source_words = fields.Integer(
        required=True, metadata={"description": "The size of the source corpus."}
    )
    target_words = fields.Integer(
        required=True, metadata={"description": "The size of the target corpus."}
    )
    dictionary_entries = fields.Integer(required=True)
    memory_units = fields.Integer(required=True)
    thin = fields.Boolean(
        required=True, metadata={"description": "Too little target text to verify most phrases."}
    )


class LanguagesSchema(Schema):
    pack = fields.String(required=True)
    directions = fields.List(fields.Nested(DirectionSchema), required=True)


@blueprint.route("/v1/languages")
@blueprint.response(200, LanguagesSchema)
def languages() -> Response:
    """List the directions of translation."""
    return json_response({"pack": pack().id, "directions": pack().directions})
