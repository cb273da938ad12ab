"""Which directions the live pack translates, and how their languages are written."""

from dataclasses import asdict

from flask import Response
from marshmallow import Schema, fields

from gateway.blueprint import Blueprint
from gateway.context import json_response, pack, services
from gateway.schemas import about
from gateway.suggestions.engine import find_engine
from shared.contracts.base import Direction
from shared.languages import install_advice, is_right_to_left, is_unspaced, script

blueprint = Blueprint("languages", __name__, description="What the live pack holds.")


class DirectionSchema(Schema):
    """What the pack holds for translating one way."""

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
    source_variants = fields.List(
        fields.String(), **about("Those that the text is known to be in.")
    )
    target_variants = fields.List(fields.String(), **about("The same; ask for one as `target`."))
    engine = fields.String(**about("The translation engine that proposes, if there is one."))


class LanguageSchema(Schema):
    """How to show a language."""

    script = fields.String(required=True, **about("As ISO 15924 names it, such as Arab."))
    right_to_left = fields.Boolean(required=True)
    spaced = fields.Boolean(required=True, **about("Whether spaces stand between its words."))
    warning = fields.String(required=True, **about("What to install, if anything; else empty."))


class LanguagesSchema(Schema):
    """All that the pack translates."""

    pack = fields.String(required=True)
    directions = fields.List(fields.Nested(DirectionSchema), required=True)
    languages = fields.Dict(
        fields.String(), fields.Nested(LanguageSchema), required=True, **about("By their codes.")
    )


@blueprint.route("/v1/languages")
@blueprint.response(200, LanguagesSchema)
def languages() -> Response:
    """List the directions of translation."""
    directions = pack().directions
    codes = sorted({code for pair in directions for code in (pair.source, pair.target)})
    described = {code: _describe(code) for code in codes}
    listed = [_with_engine(direction) for direction in directions]
    return json_response({"pack": pack().id, "directions": listed, "languages": described})


def _with_engine(direction: Direction) -> dict[str, object]:
    engine = find_engine(services(), direction)
    return asdict(direction) | ({"engine": engine.name} if engine else {})


def _describe(code: str) -> dict[str, object]:
    extra = pack().missing_extras.get(code)
    return {
        "script": script(code),
        "right_to_left": is_right_to_left(code),
        "spaced": not is_unspaced(code),
        "warning": install_advice(code, extra) if extra else "",
    }
