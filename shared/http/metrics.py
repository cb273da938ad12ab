"""Prometheus metrics. Under gunicorn each worker writes files that any of them can add up."""

import os
import shutil
from typing import Any

from flask import Response

MULTIPROCESS_FOLDER = "PROMETHEUS_MULTIPROC_DIR"
METRICS_TYPE = "text/plain; version=0.0.4; charset=utf-8"
BUCKETS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5)  # seconds
# A new series is left uncounted while its disk has less room than this. The files are mapped, and
# writing a new page of one on a full disk would kill the worker.
LEAST_FREE_BYTES = 256 << 10


class Metrics:
    """One server's histograms and counters."""

    def __init__(self) -> None:
        # Imported late: the library chooses files or memory, by the environment, when it is first
        # imported.
        from prometheus_client import CollectorRegistry, Counter, Histogram

        self._registry = CollectorRegistry()
        self._series: dict[tuple[object, ...], Any] = {}
        self._requests = Histogram(
            "motjuste_request_seconds",
            "Time to answer.",
            ["route", "method", "status"],
            buckets=BUCKETS,
            registry=self._registry,
        )
        self._calls = Histogram(
            "motjuste_call_seconds",
            "Time that the gateway waited for a service.",
            ["service"],
            buckets=BUCKETS,
            registry=self._registry,
        )
        self._cache = Counter(
            "motjuste_cache",
            "Look-ups in the gateway's cache.",
            ["result"],
            registry=self._registry,
        )
        self._degraded = Counter(
            "motjuste_degraded",
            "Answers given without a service.",
            ["service"],
            registry=self._registry,
        )

    def observe_request(self, route: str, method: str, status: int, seconds: float) -> None:
        if series := self._labelled(self._requests, route, method, str(status)):
            series.observe(seconds)

    def observe_call(self, service: str, seconds: float) -> None:
        if series := self._labelled(self._calls, service):
            series.observe(seconds)

    def count_cache(self, result: str) -> None:
        if series := self._labelled(self._cache, result):
            series.inc()

    def count_degraded(self, service: str) -> None:
        if series := self._labelled(self._degraded, service):
            series.inc()

    def response(self) -> Response:
        from prometheus_client import CollectorRegistry, generate_latest, multiprocess

        registry = self._registry
        if MULTIPROCESS_FOLDER in os.environ:
            registry = CollectorRegistry()
            multiprocess.MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
        return Response(generate_latest(registry), content_type=METRICS_TYPE)

    def _labelled(self, metric: Any, *labels: str) -> Any:
        key = (metric, *labels)
        if key not in self._series and _has_room():
            self._series[key] = metric.labels(*labels)
        return self._series.get(key)


def _has_room() -> bool:
    folder = os.environ.get(MULTIPROCESS_FOLDER)
    try:
        return folder is None or shutil.disk_usage(folder).free >= LEAST_FREE_BYTES
    except OSError:
        return False
