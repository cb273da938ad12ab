"""Equivalents for a phrase."""

from typing import Any

from flask import Response

from gateway.blueprint import Blueprint
from gateway.context import cached, caller, pack, pair_response, services
from gateway.suggestions.answering import answer_request
from gateway.suggestions.schemas import QuestionSchema, SuggestionsSchema

blueprint = Blueprint("suggest", __name__, description="What native writers say for a phrase.")


@blueprint.route("/v1/suggest", methods=["POST"])
@blueprint.arguments(
    QuestionSchema, example={"source": "ru", "target": "en", "text": "прочный мир"}
)
@blueprint.response(200, SuggestionsSchema)
def post_suggest(asked: dict[str, Any]) -> Response:
    """Find equivalents for a phrase, ranked, with real sentences."""
    return _respond(asked)


@blueprint.route("/v1/suggest")
@blueprint.arguments(QuestionSchema, location="query")
@blueprint.response(200, SuggestionsSchema)
def get_suggest(asked: dict[str, Any]) -> Response:
    """The same, with the fields as parameters."""
    return _respond(asked)


def _respond(asked: dict[str, Any]) -> Response:
    answer = answer_request(services(), pack(), asked, owner=caller().owner, cached=cached)
    return pair_response(answer, asked["source"], asked["target"])
