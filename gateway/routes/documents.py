"""A file to translate as its segments, and as itself with translations in it. Nothing is kept."""

import io
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import orjson
from flask import Response, request, send_file
from marshmallow import Schema, ValidationError, fields, validate

from gateway.blueprint import Blueprint
from gateway.context import direction, json_response
from gateway.schemas import MAX_UPLOAD, PairSchema, Text, about, batch, one_of, switch
from gateway.security.access import bulk
from gateway.uploads import BINARY, FILE_BODY, ReadOptionsSchema, uploaded, uploaded_form
from shared.errors import BadRequest, FileError
from shared.formats.options import ReadOptions, Report
from shared.formats.records import Unit

if TYPE_CHECKING:
    from shared.formats.delivery import Document, DocumentSegment
    from shared.formats.files.source import Upload

AnySegment = TypeVar("AnySegment", Unit, "DocumentSegment")

blueprint = Blueprint(
    "documents", __name__, description="Files to translate. The server keeps none."
)

# A long novel has a third as many segments. Larger limits open more, and ask more of the browser
# that holds it.
MOST_SEGMENTS = 50_000
# So that a document and its translation fit in the request that writes them.
MOST_CHARACTERS = MAX_UPLOAD // 4
FORMATS = ("tmx", "xliff", "po", "tsv", "csv", "xlsx", "text", "lines", "html", "docx")
STATES = ("translated", "needs-review", "untranslated")

_EDITS_FIELD = {
    "type": "string",
    "description": 'JSON: [{"index": 0, "target": "Yes.", "state": "translated"}]. The index is '
    "a place in the segments that /v1/documents/open gave. The state may be needs-review. "
    "With a `source`, an edit is refused unless that is the segment's.",
}
_FILE_WITH_EDITS = {
    "required": True,
    "content": {
        "multipart/form-data": {
            "schema": {
                "type": "object",
                "required": ["file"],
                "properties": {"file": BINARY["schema"], "edits": _EDITS_FIELD},
            }
        }
    },
}
_UNITS = [
    {
        "source": "Министр обещал исчерпывающий ответ.",
        "target": "The minister promised a full answer.",
    }
]
_TMX = """<?xml version="1.0" encoding="UTF-8"?>
<tmx version="1.4">
  <header creationtool="Mot Juste" creationtoolversion="0.1.0" segtype="sentence" \
o-tmf="Mot Juste" adminlang="en" srclang="ru" datatype="plaintext"/>
  <body>
    <tu>
      <tuv xml:lang="ru"><seg>Министр обещал исчерпывающий ответ.</seg></tuv>
      <tuv xml:lang="en"><seg>The minister promised a full answer.</seg></tuv>
    </tu>
  </body>
</tmx>
"""


class DocumentFileSchema(PairSchema, ReadOptionsSchema):
    """How to read a file to translate."""

    format = fields.String(validate=validate.OneOf(FORMATS), **about("If it is misjudged."))


class DocumentSegmentSchema(Schema):
    """A segment and its translation."""

    source = Text(MOST_CHARACTERS, "A segment.")
    target = Text(MOST_CHARACTERS, "Its translation, or empty if it has none yet.", blank=True)


class DocumentSchema(Schema):
    """A file's segments, and what was left out."""

    segments = fields.List(fields.Nested(DocumentSegmentSchema), required=True)
    skipped = fields.Dict(
        fields.String(), fields.Integer(), required=True, **about("Segments left out, by reason.")
    )
    warnings = fields.List(fields.String(), required=True)


class TranslatedDocumentSchema(PairSchema):
    """Segments to make a TMX of."""

    segments = batch(
        fields.Nested(DocumentSegmentSchema),
        "Those with no translation are left out.",
        MOST_SEGMENTS,
        required=True,
    )


class OpeningSchema(DocumentFileSchema):
    """How to open a file."""

    any_pair = switch("Open an XLIFF or PO file in its own languages, if they are others.")


class InlineTagSchema(Schema):
    """A tag or a variable."""

    text = fields.String(required=True, **about("As it stands in the source, and is typed."))
    title = fields.String(required=True, **about("What it stands for, if the file says."))


class OpenSegmentSchema(DocumentSegmentSchema):
    """A segment with all that an editor shows of it."""

    state = fields.String(required=True, validate=validate.OneOf(STATES))
    key = fields.String(required=True, **about("Its msgctxt or resname, for a memory's `key`."))
    note = fields.String(required=True, **about("The file's comments for the translator."))
    plural = fields.String(required=True, **about("The numbers that a plural form is for."))
    tags = fields.List(fields.Nested(InlineTagSchema), required=True)


class OpenDocumentSchema(DocumentSchema, PairSchema):
    """A file's segments, and how it will come back."""

    name = fields.String(required=True, **about("Of the file that saving gives."))
    format = fields.String(
        required=True,
        allow_none=True,
        **about("xliff, po, docx or text. Null if it cannot be saved as itself."),
    )
    caveats = fields.List(fields.String(), required=True, **about("What saving does not keep."))
    segments = fields.List(fields.Nested(OpenSegmentSchema), required=True)


class SegmentEditSchema(Schema):
    """A segment's new translation."""

    index = fields.Integer(required=True, strict=True)
    source = Text(MOST_CHARACTERS, "If given, it must be the segment's.", load_default=None)
    target = Text(MOST_CHARACTERS, "With its tags as text.", blank=True)
    state = one_of(STATES, "How far it has come.")


