"""Prometheus metrics. Under gunicorn each worker writes files that any of them can add up."""

import os
from functools import cache
from typing import Any

MULTIPROCESS_FOLDER = "PROMETHEUS_MULTIPROC_DIR"
BUCKETS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5)  # seconds


class Metrics:
    def __init__(self) -> None:
        # Imported late: the library chooses files or memory, by the environment, when it is first
        # imported.
        from prometheus_client import CollectorRegistry, Counter, Histogram

        self._registry = CollectorRegistry()

        def histogram(name: str, meaning: str, *labels: str) -> Any:
            return cache(
                Histogram(name, meaning, labels, buckets=BUCKETS, registry=self._registry).labels
            )

        def counter(name: str, meaning: str, *labels: str) -> Any:
            return cache(Counter(name, meaning, labels, registry=self._registry).labels)

        self.requests = histogram(
            "motjuste_request_seconds", "Time to answer.", "route", "method", "status"
        )
        self.calls = histogram(
            "motjuste_call_seconds", "Time that the gateway waited for a service.", "service"
        )
        self.cache = counter("motjuste_cache", "Look-ups in the gateway's cache.", "result")
        self.degraded = counter("motjuste_degraded", "Answers given without a service.", "service")

    def render(self) -> bytes:
        from prometheus_client import CollectorRegistry, generate_latest, multiprocess

        if MULTIPROCESS_FOLDER not in os.environ:
            return generate_latest(self._registry)
        registry = CollectorRegistry()
        multiprocess.MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
        return generate_latest(registry)
