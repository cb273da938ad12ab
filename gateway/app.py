"""The gateway's app: the guard, the cache, and the `blueprint` of each module in gateway/routes."""

import pkgutil
from collections import defaultdict
from importlib import import_module
from typing import Any
from wsgiref.types import WSGIEnvironment

import orjson
from flask import Request, Response
from flask.json.provider import JSONProvider

from gateway import routes
from gateway.caching.cache import Cache
from gateway.caching.opening import open_store
from gateway.context import REQUEST_CONTEXT, RequestContext, to_json
from gateway.errors import explain
from gateway.live import LivePack
from gateway.openapi import GatewayApi
from gateway.schemas import MAX_BODY, MAX_UPLOAD
from gateway.security.access import Guard, marks_of
from gateway.security.proxies import TrustedProxies
from gateway.security.webhooks import Webhooks
from gateway.services import Services
from shared.http.app import Headers, ObservedApp
from shared.http.problems import problem_response
from shared.http.trace import REQUEST_ID, Trace
from shared.settings import Settings

# A `bulk` route's deadline, in ordinary ones: longer fits larger files, and holds a thread longer.
BULK_DEADLINES = 15


class FastJson(JSONProvider):
    """Flask's JSON through orjson."""

    def dumps(self, obj: Any, **kwargs: Any) -> str:
        return to_json(obj).decode()

    def loads(self, s: str | bytes, **kwargs: Any) -> Any:
        return orjson.loads(s)


class Gateway(ObservedApp):
    """The public API."""

    json_provider_class = FastJson

    def __init__(self, services: Services, settings: Settings) -> None:
        super().__init__("gateway", settings)
        self.config["MAX_CONTENT_LENGTH"] = MAX_BODY
        self.wsgi_app = TrustedProxies(self.wsgi_app, settings.trusted_proxies)  # type: ignore[method-assign]
        self.api = GatewayApi(self, settings.needs_keys)
        store = open_store(settings)
        self.extensions["webhooks"] = Webhooks(settings.webhook_secret, store)
        self._services = services
        self._live = LivePack(services)
        self._guard = Guard(settings, store)
        self._cache = Cache(store, settings.cache_seconds) if settings.cache else None

    def admit(self, request: Request, trace: Trace) -> Response | None:
        if preflight := self._guard.preflight(request, trace):
            return preflight
        marks = marks_of(self.view_functions.get(request.endpoint or ""), request.method)
        caller = self._guard.identify(request, marks, trace)
        if "bulk" in marks:
            request.max_content_length = MAX_UPLOAD
            trace.deadline += self.settings.deadline * (BULK_DEADLINES - 1)
        if self.settings.log_queries and request.is_json and "bulk" not in marks:
            trace.notes["body"] = request.get_data(as_text=True)
        REQUEST_CONTEXT.set(RequestContext(self._services, self._live, self._cache, trace, caller))
        return None

    def problem(self, error: Exception) -> Response:
        return problem_response(explain(error))

    def closing_headers(self, trace: Trace, seconds: float) -> Headers:
        waits: dict[str, float] = defaultdict(float)
        for timing in trace.timings:
            waits[timing.service] += timing.seconds
        waits["total"] = seconds
        durations = ", ".join(f"{name};dur={wait * 1000:.2f}" for name, wait in waits.items())
        headers = [(REQUEST_ID, trace.request_id), ("Server-Timing", durations), *trace.headers]
        if result := trace.notes.get("cache"):
            headers.append(("X-Cache", result))
        return headers

    def record(self, environ: WSGIEnvironment, trace: Trace, status: int, seconds: float) -> None:
        for timing in trace.timings:
            self.metrics.observe_call(timing.service, timing.seconds)
        for service in trace.degraded:
            self.metrics.count_degraded(service)
        if result := trace.notes.get("cache"):
            self.metrics.count_cache(result)
        super().record(environ, trace, status, seconds)


def create_app(services: Services, settings: Settings) -> Gateway:
    """A route module may also expose `prepare(app)`, to register a URL converter before its
    routes."""
    app = Gateway(services, settings)
    for route_file in pkgutil.iter_modules(routes.__path__):
        module = import_module(f"{routes.__name__}.{route_file.name}")
        if hasattr(module, "prepare"):
            module.prepare(app)
        app.api.register_blueprint(module.blueprint)
    return app
