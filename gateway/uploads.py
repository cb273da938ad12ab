"""A file that a request carries, as the form field `file` or as the whole body."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from flask import request
from marshmallow import Schema, fields

from shared.errors import BadRequest

if TYPE_CHECKING:
    from shared.formats.files.source import Upload

BINARY = {"schema": {"type": "string", "format": "binary"}}
# For `blueprint.doc(requestBody=...)`.
FILE_BODY = {
    "required": True,
    "content": {
        "multipart/form-data": {
            "schema": {
                "type": "object",
                "required": ["file"],
                "properties": {"file": BINARY["schema"]},
            }
        },
        "application/octet-stream": BINARY,
    },
}


class ReadOptionsSchema(Schema):
    """What settles a file that could be read in two ways."""

    encoding = fields.String(
        metadata={"description": "Of a text or table that is not Unicode: cp1251."}
    )
    delimiter = fields.String(
        metadata={"description": "One character, or tab, comma or semicolon."}
    )
    columns = fields.String(
        metadata={"description": "The source and target columns, by name or number: 3,1."}
    )
    header = fields.Boolean(metadata={"description": "Whether the first row names the columns."})
    sheet = fields.String(metadata={"description": "The name of a workbook's sheet."})


@contextmanager
def uploaded() -> Iterator["Upload"]:
    """The file is on disk until the block ends."""
    from shared.formats.files.source import Upload

    stream, name = request.stream, "The upload"
    if request.mimetype == "multipart/form-data":
        if "file" not in request.files:
            raise BadRequest(
                "The form has no file. Send it in the field `file`.", code="missing_file"
            )
        stream, name = request.files["file"].stream, request.files["file"].filename or name
    with tempfile.NamedTemporaryFile(prefix="motjuste-upload-") as file:
        shutil.copyfileobj(stream, file)
        file.flush()
        yield Upload(Path(file.name), name)
