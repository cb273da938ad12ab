"""Passes an uploaded file on to the memory service as it arrives, so the gateway stores none."""

import io
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import monotonic, sleep
from typing import IO, Any, cast

from flask import Response, request, url_for

from gateway.context import json_response
from gateway.owned import private
from shared.contracts.memory import ImportId, ImportJob, Memory, UploadPart
from shared.errors import BadRequest, MotJusteError, Unavailable
from shared.http.trace import current_trace

LARGEST_FILE = 2 << 30  # bytes; a TMX of a million sentences has about a quarter of this
PART_BYTES = 4 << 20  # larger makes fewer calls, and takes more memory for each upload
POLL_SECONDS = 0.05  # between looks at an import that a request waits for


class _Relay(io.RawIOBase):
    """A file whose bytes go to the service, a part at a time."""

    def __init__(self, service: Memory, import_id: str) -> None:
        self._service = service
        self._id = import_id
        self._pending = bytearray()
        self._trace = current_trace()
        self._seconds_a_part = self._trace.time_left() if self._trace else 0
        self.sent = 0

    def write(self, content: Any) -> int:
        self._pending += content
        if len(self._pending) >= PART_BYTES:
            self.send()
        return len(content)

    def seek(self, offset: int, whence: int = 0) -> int:
        """The form parser rewinds each file once it is complete."""
        return 0

    def send(self) -> None:
        if self._trace:
            # An upload takes as long as the client's line needs. Only each part has a deadline.
            self._trace.deadline = monotonic() + self._seconds_a_part
        self._service.upload(UploadPart(self._id, self.sent, bytes(self._pending)))
        self.sent += len(self._pending)
        self._pending.clear()


@contextmanager
def relayed(service: Memory, upload: ImportId) -> Iterator[str]:
    """Send the request's file, and give its name. If the block fails, the file is discarded."""
    request.max_content_length = LARGEST_FILE
    relay = _Relay(service, upload.id)
    try:
        name = _receive(cast(IO[bytes], relay))
        relay.send()
        yield name or "The upload"
    except Exception:
        with suppress(MotJusteError):  # the service deletes abandoned files in the end
            service.discard_upload(upload)
        raise


def import_response(service: Memory, job: ImportJob, upload: ImportId, seconds: float) -> Response:
    """The job if it ends in time, or its error. Else a 202 that says where to follow it."""
    job = _wait_for(service, job, upload, seconds)
    if job.state == "failed":
        raise MotJusteError(job.detail or "", code=job.code, status=job.status)
    response = private(json_response(job, 200 if job.ended else 202))
    response.headers["Location"] = url_for("memories.follow_import", name=upload.name, id=job.id)
    return response


def _wait_for(service: Memory, job: ImportJob, upload: ImportId, seconds: float) -> ImportJob:
    trace = current_trace()
    if trace:
        trace.deadline += seconds
    until = monotonic() + seconds
    # The import has been accepted, so whatever happens now the caller must get its id.
    with suppress(Unavailable):
        while not job.ended and monotonic() < until:
            sleep(POLL_SECONDS)
            job = service.follow_import(upload)
    return job


def _receive(relay: IO[bytes]) -> str | None:
    if request.mimetype != "multipart/form-data":
        shutil.copyfileobj(request.stream, relay)
        return None
    unused = [relay]

    def only_file(*_: object, **__: object) -> IO[bytes]:
        if not unused:
            raise BadRequest("The form has several files. Send one at a time, or an archive.")
        return unused.pop()

    parser = request.make_form_data_parser()
    parser.stream_factory = only_file
    _, _, files = parser.parse(
        request.stream, request.mimetype, request.content_length, request.mimetype_params
    )
    if "file" not in files:
        raise BadRequest("The form has no file. Send it in the field `file`.", code="missing_file")
    return files["file"].filename
