"""The check of finished translations."""

from typing import Any

from flask import Response

from gateway.blueprint import Blueprint
from gateway.checks.answering import answer_check
from gateway.checks.schemas import CheckAnswerSchema, CheckSchema
from gateway.context import caller, json_response, pack, services
from gateway.security.access import bulk

blueprint = Blueprint("check", __name__, description="What is wrong with a translation.")

_EXAMPLE = {
    "source": "ru",
    "target": "en",
    "segments": [{"source": "Удалить 12 файлов из {0}?", "target": "Delete 21 files?"}],
}


@blueprint.route("/v1/check", methods=["POST"])
@blueprint.arguments(CheckSchema, example=_EXAMPLE)
@blueprint.response(200, CheckAnswerSchema)
@bulk
def check(asked: dict[str, Any]) -> Response:
    """Check up to 100 translations: their terms, numbers and placeholders, what is left
    untranslated, and whether the memories agree."""
    return json_response(answer_check(services(), pack, asked, caller().owner))
