"""Routes about the server itself."""

from typing import Any

from flask import Response, current_app
from marshmallow import Schema, fields

from gateway.blueprint import Blueprint
from gateway.context import json_response, pack
from gateway.security.access import public

blueprint = Blueprint("server", __name__, description="Health, metrics and this description.")
_app: Any = current_app


class HealthSchema(Schema):
    """The answer of a server that is well."""

    status = fields.String(required=True)


@blueprint.route("/healthz")
@blueprint.response(200, HealthSchema, example={"status": "ok"})
@public
def alive() -> Response:
    """Is the process alive?"""
    return json_response({"status": "ok"})


@blueprint.route("/readyz")
@blueprint.response(200, HealthSchema, example={"status": "ok"})
@public
def ready() -> Response:
    """Can it answer?

    503 until the gateway has learned which pack is live. It stays ready when a service fails later,
    since it can still answer without that one, or say which is missing.
    """
    pack()
    return json_response({"status": "ok"})


@blueprint.route("/metrics")
@blueprint.response(
    200,
    {"type": "string"},
    content_type="text/plain",
    example='motjuste_cache_total{result="hit"} 1.0\n',
)
def metrics() -> Response:
    """Prometheus metrics, summed over the workers."""
    response: Response = _app.metrics.response()
    return response


@blueprint.route("/openapi.json")
@blueprint.response(200, {"type": "object"}, example={"openapi": "3.0.3"})
@public
def openapi() -> Response:
    """This API's OpenAPI description."""
    return json_response(_app.api.document())
