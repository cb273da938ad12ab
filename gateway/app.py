"""The gateway's app: the guard, the cache, and the `blueprint` of every module in
gateway/routes."""

import pkgutil
from importlib import import_module
from typing import Any
from wsgiref.types import WSGIEnvironment

import orjson
from flask import Request, Response
from flask.json.provider import JSONProvider

from gateway import routes
from gateway.caching.cache import Cache
from gateway.caching.store import MemoryStore, RedisStore, Store
from gateway.context import VISIT, RequestContext, to_json
from gateway.errors import explain
from gateway.live import LivePack
from gateway.openapi import GatewayApi
from gateway.schemas import MAX_BODY, MAX_UPLOAD
from gateway.security.access import Guard, marks_of
from gateway.services import Services
from shared.http.app import ObservedApp
from shared.http.problems import problem_response
from shared.http.trace import REQUEST_ID, Trace
from shared.settings import Settings

# A `bulk` route's deadline, in ordinary ones: longer fits larger files, and holds a thread longer.
BULK_DEADLINES = 15


class FastJson(JSONProvider):
    def dumps(self, obj: Any, **kwargs: Any) -> str:
        return to_json(obj).decode()

    def loads(self, s: str | bytes, **kwargs: Any) -> Any:
        return orjson.loads(s)


class Gateway(ObservedApp):
    json_provider_class = FastJson

    def __init__(self, services: Services, settings: Settings) -> None:
        super().__init__("gateway", settings)
        self.config["MAX_CONTENT_LENGTH"] = MAX_BODY
        self.api = GatewayApi(self, settings.needs_keys)
        store: Store = (
            RedisStore(settings.redis)
            if settings.redis
            else MemoryStore(settings.cache_megabytes << 20)
        )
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
        VISIT.set(RequestContext(self._services, self._live, self._cache, trace, caller))
        return None

    def problem(self, error: Exception) -> Response:
        return problem_response(explain(error))

    def closing_headers(self, trace: Trace, seconds: float) -> list[tuple[str, str]]:
        waits: dict[str, float] = {}
        for service, wait in trace.timings:
            waits[service] = waits.get(service, 0) + wait
        timing = ", ".join(
            f"{name};dur={wait * 1000:.2f}" for name, wait in (*waits.items(), ("total", seconds))
        )
        headers = [(REQUEST_ID, trace.request_id), ("Server-Timing", timing), *trace.headers]
        return [*headers, ("X-Cache", trace.notes["cache"])] if "cache" in trace.notes else headers

    def record(self, environ: WSGIEnvironment, trace: Trace, status: str, seconds: float) -> None:
        for service, wait in trace.timings:
            self.metrics.calls(service).observe(wait)
        for service in trace.degraded:
            self.metrics.degraded(service).inc()
        if result := trace.notes.get("cache"):
            self.metrics.cache(result).inc()
        super().record(environ, trace, status, seconds)


def create_app(services: Services, settings: Settings) -> Gateway:
    """A route module may also expose `prepare(app)`, to register a URL converter before its
    routes."""
    app = Gateway(services, settings)
    for found in pkgutil.iter_modules(routes.__path__):
        module = import_module(f"{routes.__name__}.{found.name}")
        if hasattr(module, "prepare"):
            module.prepare(app)
        app.api.register_blueprint(module.blueprint)
    return app
