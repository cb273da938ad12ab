"""The Flask app that the gateway and every service start from: admission, a trace, a log line and
metrics."""

import os
import re
import threading
from collections.abc import Iterable
from functools import partial
from time import monotonic
from typing import Any
from urllib.parse import unquote
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, Request, Response, request

from shared.http.logs import write_line
from shared.http.metrics import Metrics
from shared.http.problems import Refused, as_error, problem_response
from shared.http.trace import TRACE, Trace
from shared.settings import Settings

HEALTH_PATHS = ("/healthz", "/readyz")
# In the environ, if the server offers it: what to call once the answer is sent.
CHORES = "motjuste.chores"
METRICS_TYPE = "text/plain; version=0.0.4; charset=utf-8"
_METHODS = frozenset(("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"))
_REQUEST_ID = re.compile(r"[\w.:-]{1,64}", re.ASCII)


class ObservedApp(Flask):
    """This wraps Flask's dispatch and does not use its hooks, which cost several times as much."""

    def __init__(self, service: str, settings: Settings) -> None:
        super().__init__(service, static_folder=None, root_path=os.curdir)
        self.service = service
        self.settings = settings
        self.metrics = Metrics()
        self._places = threading.BoundedSemaphore(settings.concurrency)
        self._logs_all = settings.log_level in ("debug", "info")
        self.register_error_handler(Exception, self.problem)

    def admit(self, request: Request, trace: Trace) -> Response | None:
        """Raise to turn a request away, or answer it in place of its route."""
        raise NotImplementedError

    def time_allowed(self, environ: WSGIEnvironment) -> float:
        return self.settings.deadline

    def time_to_queue(self, trace: Trace) -> float:
        return 0

    def problem(self, error: Exception) -> Response:
        return problem_response(as_error(error))

    def preprocess_request(self) -> Any:
        current: Request = request._get_current_object()  # type: ignore[attr-defined]
        trace: Trace = current.environ["motjuste.trace"]
        if current.url_rule:
            trace.notes["route"] = current.url_rule.rule
        if self.settings.log_queries:
            trace.notes["query"] = unquote(current.full_path)
        return self.admit(current, trace) or super().preprocess_request()

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        started = monotonic()
        request_id = environ.get("HTTP_X_REQUEST_ID", "")
        if not _REQUEST_ID.fullmatch(request_id):
            request_id = os.urandom(8).hex()
        trace = Trace(request_id, started + self.time_allowed(environ), chores=environ.get(CHORES))
        environ["motjuste.trace"] = trace

        def start(status: str, headers: list[tuple[str, str]], *error: Any) -> Any:
            seconds = monotonic() - started
            trace.afterwards(partial(self.record, environ, trace, status[:3], seconds))
            return start_response(status, headers + self.closing_headers(trace, seconds), *error)

        token = TRACE.set(trace)
        try:
            if environ["PATH_INFO"] in HEALTH_PATHS:  # a busy server is still alive
                return self.wsgi_app(environ, start)
            if not self._places.acquire(timeout=self.time_to_queue(trace)):
                return self.problem(self._overloaded())(environ, start)
            try:
                return self.wsgi_app(environ, start)
            finally:
                self._places.release()
        finally:
            TRACE.reset(token)

    def closing_headers(self, trace: Trace, seconds: float) -> list[tuple[str, str]]:
        return []

    def _overloaded(self) -> Refused:
        detail = (
            f"The {self.service} server is at its limit of requests in progress. Try again shortly."
        )
        return Refused(503, "overloaded", detail, service=self.service)

    def record(self, environ: WSGIEnvironment, trace: Trace, status: str, seconds: float) -> None:
        # The route's pattern and never its path, which may hold the user's text.
        route = trace.notes.get("route", "")
        method = environ["REQUEST_METHOD"] if environ["REQUEST_METHOD"] in _METHODS else "OTHER"
        self.metrics.requests(route, method, status).observe(seconds)
        failed = status >= "500"
        if route not in HEALTH_PATHS and (
            self._logs_all or (failed and self.settings.log_level == "warning")
        ):
            members = {
                "request_id": trace.request_id,
                "method": method,
                "status": int(status),
                **trace.notes,
            }
            write_line(
                "warning" if failed else "info",
                self.service,
                {**members, "ms": round(seconds * 1000, 2)},
            )
