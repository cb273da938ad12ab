"""Equivalents for a phrase."""

from typing import Any

import orjson
from flask import Response

from gateway.blueprint import Blueprint
from gateway.context import cached, caller, direction, json_response, pack, services
from gateway.glossaries.enforcement import obey_suggest
from gateway.suggestions.pipeline import Question, suggest
from gateway.suggestions.schemas import SPARE_SUGGESTIONS, QuestionSchema, SuggestionsSchema
from shared.contracts.glossary import Choice

blueprint = Blueprint("suggest", __name__, description="What native writers say for a phrase.")


@blueprint.route("/v1/suggest", methods=["POST"])
@blueprint.arguments(
    QuestionSchema, example={"source": "ru", "target": "en", "text": "прочный мир"}
)
@blueprint.response(200, SuggestionsSchema)
def post_suggest(asked: dict[str, Any]) -> Response:
    """Find equivalents for a phrase, ranked, with real sentences."""
    return _answer(**asked)


@blueprint.route("/v1/suggest")
@blueprint.arguments(QuestionSchema, location="query")
@blueprint.response(200, SuggestionsSchema)
def get_suggest(asked: dict[str, Any]) -> Response:
    """The same, with the fields as parameters."""
    return _answer(**asked)


def _answer(source: str, target: str, glossaries: list[str], limit: int, **asked: Any) -> Response:
    way = direction(source, target)
    question = Question(limit=limit + SPARE_SUGGESTIONS * bool(glossaries), **asked)
    answer = cached(
        ("suggest", source, target, question), lambda: suggest(services(), pack().id, way, question)
    )
    if not glossaries:
        return json_response(answer)
    choice = Choice(caller().owner, source, target, glossaries)
    return json_response(
        obey_suggest(services().glossary, choice, question.text, orjson.loads(answer), limit)
    )
