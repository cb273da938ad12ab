"""The caller's own live memories. Answers carry an ETag, and changes honour If-Match."""

import secrets
from typing import Any

from flask import Response, url_for

from gateway.blueprint import Blueprint
from gateway.context import caller, json_response, services
from gateway.memories import schemas
from gateway.memories.exporting import export
from gateway.memories.uploading import import_response, relayed
from gateway.owned import (
    IfMatchSchema,
    allowed_versions,
    name_parameter,
    private,
    tagged,
    unless_it_exists,
)
from gateway.security.access import bulk, writes
from gateway.uploads import BINARY, FILE_BODY
from shared.contracts.memory import (
    ID_PATTERN,
    ImportId,
    ImportOrder,
    LiveUnit,
    MemoryOutcome,
    MemoryPut,
    UnitEdit,
    UnitScan,
    UnitSearch,
)
from shared.contracts.owned import Change, Named, Owner
from shared.errors import NotFound
from shared.formats.options import OPTION_KEYS

blueprint = Blueprint(
    "memories",
    __name__,
    url_prefix="/v1/memories",
    description="Translation memories that learn as you translate.",
)

Arguments = dict[str, Any]

_UNIT = {"source": "Откройте <b>файл</b>.", "target": "Open the <b>file</b>.", "key": "menu.open"}
_CONTENT = {"source": "ru", "target": "en"}
_NAME = [name_parameter("job")]
_ID = {"in": "path", "name": "id", "schema": {"type": "string", "pattern": ID_PATTERN}}

_conditional = blueprint.arguments(IfMatchSchema, location="headers", as_kwargs=True)
_changed = blueprint.response(200, schemas.MemoryChangeSchema)
_unchanged = blueprint.alt_response(
    304, description="If-None-Match holds the current ETag.", success=True
)


@blueprint.route("")
@blueprint.response(200, schemas.LiveMemoriesSchema)
def list_memories() -> Response:
    """List your memories."""
    return private(json_response(services().memory.summarise(Owner(caller().owner))))


@blueprint.route("", methods=["POST"])
@blueprint.arguments(schemas.NewMemorySchema, example={"name": "job", **_CONTENT})
@blueprint.response(201, schemas.MemoryChangeSchema)
@writes
@bulk
def create_memory(body: Arguments) -> Response:
    """Create a memory. If the name is taken, the answer is 409."""
    return _put(body["name"], body, only_if_new=True)


@blueprint.route("/<name>", parameters=_NAME)
@blueprint.response(200, schemas.LiveMemorySchema)
@_unchanged
def describe_memory(name: str) -> Response:
    """Give a memory's languages, size and version."""
    summary = services().memory.describe(Named(caller().owner, name))
    return tagged(json_response(summary), summary.version)


@blueprint.route("/<name>", methods=["PUT"], parameters=_NAME)
@blueprint.arguments(schemas.MemoryContentSchema, example=_CONTENT)
@_changed
@blueprint.alt_response(201, schema=schemas.MemoryChangeSchema, success=True)
@_conditional
@bulk
def put_memory(body: Arguments, name: str) -> Response:
    """Create a memory if it is not there. With `units`, replace all that it holds."""
    return _put(name, body, only_if_new=False)


@blueprint.route("/<name>", methods=["DELETE"], parameters=_NAME)
@blueprint.response(204)
@_conditional
@bulk
def delete_memory(name: str) -> Response:
    """Delete a memory."""
    services().memory.delete(Change(caller().owner, name, allowed_versions()))
    return Response(status=204)


@blueprint.route("/<name>/units", parameters=_NAME)
@blueprint.arguments(schemas.UnitSearchSchema, location="query")
@blueprint.response(200, schemas.LiveUnitPageSchema)
@_unchanged
def search_units(query: Arguments, name: str) -> Response:
    """Page through the units, the last stored first."""
    page = services().memory.search(UnitSearch(caller().owner, name, **query))
    return tagged(json_response({"total": page.total, "units": page.units}), page.memory.version)


@blueprint.route("/<name>/units", methods=["POST"], parameters=_NAME)
@blueprint.arguments(schemas.NewUnitsSchema, example={"units": [_UNIT]})
@_changed
@_conditional
@writes
@bulk
def add_units(body: Arguments, name: str) -> Response:
    """Add units. One with the source and the key or neighbours of an old one takes its place."""
    return _edit(name, add=body["units"], remove=[])


@blueprint.route("/<name>/units", methods=["PATCH"], parameters=_NAME)
@blueprint.arguments(schemas.UnitEditSchema, example={"remove": [], "add": [_UNIT]})
@_changed
@_conditional
@bulk
def edit_units(body: Arguments, name: str) -> Response:
    """Remove some units and add others, as one change."""
    return _edit(name, add=body["add"], remove=body["remove"])


