"""The caller's own glossaries. Answers carry an ETag, and changes honour If-Match."""

from pathlib import Path
from typing import Any

from flask import Response, url_for

from gateway.blueprint import Blueprint
from gateway.context import caller, json_response, services
from gateway.glossaries import schemas
from gateway.owned import (
    IfMatchSchema,
    allowed_versions,
    name_parameter,
    private,
    tagged,
    unless_it_exists,
)
from gateway.security.access import bulk, writes
from gateway.uploads import BINARY, FILE_BODY, uploaded
from shared.contracts.glossary import (
    EntryEdit,
    EntrySearch,
    GlossaryOutcome,
    GlossaryReplacement,
    GlossarySummary,
)
from shared.contracts.owned import Change, Named, Owner
from shared.errors import BadRequest, NotFound
from shared.formats.options import ReadOptions, Report
from shared.formats.records import Term
from shared.languages import Fit, fit

blueprint = Blueprint(
    "glossaries",
    __name__,
    url_prefix="/v1/glossaries",
    description="Your preferred and forbidden terms.",
)

Arguments = dict[str, Any]

_ENTRIES = [
    {
        "source": "исчерпывающий ответ",
        "target": "full answer",
        "forbidden": False,
        "note": "House style.",
    },
    {"source": "исчерпывающий", "target": "irrefragable", "forbidden": True, "note": ""},
]
_CONTENT = {"source": "ru", "target": "en", "entries": _ENTRIES}
_NAME = [name_parameter("house")]

_conditional = blueprint.arguments(IfMatchSchema, location="headers", as_kwargs=True)
_changed = blueprint.response(200, schemas.GlossaryChangeSchema)
_created = blueprint.alt_response(201, schema=schemas.GlossaryChangeSchema, success=True)
_unchanged = blueprint.alt_response(
    304, description="If-None-Match holds the current ETag.", success=True
)


@blueprint.route("")
@blueprint.response(200, schemas.GlossariesSchema)
def list_glossaries() -> Response:
    """List your glossaries."""
    return private(json_response(services().glossary.summarise(Owner(caller().owner))))


@blueprint.route("", methods=["POST"])
@blueprint.arguments(schemas.NewGlossarySchema, example={"name": "house", **_CONTENT})
@blueprint.response(201, schemas.GlossaryChangeSchema)
@writes
@bulk
def create_glossary(body: Arguments) -> Response:
    """Create a glossary. If the name is taken, the answer is 409."""
    return _outcome(
        _replace(body["name"], body["source"], body["target"], body["entries"], only_if_new=True)
    )


@blueprint.route("/<name>", parameters=_NAME)
@blueprint.response(200, schemas.GlossarySchema)
@_unchanged
def describe_glossary(name: str) -> Response:
    """Give a glossary's languages, size and version."""
    summary = _describe(name)
    return tagged(json_response(summary), summary.version)


@blueprint.route("/<name>", methods=["PUT"], parameters=_NAME)
@blueprint.arguments(schemas.GlossaryContentSchema, example=_CONTENT)
@_changed
@_created
@_conditional
@bulk
def replace_glossary(body: Arguments, name: str) -> Response:
    """Replace a glossary with these entries, or create it."""
    return _outcome(_replace(name, body["source"], body["target"], body["entries"]))


@blueprint.route("/<name>", methods=["DELETE"], parameters=_NAME)
@blueprint.response(204)
@_conditional
@bulk
def delete_glossary(name: str) -> Response:
    """Delete a glossary."""
    services().glossary.delete(Change(caller().owner, name, allowed_versions()))
    return Response(status=204)


@blueprint.route("/<name>/entries", parameters=_NAME)
@blueprint.arguments(schemas.EntrySearchSchema, location="query")
@blueprint.response(200, schemas.EntryPageSchema)
@_unchanged
def search_entries(query: Arguments, name: str) -> Response:
    """Page through the entries, in alphabetical order of source."""
    search = EntrySearch(
        caller().owner, name, query["text"], query.get("forbidden"), query["offset"], query["limit"]
    )
    page = services().glossary.search(search)
    entries = schemas.EntrySchema(many=True).dump(page.terms)
    return tagged(json_response({"total": page.total, "entries": entries}), page.glossary.version)


@blueprint.route("/<name>/entries", methods=["POST"], parameters=_NAME)
@blueprint.arguments(schemas.NewEntriesSchema, example={"entries": _ENTRIES})
@_changed
@_conditional
@writes
@bulk
def add_entries(body: Arguments, name: str) -> Response:
    """Add entries. One with the same source and target as an old one takes its place."""
    return _outcome(_edit(name, body["entries"], []))


