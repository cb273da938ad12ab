"""What Flask and marshmallow refuse, reworded to say what to do."""

from collections.abc import Iterator
from typing import Any

from flask import request
from werkzeug.exceptions import HTTPException, MethodNotAllowed, NotFound, RequestEntityTooLarge

from shared.errors import MotJusteError
from shared.http.problems import Refused, as_error

FIELDS_SHOWN = 10  # a batch can have a fault in every item


def explain(error: Exception) -> MotJusteError:
    if isinstance(error, HTTPException) and (
        messages := getattr(error, "data", {}).get("messages")
    ):
        return _invalid(messages)
    if isinstance(error, RequestEntityTooLarge):
        detail = (
            f"The body is over this route's limit of {request.max_content_length:,} bytes. "
            "Send it in parts."
        )
        return Refused(413, "too_large", detail)
    if isinstance(error, NotFound):
        return Refused(
            404, "not_found", "Nothing is at this address. /openapi.json lists the routes."
        )
    if isinstance(error, MethodNotAllowed):
        allowed = ", ".join(sorted(error.valid_methods or ()))
        return Refused(
            405, "method_not_allowed", f"This route takes {allowed}.", {"Allow": allowed}
        )
    return as_error(error)


def _invalid(messages: dict[str, Any]) -> Refused:
    every_fault = [fault for place in messages.values() for fault in _faults(place, "")]
    faults = dict(every_fault[:FIELDS_SHOWN])
    detail = " ".join(f"{name}: {message}" for name, message in faults.items())
    return Refused(422, "invalid_request", detail, errors=faults)


def _faults(messages: Any, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(messages, dict):
        for name, inner in messages.items():
            yield from _faults(inner, path if name == "_schema" else f"{path}.{name}".lstrip("."))
    else:
        yield (
            path or "body",
            messages if isinstance(messages, str) else " ".join(map(str, messages)),
        )
