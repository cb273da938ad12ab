"""What the routes of glossaries and live memories share: names, ETags and conditions."""

from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from typing import Any

from flask import Response, request
from marshmallow import Schema, fields, post_load, validate

from shared.contracts.owned import NAME_PATTERN
from shared.errors import MotJusteError

# Glossaries, or memories, that a request may name: each costs one more search of the text.
MOST_NAMED = 20


class IfMatchSchema(Schema):
    """Only documents the header. Werkzeug parses it."""

    tag = fields.String(
        data_key="If-Match",
        metadata={"description": "The ETag last seen. After any other change, the answer is 412."},
    )

    @post_load
    def pass_nothing(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
        return {}


def name_field(example: str) -> fields.String:
    rule = validate.Regexp(NAME_PATTERN, error="Use up to 64 Latin letters, digits, dots, - and _.")
    return fields.String(required=True, validate=rule, metadata={"example": example})


def names_field(noun: str, description: str) -> fields.Field[Any]:
    return fields.List(
        fields.String(validate=validate.Regexp(NAME_PATTERN, error=f"Not a {noun}'s name.")),
        load_default=list,
        validate=validate.Length(max=MOST_NAMED),
        metadata={"description": description, "example": []},
    )


def name_parameter(example: str) -> dict[str, Any]:
    """Describes `<name>` in a route's address."""
    schema = {"type": "string", "pattern": NAME_PATTERN}
    return {"in": "path", "name": "name", "schema": schema, "example": example}


def allowed_versions() -> list[str] | None:
    """What If-Match allows, for a `Change`."""
    if "If-Match" not in request.headers:
        return None
    if request.if_match.star_tag:
        return ["*"]
    # Weak tags count too: a proxy that compresses an answer weakens its ETag.
    return [tag for tag in request.if_match.as_set(include_weak=True) if tag]


@contextmanager
def unless_it_exists() -> Iterator[bool]:
    """Whether `If-None-Match: *` forbids overwriting. A taken name is then a failed condition."""
    guarded = request.if_none_match.star_tag
    try:
        yield guarded
    except MotJusteError as error:
        if guarded and error.code in ("glossary_exists", "memory_exists"):
            error.status = HTTPStatus.PRECONDITION_FAILED.value
        raise


def tagged(response: Response, version: str) -> Response:
    """With its ETag, or a 304 in its place if the caller has this version."""
    if request.method in ("GET", "HEAD") and request.if_none_match.contains_weak(version):
        response = Response(status=304)
    response.set_etag(version)
    return private(response)


def private(response: Response) -> Response:
    response.headers["Cache-Control"] = "private, no-cache"
    return response