@blueprint.route("/<name>/entries", methods=["PATCH"], parameters=_NAME)
@blueprint.arguments(
    schemas.EntryEditSchema,
    example={"remove": [{"source": "исчерпывающий", "target": "irrefragable"}], "add": []},
)
@_changed
@_conditional
@bulk
def edit_entries(body: Arguments, name: str) -> Response:
    """Remove some entries and add others, as one change."""
    return _outcome(_edit(name, body["add"], body["remove"]))


@blueprint.route("/<name>/entries", methods=["DELETE"], parameters=_NAME)
@blueprint.arguments(schemas.EntryKeySchema, location="query")
@_changed
@_conditional
@bulk
def remove_entry(term: Term, name: str) -> Response:
    """Remove one entry. `removed` is 0 if it was not there."""
    return _outcome(_edit(name, [], [term]))


@blueprint.route("/<name>/import", methods=["POST"], parameters=_NAME)
@blueprint.arguments(schemas.GlossaryImportSchema, location="query")
@blueprint.response(200, schemas.GlossaryChangeSchema)
@blueprint.alt_response(201, schema=schemas.GlossaryChangeSchema, success=True)
@_conditional
@blueprint.doc(requestBody=FILE_BODY)
@writes
@bulk
def import_glossary(query: Arguments, name: str) -> Response:
    """Import a TBX, CSV, TSV or xlsx file, all of it or nothing.

    The glossary is created if need be.
    """
    existing = _existing(name, query)
    source = query.get("source", existing.source) if existing else query["source"]
    target = query.get("target", existing.target) if existing else query["target"]
    report = Report()
    terms = _read_upload(source, target, ReadOptions.from_table(query, Path()), report)
    if existing and query["mode"] == "merge":
        outcome = _edit(name, terms, [])
    else:
        outcome = _replace(name, source, target, terms, only_if_new=query["mode"] == "merge")
    return _outcome(outcome, skipped=dict(report.skipped), warnings=report.warnings)


@blueprint.route("/<name>/export", parameters=_NAME)
@blueprint.arguments(schemas.GlossaryExportSchema, location="query")
@blueprint.doc(responses={200: {"description": "The file.", "content": {"*/*": BINARY}}})
@_unchanged
@bulk
def export_glossary(query: Arguments, name: str) -> Response:
    """Download a glossary as TBX, CSV, TSV or xlsx."""
    from shared.formats.writers import MEDIA_TYPES, glossary_bytes

    kind = query["format"]
    page = services().glossary.search(EntrySearch(caller().owner, name))
    content = glossary_bytes(page.terms, page.glossary.source, page.glossary.target, kind)
    headers = {"Content-Disposition": f'attachment; filename="{page.glossary.name}.{kind}"'}
    response = Response(content, headers=headers, content_type=MEDIA_TYPES[kind])
    return tagged(response, page.glossary.version)


def _describe(name: str) -> GlossarySummary:
    return services().glossary.describe(Named(caller().owner, name))


def _existing(name: str, query: Arguments) -> GlossarySummary | None:
    """The glossary to import into, or None if the query says how to make it."""
    try:
        summary = _describe(name)
    except NotFound as error:
        if "source" in query and "target" in query:
            return None
        raise NotFound(
            f"You have no glossary {name!r}. To create it, add source and target.", code=error.code
        ) from None
    source_fit = fit(query.get("source", summary.source), summary.source)
    target_fit = fit(query.get("target", summary.target), summary.target)
    if not source_fit or target_fit < Fit.BASE:
        raise BadRequest(
            f"The glossary {name!r} is from {summary.source} to {summary.target}. "
            "Import under another name.",
            code="glossary_pair_mismatch",
        )
    return summary


def _read_upload(source: str, target: str, options: ReadOptions, report: Report) -> list[Term]:
    from shared.formats.glossaries import read_glossary

    with uploaded() as upload:
        return list(read_glossary(upload, source, target, options, report))


def _replace(
    name: str, source: str, target: str, terms: list[Term], *, only_if_new: bool = False
) -> GlossaryOutcome:
    with unless_it_exists() as guarded:
        replacement = GlossaryReplacement(
            owner=caller().owner,
            name=name,
            versions=allowed_versions(),
            source=source,
            target=target,
            terms=terms,
            only_if_new=only_if_new or guarded,
        )
        return services().glossary.replace(replacement)


def _edit(name: str, add: list[Term], remove: list[Term]) -> GlossaryOutcome:
    return services().glossary.edit(
        EntryEdit(caller().owner, name, allowed_versions(), add, remove)
    )


def _outcome(outcome: GlossaryOutcome, **more: object) -> Response:
    counts = {"added": outcome.added, "updated": outcome.updated, "removed": outcome.removed}
    response = json_response(
        {"glossary": outcome.glossary, **counts, **more}, 201 if outcome.created else 200
    )
    if outcome.created:
        response.headers["Location"] = url_for(".describe_glossary", name=outcome.glossary.name)
    return tagged(response, outcome.glossary.version)
