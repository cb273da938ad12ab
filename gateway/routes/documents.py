"""A file to translate as its segments, and translated segments as a TMX. Nothing is kept."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from flask import Response
from marshmallow import Schema, fields, validate

from gateway.blueprint import Blueprint
from gateway.context import direction, json_response
from gateway.schemas import MAX_UPLOAD, PairSchema, Text, about, batch
from gateway.security.access import bulk
from gateway.uploads import FILE_BODY, ReadOptionsSchema, uploaded
from shared.errors import FileError
from shared.formats.options import ReadOptions, Report
from shared.formats.records import Unit

blueprint = Blueprint(
    "documents", __name__, description="Files to translate. The server keeps none."
)

# A long novel has a third as many segments. Larger limits open more, and ask more of the browser
# that holds it.
MOST_SEGMENTS = 50_000
# So that a document and its translation fit in the request that writes them.
MOST_CHARACTERS = MAX_UPLOAD // 4
FORMATS = ("tmx", "xliff", "po", "tsv", "csv", "xlsx", "text", "lines", "html", "docx")

_UNITS = [
    {
        "source": "Министр обещал исчерпывающий ответ.",
        "target": "The minister promised a full answer.",
    }
]
_TMX = """<?xml version="1.0" encoding="UTF-8"?>
<tmx version="1.4">
  <header creationtool="Mot Juste" creationtoolversion="0.1.0" segtype="sentence" o-tmf="Mot Juste" adminlang="en" \
srclang="ru" datatype="plaintext"/>
  <body>
    <tu>
      <tuv xml:lang="ru"><seg>Министр обещал исчерпывающий ответ.</seg></tuv>
      <tuv xml:lang="en"><seg>The minister promised a full answer.</seg></tuv>
    </tu>
  </body>
</tmx>
"""


class DocumentFileSchema(PairSchema, ReadOptionsSchema):
    format = fields.String(validate=validate.OneOf(FORMATS), **about("If it is misjudged."))


class DocumentSegmentSchema(Schema):
    source = Text(MOST_CHARACTERS, "A segment.")
    target = Text(MOST_CHARACTERS, "Its translation, or empty if it has none yet.", blank=True)


class DocumentSchema(Schema):
    segments = fields.List(fields.Nested(DocumentSegmentSchema), required=True)
    skipped = fields.Dict(
        fields.String(), fields.Integer(), required=True, **about("Segments left out, by reason.")
    )
    warnings = fields.List(fields.String(), required=True)


class TranslatedDocumentSchema(PairSchema):
    segments = batch(
        fields.Nested(DocumentSegmentSchema),
        "Those with no translation are left out.",
        MOST_SEGMENTS,
        required=True,
    )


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

    pair, report = direction(query["source"], query["target"]), Report()
    with uploaded() as file:
        units = read_segments(
            file, pair.source, pair.target, ReadOptions.from_table(query, Path()), report
        )
        segments = _within_limits(units, file.name)
    return json_response(
        {"segments": segments, "skipped": dict(report.skipped), "warnings": report.warnings}
    )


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


def _within_limits(units: Iterable[Unit], name: str) -> list[dict[str, str]]:
    segments, characters = [], 0
    for unit in units:
        segments.append(unit._asdict())
        characters += len(unit.source) + len(unit.target)
        if len(segments) > MOST_SEGMENTS or characters > MOST_CHARACTERS:
            limits = f"{MOST_SEGMENTS:,} segments or {MOST_CHARACTERS:,} characters"
            raise FileError(name, f"it has over {limits}. Open it in parts.")
    return segments
