"""A file that a request carries, as the form field `file` or as the whole body."""

import io
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING, NamedTuple

from flask import request
from marshmallow import Schema, fields

from shared.errors import BadRequest, DiskFull, FileError, is_disk_full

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


class UploadedForm(NamedTuple):
    """A file, and the form's other fields, whether they were sent as text or as files."""

    file: "Upload"
    others: dict[str, IO[bytes]]


@contextmanager
def uploaded() -> Iterator["Upload"]:
    """The file is on disk, in one copy, until the block ends."""
    with uploaded_form() as form:
        yield form.file


@contextmanager
def uploaded_form() -> Iterator[UploadedForm]:
    files = ExitStack()

    def new_file(*_: object, **__: object) -> IO[bytes]:
        return files.enter_context(tempfile.NamedTemporaryFile(prefix="motjuste-upload-"))

    try:
        with files:
            yield _receive(new_file)
    except (OSError, FileError) as error:
        # A reader that unpacks an archive needs room too, and blames the file for the lack of it.
        if not is_disk_full(error):
            raise
        raise DiskFull(
            "The server has no room for the upload just now, and nothing was changed. "
            "Try again shortly. If it goes on, its operator must enlarge the temporary folder."
        ) from error


def _receive(new_file: Callable[..., IO[bytes]]) -> UploadedForm:
    if request.mimetype != "multipart/form-data":
        file = new_file()
        shutil.copyfileobj(request.stream, file)
        return UploadedForm(_on_disk(file, None), {})
    # Not request.files, whose files have no name on disk and would have to be copied.
    parser = request.make_form_data_parser()
    parser.stream_factory = new_file
    _, texts, files = parser.parse(
        request.stream, request.mimetype, request.content_length, request.mimetype_params
    )
    if "file" not in files:
        raise BadRequest("The form has no file. Send it in the field `file`.", code="missing_file")
    others = {name: part.stream for name, part in files.items() if name != "file"}
    others |= {name: io.BytesIO(text.encode()) for name, text in texts.items()}
    return UploadedForm(_on_disk(files["file"].stream, files["file"].filename), others)


def _on_disk(file: IO[bytes], name: str | None) -> "Upload":
    from shared.formats.files.source import Upload

    file.flush()
    return Upload(Path(file.name), name or "The upload")
