"""amaGama's write routes, which complete the tmserver protocol.

The protocol names no memory, so each direction gets one of its own: `tmserver.ru.en`.
"""

import secrets
from collections.abc import Callable
from typing import Any

from flask import Flask, Response
from marshmallow import EXCLUDE, Schema, fields

from gateway.blueprint import AnyText, LenientBlueprint
from gateway.context import caller, json_response, services
from gateway.memories.pairs import add_or_create, memory_name
from gateway.memories.schemas import USUAL_WAIT, ImportJobSchema
from gateway.memories.uploading import import_response, relayed
from gateway.owned import private
from gateway.schemas import Text, about
from gateway.security.access import bulk, writes
from gateway.uploads import FILE_BODY
from shared.contracts.memory import LONGEST_TEXT, MOST_UNITS_SENT, ImportId, ImportOrder, LiveUnit
from shared.contracts.owned import Named
from shared.errors import BadRequest
from shared.languages import canonical, is_language

# Virtaal gives its JSON no media type.
blueprint = LenientBlueprint("amagama", __name__, description="Writing through tmserver.")

MEMORY_PREFIX = "tmserver"

_PAIR = [
    {"in": "path", "name": "source_language", "example": "ru"},
    {"in": "path", "name": "target_language", "example": "en"},
]
_TEXT = {"in": "path", "name": "text", "description": "Percent-encoded.", "example": "прочный мир"}
_FILE = {"in": "path", "name": "file_name", "example": "app.tsv"}
_UNIT = "<source_language>/<target_language>/unit/"
_STORE = "<source_language>/<target_language>/store/<any_text:file_name>"
_EXAMPLE = {"source": "Откройте файл.", "target": "Open the file.", "context": "menu"}


class TmUnitSchema(Schema):
    """A segment and its translation."""

    class Meta:
        unknown = EXCLUDE

    source = Text(LONGEST_TEXT, "The segment.", blank=True)
    target = Text(LONGEST_TEXT, "Its translation. A unit with none is skipped.", blank=True)
    context = Text(LONGEST_TEXT, "Kept as the unit's key.", load_default="", allow_none=True)


class TmWrittenSchema(Schema):
    """What a write did."""

    memory = fields.String(required=True, **about("The live memory's name."))
    added = fields.Integer(required=True)
    updated = fields.Integer(required=True)
    skipped = fields.Integer(required=True, **about("Units with no source or no target."))


@blueprint.route(
    f"/tmserver/{_UNIT}", methods=["PUT", "POST"], parameters=_PAIR, merge_slashes=False
)
@blueprint.route(
    f"/tmserver/{_UNIT}<any_text:text>",
    methods=["PUT", "POST"],
    parameters=[*_PAIR, _TEXT],
    merge_slashes=False,
)
@blueprint.arguments(TmUnitSchema, example=_EXAMPLE)
@blueprint.response(200, TmWrittenSchema)
@writes
def tm_add_unit(
    unit: dict[str, Any], source_language: str, target_language: str, text: str = ""
) -> Response:
    """Add a unit to your live memory `tmserver.SOURCE.TARGET`, which is created if need be.

    As in amaGama, the source that counts is the body's and not the address's.
    """
    return _add(source_language, target_language, [unit])


@blueprint.route(
    f"/tmserver/{_STORE}", methods=["POST"], parameters=[*_PAIR, _FILE], merge_slashes=False
)
@blueprint.arguments(TmUnitSchema(many=True), example=[_EXAMPLE])
@blueprint.response(200, TmWrittenSchema)
@writes
@bulk
def tm_add_store(
    units: list[dict[str, Any]], source_language: str, target_language: str, file_name: str
) -> Response:
    """Add a list of units to the same memory."""
    return _add(source_language, target_language, units)


@blueprint.route(
    f"/tmserver/{_STORE}", methods=["PUT"], parameters=[*_PAIR, _FILE], merge_slashes=False
)
@blueprint.response(200, ImportJobSchema)
@blueprint.alt_response(202, schema=ImportJobSchema, success=True)
@blueprint.doc(requestBody=FILE_BODY)
@bulk
def tm_upload_store(source_language: str, target_language: str, file_name: str) -> Response:
    """Import a file into the same memory, as `/v1/memories/{name}/import` does."""
    service = services().memory
    named = _memory(source_language, target_language)
    upload = ImportId(named.owner, named.name, secrets.token_hex(16))
    with relayed(service, upload):
        order = ImportOrder(
            owner=named.owner,
            name=named.name,
            versions=None,
            id=upload.id,
            file_name=file_name.rpartition("/")[2],
            source=canonical(source_language),
            target=canonical(target_language),
        )
        job = service.start_import(order)
    return import_response(service, job, upload, USUAL_WAIT)


def prepare(app: Flask) -> None:
    """Virtaal doubles the slash when its setting ends with one."""
    app.url_map.converters["any_text"] = AnyText
    accidents: list[tuple[str, Callable[..., Response], list[str]]] = [
        (f"/tmserver//{_UNIT}<any_text:text>", tm_add_unit, ["PUT", "POST"]),
        (f"/tmserver//{_STORE}", tm_add_store, ["POST"]),
        (f"/tmserver//{_STORE}", tm_upload_store, ["PUT"]),
    ]
    for rule, view, methods in accidents:
        app.add_url_rule(rule, f"//{view.__name__}", view, methods=methods, merge_slashes=False)


def _memory(source: str, target: str) -> Named:
    for code in (source, target):
        if not is_language(code):
            raise BadRequest(
                f"{code!r} is no language. Give a code such as ru or pt_BR.", code="invalid_request"
            )
    return Named(caller().owner, memory_name(MEMORY_PREFIX, source, target))


def _add(source: str, target: str, sent: list[dict[str, Any]]) -> Response:
    named = _memory(source, target)
    units = [
        LiveUnit(unit["source"], unit["target"], key=unit["context"] or "")
        for unit in sent
        if unit["source"].strip() and unit["target"].strip()
    ]
    # Every unit has been checked, so only an outage can stop this half way. Sending the list again
    # then does no harm.
    outcomes = [
        add_or_create(
            services().memory, named, source, target, units[start : start + MOST_UNITS_SENT]
        )
        for start in range(0, len(units), MOST_UNITS_SENT)
    ]
    answer = {
        "memory": named.name,
        "added": sum(outcome.added for outcome in outcomes),
        "updated": sum(outcome.updated for outcome in outcomes),
        "skipped": len(sent) - len(units),
    }
    return private(json_response(answer))
