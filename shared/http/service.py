"""A service's routes, made from its contract: `POST /<method>` for each method of the Protocol."""

import hmac
from collections.abc import Callable, Iterable
from typing import Any
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, Request, Response, request

from shared.http.app import HEALTH_PATHS, METRICS_TYPE, ObservedApp
from shared.http.codec import MEDIA_TYPE, Operation, operations
from shared.http.problems import Refused, as_error, problem_response
from shared.http.trace import Trace
from shared.http.turns import in_turn
from shared.settings import Settings, SettingsError

LARGEST_MESSAGE = 256 << 20  # bytes: the largest upload, with room for it to unpack

Call = Callable[[bytes], bytes]


class ServiceApp(ObservedApp):
    def __init__(self, service: str, settings: Settings) -> None:
        super().__init__(service, settings)
        self.config["MAX_CONTENT_LENGTH"] = LARGEST_MESSAGE
        self._authorization = f"Bearer {settings.token}".encode()
        self._calls: dict[str, Call] = {}

    def add_call(self, path: str, call: Call) -> None:
        self._calls[path] = call
        self.add_url_rule(
            path,
            path,
            lambda: Response(call(request.get_data()), content_type=MEDIA_TYPE),
            methods=["POST"],
        )

    def wsgi_app(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        """A call that is in order skips Flask's request and response objects, which cost more than
        most calls."""
        path, length = environ["PATH_INFO"], environ.get("CONTENT_LENGTH", "")
        in_order = (
            path in self._calls and environ["REQUEST_METHOD"] == "POST" and self._has_token(environ)
        )
        if not (in_order and length.isdecimal() and int(length) <= LARGEST_MESSAGE):
            return super().wsgi_app(environ, start_response)
        environ["motjuste.trace"].notes["route"] = path
        try:
            answer = self._calls[path](environ["wsgi.input"].read(int(length)))
        except Exception as error:
            return self.problem(error)(environ, start_response)
        start_response(
            "200 OK", [("Content-Type", MEDIA_TYPE), ("Content-Length", str(len(answer)))]
        )
        return [answer]

    def _has_token(self, environ: WSGIEnvironment) -> bool:
        return hmac.compare_digest(
            environ.get("HTTP_AUTHORIZATION", "").encode(), self._authorization
        )

    def admit(self, request: Request, trace: Trace) -> None:
        if request.path not in HEALTH_PATHS and not self._has_token(request.environ):
            detail = f"The {self.service} service needs the shared token. Give every server the same MOTJUSTE_TOKEN."
            raise Refused(401, "bad_token", detail, {"WWW-Authenticate": "Bearer"})

    def time_allowed(self, environ: WSGIEnvironment) -> float:
        milliseconds = environ.get("HTTP_X_TIME_LEFT", "")
        return (
            int(milliseconds) / 1000
            if milliseconds.isdecimal() and len(milliseconds) < 9
            else self.settings.deadline
        )

    def time_to_queue(self, trace: Trace) -> float:
        # The gateway has already worked on this request, so it is worth a wait, until nobody is
        # listening.
        return max(0, trace.time_left())

    def problem(self, error: Exception) -> Response:
        return problem_response(as_error(error), restorable=True)


def service_app(contract: type, service: object, settings: Settings) -> Flask:
    if not settings.token:
        raise SettingsError(
            "A service needs MOTJUSTE_TOKEN or MOTJUSTE_TOKEN_FILE, the same on the gateway."
        )
    app = ServiceApp(contract.__name__.lower(), settings)
    for name, operation in operations(contract).items():
        app.add_call(f"/{name}", in_turn(_call(operation, getattr(service, name))))
    # A worker accepts connections only once it has opened the pack, so to answer is to be ready.
    for path in HEALTH_PATHS:
        app.add_url_rule(path, path, lambda: {"status": "ok"})
    app.add_url_rule(
        "/metrics", "/metrics", lambda: Response(app.metrics.render(), content_type=METRICS_TYPE)
    )
    return app


def _call(operation: Operation, method: Callable[[Any], Any]) -> Call:
    return lambda message: operation.answer.encode(method(operation.request.decode(message)))
