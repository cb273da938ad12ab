"""Logs as one JSON object a line, on standard error."""

import logging
import os
import traceback
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

import orjson

from shared.http.trace import current_trace
from shared.settings import Settings

STANDARD_ERROR = 2


def write_line(level: str, service: str, members: dict[str, Any]) -> None:
    # One write, so that lines of several processes do not interleave; a full disk must not fail the
    # request.
    line = {"time": datetime.now(UTC), "level": level, "service": service, **members}
    with suppress(OSError, orjson.JSONEncodeError):
        os.write(
            STANDARD_ERROR, orjson.dumps(line, option=orjson.OPT_APPEND_NEWLINE | orjson.OPT_UTC_Z)
        )


class JsonHandler(logging.Handler):
    """Writes a record as one line, with the current request's id."""

    def __init__(self, service: str, log_queries: bool) -> None:
        super().__init__()
        self._service = service
        self._log_queries = log_queries

    def emit(self, record: logging.LogRecord) -> None:
        members: dict[str, Any] = {
            "message": _printable(record.getMessage()),
            "pid": record.process,
        }
        if trace := current_trace():
            members["request_id"] = trace.request_id
        if record.exc_info and (error := record.exc_info[1]):
            # During a request, an exception's own text often quotes the input.
            private = trace is not None and not self._log_queries
            members["error"] = type(error).__name__ if private else _printable(repr(error))
            members["traceback"] = _printable("".join(traceback.format_tb(error.__traceback__)))
        write_line(record.levelname.lower(), self._service, members)


def _printable(text: str) -> str:
    return text.encode(errors="replace").decode()


def configure_logs(service: str, settings: Settings) -> None:
    handler = JsonHandler(service, settings.log_queries)
    logging.basicConfig(handlers=[handler], level=settings.log_level.upper(), force=True)
    logging.captureWarnings(True)
    for library in ("urllib3", "pymorphy3"):
        logging.getLogger(library).setLevel(logging.ERROR)
