"""A service's routes, made from its contract: `POST /<method>` for each method of the Protocol."""

import hmac
from collections.abc import Callable
from typing import Any
from wsgiref.types import WSGIEnvironment

from flask import Flask, Request, Response, request

from shared.http.app import HEALTH_PATHS, METRICS_TYPE, ObservedApp
from shared.http.codec import MEDIA_TYPE, Operation, operations
from shared.http.problems import Refused, as_error, problem_response
from shared.http.trace import Trace
from shared.settings import Settings, SettingsError

LARGEST_MESSAGE = 256 << 20  # bytes: the largest upload, with room for it to unpack


class ServiceApp(ObservedApp):
    def admit(self, request: Request, trace: Trace) -> None:
        given = request.environ.get("HTTP_AUTHORIZATION", "").encode()
        if not hmac.compare_digest(given, f"Bearer {self.settings.token}".encode()) and (
            request.path not in HEALTH_PATHS
        ):
            detail = f"The {self.service} service needs the shared token. Give every server the same MOTJUSTE_TOKEN."
            raise Refused(401, "bad_token", detail, {"WWW-Authenticate": "Bearer"})

    def time_allowed(self, environ: WSGIEnvironment) -> float:
        milliseconds = environ.get("HTTP_X_TIME_LEFT", "")
        return (
            int(milliseconds) / 1000 if milliseconds.isdecimal() and len(milliseconds) < 9 else self.settings.deadline
        )

    def time_to_queue(self, trace: Trace) -> float:
        # The gateway has already worked on this request, so it is worth a wait, until nobody is listening.
        return max(0, trace.time_left())

    def problem(self, error: Exception) -> Response:
        return problem_response(as_error(error), restorable=True)


def service_app(contract: type, service: object, settings: Settings) -> Flask:
    if not settings.token:
        raise SettingsError("A service needs MOTJUSTE_TOKEN or MOTJUSTE_TOKEN_FILE, the same on the gateway.")
    app = ServiceApp(contract.__name__.lower(), settings)
    app.config["MAX_CONTENT_LENGTH"] = LARGEST_MESSAGE
    for name, operation in operations(contract).items():
        app.add_url_rule(f"/{name}", name, _route(operation, getattr(service, name)), methods=["POST"])
    # A worker accepts connections only once it has opened the pack, so to answer is to be ready.
    for path in HEALTH_PATHS:
        app.add_url_rule(path, path, lambda: {"status": "ok"})
    app.add_url_rule("/metrics", "/metrics", lambda: Response(app.metrics.render(), content_type=METRICS_TYPE))
    return app


def _route(operation: Operation, method: Callable[[Any], Any]) -> Callable[[], Response]:
    def answer() -> Response:
        question = operation.request.decode(request.get_data(cache=False), validate=True)
        return Response(operation.answer.encode(method(question)), content_type=MEDIA_TYPE)

    return answer