@blueprint.route("/v1/documents/open", methods=["POST"])
@blueprint.arguments(OpeningSchema, location="query")
@blueprint.response(200, OpenDocumentSchema)
@blueprint.doc(requestBody=FILE_BODY)
@bulk
def open_file(query: dict[str, Any]) -> Response:
    """List a file's segments for editing, with their inline tags as text."""
    from shared.formats.delivery import NotDeliverable, plain_segment
    from shared.formats.segments import read_segments

    report = Report()
    answer: dict[str, Any]
    with uploaded() as file:
        try:
            document = _open(file, query, report)
        except NotDeliverable:
            units = read_segments(file, query["source"], query["target"], _options(query), report)
            segments = [plain_segment(*unit) for unit in _within_limits(units, file.name)]
            answer = {"name": file.name, "format": None, "caveats": []} | _pair(query)
        else:
            segments = list(_within_limits(document.segments, file.name))
            described = ("name", "format", "caveats", "source", "target")
            answer = {name: getattr(document, name) for name in described}
    return json_response({**answer, "segments": segments, **_left_out(report)})


@blueprint.route("/v1/documents/save", methods=["POST"])
@blueprint.arguments(DocumentFileSchema, location="query")
@blueprint.response(
    200, BINARY["schema"], content_type="application/octet-stream", example="The same file."
)
@blueprint.doc(requestBody=_FILE_WITH_EDITS)
@bulk
def save_file(query: dict[str, Any]) -> Response:
    """Give an XLIFF, PO, Word or text file back with translations in it, and all else untouched."""
    from shared.formats.delivery import SegmentEdit, SegmentState

    request.max_form_memory_size = MAX_UPLOAD
    with uploaded_form() as form:
        sent = _load_edits(form.others["edits"].read()) if "edits" in form.others else []
        document = _open(form.file, query, Report())
    _check_sources(document, sent)
    edits = {
        edit["index"]: SegmentEdit(edit["target"], SegmentState(edit["state"])) for edit in sent
    }
    content = io.BytesIO(document.save(edits))
    name = "".join(filter(str.isprintable, document.name))
    return send_file(content, "application/octet-stream", as_attachment=True, download_name=name)


@blueprint.route("/v1/documents/read", methods=["POST"])
@blueprint.arguments(DocumentFileSchema, location="query")
@blueprint.response(200, DocumentSchema)
@blueprint.doc(requestBody=FILE_BODY)
@bulk
def read_document(query: dict[str, Any]) -> Response:
    """List a file's segments in order, translated or not.

    TMX, XLIFF, PO and tables keep their own segments, without inline tags. Text, HTML and Word
    files are split into sentences.
    """
    from shared.formats.segments import read_segments

    direction(query["source"], query["target"])
    report = Report()
    with uploaded() as file:
        units = read_segments(file, query["source"], query["target"], _options(query), report)
        segments = [unit._asdict() for unit in _within_limits(units, file.name)]
    return json_response({"segments": segments, **_left_out(report)})


@blueprint.route("/v1/documents/write", methods=["POST"])
@blueprint.arguments(
    TranslatedDocumentSchema, example={"source": "ru", "target": "en", "segments": _UNITS}
)
@blueprint.response(200, {"type": "string"}, content_type="application/x-tmx+xml", example=_TMX)
@bulk
def write_document(body: dict[str, Any]) -> Response:
    """Make a TMX of translated segments."""
    from shared.formats.writers import MEDIA_TYPES, memory_bytes

    units = (Unit(**segment) for segment in body["segments"] if segment["target"].strip())
    headers = {
        "Content-Disposition": f'attachment; filename="{body["source"]}-{body["target"]}.tmx"'
    }
    content = memory_bytes(units, body["source"], body["target"], "tmx")
    return Response(content, headers=headers, content_type=MEDIA_TYPES["tmx"])


def _options(query: dict[str, Any]) -> ReadOptions:
    return ReadOptions.from_table(query, Path())


def _open(file: "Upload", query: dict[str, Any], report: Report) -> "Document":
    from shared.formats.delivery import OtherDocumentLanguages, open_document

    try:
        return open_document(file, query["source"], query["target"], _options(query), report)
    except OtherDocumentLanguages as other:
        if not query.get("any_pair"):
            raise
        return open_document(file, other.source, other.target, _options(query), report)


def _pair(query: dict[str, Any]) -> dict[str, Any]:
    return {"source": query["source"], "target": query["target"]}


def _left_out(report: Report) -> dict[str, Any]:
    return {"skipped": dict(report.skipped), "warnings": report.warnings}


def _load_edits(sent: bytes) -> list[dict[str, Any]]:
    try:
        edits: list[dict[str, Any]] = SegmentEditSchema(many=True).load(orjson.loads(sent))
    except (orjson.JSONDecodeError, ValidationError) as error:
        detail = f"`edits` must be a JSON list of index, target and state: {str(error)[:200]}"
        raise BadRequest(detail, code="bad_edits") from error
    return edits


def _check_sources(document: "Document", edits: list[dict[str, Any]]) -> None:
    """Another file, or another release's segmentation, would put translations in wrong places."""
    sources = dict(enumerate(segment.source for segment in document.segments))
    for edit in edits:
        if edit["source"] is not None and edit["source"] != sources.get(edit["index"]):
            raise BadRequest(
                f"Segment {edit['index'] + 1:,} of {document.name} is not the one that was "
                "translated. Open the file again, and fill it from the memory.",
                code="other_source",
            )


def _within_limits(segments: Iterable[AnySegment], name: str) -> Iterator[AnySegment]:
    characters = 0
    for count, segment in enumerate(segments, 1):
        characters += len(segment.source) + len(segment.target)
        if count > MOST_SEGMENTS or characters > MOST_CHARACTERS:
            limits = f"{MOST_SEGMENTS:,} segments or {MOST_CHARACTERS:,} characters"
            raise FileError(name, f"it has over {limits}. Open it in parts.")
        yield segment
