"""Calls the routes' own functions in this process, so that no route's steps are written twice."""

from contextlib import AbstractContextManager, nullcontext
from functools import cache
from importlib import import_module
from urllib.parse import urlencode

from flask import Flask, request
from werkzeug.exceptions import HTTPException

from gateway.client.methods import ApiCall, ApiClient
from gateway.context import caller
from gateway.errors import explain
from gateway.security.access import marks_of, require_writer
from shared.http.trace import current_trace, tracing

_ROUTE_MODULES = (
    "check",
    "complete",
    "glossaries",
    "languages",
    "lookup",
    "memories",
    "memory",
    "segments",
    "suggest",
)


class DirectClient(ApiClient):
    """Asks as the caller in `REQUEST_CONTEXT`, who has been admitted already."""

    def __init__(self, deadline: float | None = None) -> None:
        """`deadline` is the seconds for a call that is not `bulk`, within the current request's."""
        self._deadline = deadline

    def _send(self, call: ApiCall) -> bytes:
        app = _routes()
        form = {"file": (call.file, call.file_name)} if call.file else None
        with app.test_request_context(
            call.path,
            method=call.method,
            query_string=urlencode(call.query, doseq=True),
            headers=dict(call.headers),
            data=form or call.json(),
            content_type=None if call.body is None else "application/json",
        ):
            marks = marks_of(app.view_functions.get(request.endpoint or ""), call.method)
            if "writes" in marks:
                require_writer(caller())
            try:
                with self._time_limit(is_bulk="bulk" in marks):
                    return app.make_response(app.dispatch_request()).get_data()
            except HTTPException as error:
                raise explain(error) from None

    def _time_limit(self, *, is_bulk: bool) -> AbstractContextManager[None]:
        trace = current_trace()
        if trace is None or self._deadline is None or is_bulk:
            return nullcontext()
        return tracing(trace.within(self._deadline))


@cache
def _routes() -> Flask:
    """The routes alone: no guard, log, metrics or OpenAPI file."""
    app = Flask(__name__, static_folder=None)
    for name in _ROUTE_MODULES:
        app.register_blueprint(import_module(f"gateway.routes.{name}").blueprint)
    return app
