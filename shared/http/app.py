"""The Flask app that the gateway and every service start from."""

import os
import re
import threading
from collections.abc import Iterable
from time import monotonic
from typing import Any
from urllib.parse import unquote
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, Request, Response, request

from shared.http.logs import write_line
from shared.http.metrics import Metrics
from shared.http.problems import Refused, as_error, problem_response
from shared.http.trace import Trace, tracing
from shared.settings import Settings

HEALTH_PATHS = ("/healthz", "/readyz")
_METHODS = frozenset(("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"))
_REQUEST_ID = re.compile(r"[\w.:-]{1,64}", re.ASCII)
_TRACE_KEY = "motjuste.trace"  # in the environ

Headers = list[tuple[str, str]]


class ObservedApp(Flask):
    """Gives each request a trace, a place under the concurrency limit, a log line and metrics."""

    def __init__(self, service: str, settings: Settings) -> None:
        super().__init__(service, static_folder=None, root_path=os.curdir)
        self.service = service
        self.settings = settings
        self.metrics = Metrics()
        self._slots = threading.BoundedSemaphore(settings.concurrency)
        self.before_request(self._note_and_admit)
        self.register_error_handler(Exception, self.problem)

    def admit(self, request: Request, trace: Trace) -> Response | None:
        """Raise to turn a request away, or answer it in place of its route."""
        raise NotImplementedError

    def time_allowed(self, environ: WSGIEnvironment) -> float:
        return self.settings.deadline

    def time_to_queue(self, trace: Trace) -> float:
        """How long a request may wait for a place under the concurrency limit."""
        return 0

    def problem(self, error: Exception) -> Response:
        return problem_response(as_error(error))

    def closing_headers(self, trace: Trace, seconds: float) -> Headers:
        """Added to every answer, errors included."""
        return []

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        started = monotonic()
        trace = Trace(_request_id(environ), started + self.time_allowed(environ))
        environ[_TRACE_KEY] = trace

        def start(status_line: str, headers: Headers, *error: Any) -> Any:
            seconds = monotonic() - started
            self.record(environ, trace, int(status_line.partition(" ")[0]), seconds)
            headers = headers + self.closing_headers(trace, seconds)
            return start_response(status_line, headers, *error)

        with tracing(trace):
            if environ["PATH_INFO"] in HEALTH_PATHS:  # a busy server is still alive
                return self.wsgi_app(environ, start)
            if not self._slots.acquire(timeout=self.time_to_queue(trace)):
                return self.problem(self._overloaded())(environ, start)
            try:
                return self.wsgi_app(environ, start)
            finally:
                self._slots.release()

    def _note_and_admit(self) -> Response | None:
        trace: Trace = request.environ[_TRACE_KEY]
        if request.url_rule:
            # The route's pattern and never its path, which may hold the user's text.
            trace.notes["route"] = request.url_rule.rule
        if self.settings.log_queries:
            trace.notes["query"] = unquote(request.full_path)
        return self.admit(request, trace)

    def _overloaded(self) -> Refused:
        detail = (
            f"The {self.service} server is at its limit of requests in progress. Try again shortly."
        )
        return Refused(503, "overloaded", detail, service=self.service)

    def record(self, environ: WSGIEnvironment, trace: Trace, status: int, seconds: float) -> None:
        """Count the request, and log it."""
        route = trace.notes.get("route", "")
        method = environ["REQUEST_METHOD"] if environ["REQUEST_METHOD"] in _METHODS else "OTHER"
        self.metrics.observe_request(route, method, status, seconds)
        level = "warning" if status >= 500 else "info"
        if route in HEALTH_PATHS or not self.settings.logs(level):
            return
        members = {
            "request_id": trace.request_id,
            "method": method,
            "status": status,
            **trace.notes,
            "ms": round(seconds * 1000, 2),
        }
        write_line(level, self.service, members)


def _request_id(environ: WSGIEnvironment) -> str:
    """The caller's own, if it is safe to log."""
    given: str = environ.get("HTTP_X_REQUEST_ID", "")
    return given if _REQUEST_ID.fullmatch(given) else os.urandom(8).hex()
