"""A service's routes, made from its contract: `POST /<method>` for each method of the Protocol."""

import hmac
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar
from wsgiref.types import WSGIEnvironment

from flask import Flask, Request, Response, request
from werkzeug.datastructures import EnvironHeaders

from shared.http.app import HEALTH_PATHS, Headers, ObservedApp
from shared.http.codec import MEDIA_TYPE, Operation, operations, service_name
from shared.http.compute_lock import COMPUTE_LOCK
from shared.http.problems import Refused, as_error, problem_response
from shared.http.trace import RELEASE, SERVICE, THIS_RELEASE, TIME_LEFT, Trace
from shared.settings import Settings, SettingsError

LARGEST_MESSAGE = 256 << 20  # bytes: the largest upload, with room for it to unpack
LONGEST_TIME_LEFT = 8  # digits of milliseconds, which hold a day

T = TypeVar("T")


class ServiceApp(ObservedApp):
    """Takes calls that bear the shared token, and names itself in every answer."""

    def __init__(self, service: str, settings: Settings) -> None:
        super().__init__(service, settings)
        self.config["MAX_CONTENT_LENGTH"] = LARGEST_MESSAGE
        self._authorization = f"Bearer {settings.token}".encode()

    def admit(self, request: Request, trace: Trace) -> None:
        # Two services may have a method of one name, and one may take over the other's address.
        if request.headers.get(SERVICE, self.service) != self.service:
            detail = f"This is the {self.service} service. Check the gateway's addresses."
            raise Refused(421, "wrong_service", detail)
        if request.path in HEALTH_PATHS:
            return
        authorization = request.headers.get("Authorization", "").encode()
        if not hmac.compare_digest(authorization, self._authorization):
            detail = (
                f"The {self.service} service needs the shared token. "
                "Give every server the same MOTJUSTE_TOKEN."
            )
            raise Refused(401, "bad_token", detail, {"WWW-Authenticate": "Bearer"})
        # Another release might leave out a field, or mean something else by it.
        is_ours = request.headers.get(RELEASE) == THIS_RELEASE and not request.routing_exception
        if request.method == "POST" and not is_ours:
            detail = "This call is another release's. Run the same release everywhere."
            raise Refused(400, "bad_message", detail)

    def time_allowed(self, environ: WSGIEnvironment) -> float:
        milliseconds = EnvironHeaders(environ).get(TIME_LEFT, "")
        if milliseconds.isdecimal() and len(milliseconds) <= LONGEST_TIME_LEFT:
            return int(milliseconds) / 1000
        return self.settings.deadline

    def time_to_queue(self, trace: Trace) -> float:
        # The gateway has already worked on this request, so it is worth a wait, until nobody is
        # listening.
        return max(0, trace.time_left())

    def problem(self, error: Exception) -> Response:
        return problem_response(as_error(error), restorable=True)

    def closing_headers(self, trace: Trace, seconds: float) -> Headers:
        return [(SERVICE, self.service), (RELEASE, THIS_RELEASE)]


def service_app(contract: Callable[..., T], service: T, settings: Settings) -> Flask:
    if not settings.token:
        raise SettingsError(
            "A service needs MOTJUSTE_TOKEN or MOTJUSTE_TOKEN_FILE, the same on the gateway."
        )
    app = ServiceApp(service_name(contract), settings)
    for name, operation in operations(contract).items():
        view = partial(_answer, operation, getattr(service, name))
        app.add_url_rule(f"/{name}", name, view, methods=["POST"])
    # A worker accepts connections only once it has opened the pack, so to answer is to be ready.
    for path in HEALTH_PATHS:
        app.add_url_rule(path, path, lambda: {"status": "ok"})
    app.add_url_rule("/metrics", "/metrics", app.metrics.response)
    return app


def _answer(operation: Operation, method: Callable[[Any], Any]) -> Response:
    message = request.get_data()
    with COMPUTE_LOCK.hold():
        answer = method(operation.request.decode(message))
        body = operation.answer.encode(answer)
    return Response(body, content_type=MEDIA_TYPE)
