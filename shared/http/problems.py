"""Errors as problem documents (RFC 9457), and back."""

import logging
import math
from collections.abc import Iterator
from http import HTTPStatus
from typing import Any

import orjson
from flask import Response
from werkzeug.exceptions import HTTPException

from shared.errors import DiskFull, MotJusteError, is_disk_full
from shared.http.trace import current_trace

PROBLEM_TYPE = "application/problem+json"
log = logging.getLogger(__name__)


class Refused(MotJusteError):
    """An error that brings headers or further members of its own."""

    def __init__(
        self,
        status: int,
        code: str,
        detail: str,
        headers: dict[str, str] | None = None,
        **members: Any,
    ) -> None:
        super().__init__(detail, code=code, status=status)
        self.headers = headers or {}
        self.members = members


def retry_after(seconds: float) -> dict[str, str]:
    return {"Retry-After": str(max(1, math.ceil(seconds)))}


def as_error(error: Exception) -> MotJusteError:
    """Whatever a route raised, in the project's terms.

    The unforeseen is logged, and its text kept from the caller.
    """
    if isinstance(error, MotJusteError):
        return error
    if isinstance(error, HTTPException) and error.code:
        headers = {name: value for name, value in error.get_headers() if name != "Content-Type"}
        return Refused(
            error.code,
            error.name.lower().replace(" ", "_"),
            error.description or error.name,
            headers,
        )
    log.error("A request failed", exc_info=error)
    if is_disk_full(error):
        return DiskFull("The server's disk is full. Try again, or ask its operator to make room.")
    detail = "The server failed. Its log has the cause, under this request's id."
    return MotJusteError(detail, code="internal_error", status=500)


def problem_response(error: MotJusteError, *, restorable: bool = False) -> Response:
    """`restorable` adds what `restore_error` needs to raise the same error on the other side."""
    document: dict[str, Any] = {
        "title": HTTPStatus(error.status).phrase,
        "status": error.status,
        "code": error.code,
        "detail": error.detail.encode(errors="replace").decode(),
    }
    headers = retry_after(1) if error.status == HTTPStatus.SERVICE_UNAVAILABLE else {}
    if isinstance(error, Refused):
        document |= error.members
        headers |= error.headers
    if service := getattr(error, "service", None):
        document["service"] = service
    if trace := current_trace():
        document["request_id"] = trace.request_id
        trace.notes["code"] = error.code
    if restorable:
        document["error"] = {"kind": type(error).__name__, "state": vars(error)}
    body = orjson.dumps(document, default=str, option=orjson.OPT_NON_STR_KEYS)
    return Response(body, error.status, headers, content_type=PROBLEM_TYPE)


def restore_error(body: bytes) -> MotJusteError | None:
    """The error that a service raised, or None if the body is no problem document of one."""
    try:
        document = orjson.loads(body)
        name = document["error"]["kind"]
        kind = next(
            (kind for kind in _family(MotJusteError) if kind.__name__ == name), MotJusteError
        )
        error = kind.__new__(kind, document["detail"])
        vars(error).update(
            document["error"]["state"], code=document["code"], status=document["status"]
        )
    except (ValueError, LookupError, TypeError):
        return None
    return error


def _family(kind: type[MotJusteError]) -> Iterator[type[MotJusteError]]:
    yield kind
    for child in kind.__subclasses__():
        yield from _family(child)