@blueprint.route("/<name>/units/<id>", parameters=[*_NAME, _ID])
@blueprint.response(200, schemas.LiveUnitSchema)
@_unchanged
def get_unit(name: str, id: str) -> Response:
    """Give one unit."""
    page = services().memory.search(UnitSearch(caller().owner, name, id=id))
    return tagged(json_response(page.units[0]), page.memory.version)


@blueprint.route("/<name>/units/<id>", methods=["PUT"], parameters=[*_NAME, _ID])
@blueprint.arguments(schemas.LiveUnitSchema, example=_UNIT)
@_changed
@_conditional
@bulk
def replace_unit(unit: LiveUnit, name: str, id: str) -> Response:
    """Put a unit in the place of this one. `ids` has its id, which may be another."""
    return _edit(name, add=[unit], remove=[id], must_exist=True)


@blueprint.route("/<name>/units/<id>", methods=["DELETE"], parameters=[*_NAME, _ID])
@_changed
@_conditional
@bulk
def remove_unit(name: str, id: str) -> Response:
    """Remove one unit. `removed` is 0 if it was not there."""
    return _edit(name, add=[], remove=[id])


@blueprint.route("/<name>/import", methods=["POST"], parameters=_NAME)
@blueprint.arguments(schemas.MemoryImportSchema, location="query")
@blueprint.response(200, schemas.ImportJobSchema)
@blueprint.alt_response(202, schema=schemas.ImportJobSchema, success=True)
@_conditional
@blueprint.doc(requestBody=FILE_BODY)
@writes
@bulk
def import_memory(query: Arguments, name: str) -> Response:
    """Import a file in any format of memories, all of it or nothing.

    The memory is created if need be. If the import outlasts `wait`, the answer is 202, and
    `Location` says where to follow it.
    """
    service = services().memory
    upload = ImportId(caller().owner, name, secrets.token_hex(16))
    query = {**_languages(upload, query), **query}
    with relayed(service, upload) as file_name:
        order = ImportOrder(
            owner=upload.owner,
            name=name,
            versions=allowed_versions(),
            id=upload.id,
            file_name=file_name,
            source=query["source"],
            target=query["target"],
            replace=query["mode"] == "replace",
            approved=query.get("approved"),
            options={key: query[key] for key in OPTION_KEYS if key in query},
        )
        job = service.start_import(order)
    return import_response(service, job, upload, query["wait"])


@blueprint.route("/<name>/imports/<id>", parameters=[*_NAME, _ID])
@blueprint.response(200, schemas.ImportJobSchema)
def follow_import(name: str, id: str) -> Response:
    """Say how far an import has come, or how it ended."""
    job = services().memory.follow_import(ImportId(caller().owner, name, id))
    return private(json_response(job))


@blueprint.route("/<name>/export", parameters=_NAME)
@blueprint.arguments(schemas.MemoryExportSchema, location="query")
@blueprint.doc(responses={200: {"description": "The file.", "content": {"*/*": BINARY}}})
@_unchanged
@bulk
def export_memory(query: Arguments, name: str) -> Response:
    """Download a memory as TMX, with its inline tags."""
    from shared.formats.writers import MEDIA_TYPES

    scan = UnitScan(caller().owner, name, approved=query.get("approved"))
    # The rest is read as the answer is sent, when the request and its deadline are over.
    memory, chunks = export(services().memory, scan)
    headers = {"Content-Disposition": f'attachment; filename="{memory.name}.tmx"'}
    response = Response(chunks, headers=headers, content_type=MEDIA_TYPES["tmx"])
    return tagged(response, memory.version)


def _put(name: str, body: Arguments, only_if_new: bool) -> Response:
    with unless_it_exists() as guarded:
        change = MemoryPut(
            owner=caller().owner,
            name=name,
            versions=allowed_versions(),
            source=body["source"],
            target=body["target"],
            units=body.get("units"),
            only_if_new=only_if_new or guarded,
        )
        return _outcome(services().memory.put(change))


def _edit(name: str, add: list[LiveUnit], remove: list[str], must_exist: bool = False) -> Response:
    change = UnitEdit(caller().owner, name, allowed_versions(), add, remove, must_exist)
    return _outcome(services().memory.edit(change))


def _outcome(outcome: MemoryOutcome) -> Response:
    answer = {
        "memory": outcome.memory,
        "added": outcome.added,
        "updated": outcome.updated,
        "removed": outcome.removed,
        "ids": outcome.ids,
    }
    response = json_response(answer, 201 if outcome.created else 200)
    if outcome.created:
        response.headers["Location"] = url_for(".describe_memory", name=outcome.memory.name)
    return tagged(response, outcome.memory.version)


def _languages(named: Named, query: Arguments) -> dict[str, str]:
    """The memory's, unless the query gives both."""
    if "source" in query and "target" in query:
        return {}
    try:
        summary = services().memory.describe(Named(named.owner, named.name))
    except NotFound as error:
        detail = f"You have no memory {named.name!r}. To create it, add source and target."
        raise NotFound(detail, code=error.code) from None
    return {"source": summary.source, "target": summary.target}
