"""Asks a service again, now and then, for something of which the last answer can stand in."""

import threading
from collections.abc import Callable
from time import monotonic

from shared.http.trace import Trace, tracing

# The call's own deadline. One as short as the request's wait would take a replica that is only
# busy for one that has failed, and shut other calls out of it.
CALL_SECONDS = 4.0


class Refresher:
    """Runs one refresh at a time, on a thread that may outlast the request that started it."""

    def __init__(self, fresh_seconds: float, wait_seconds: float) -> None:
        self._fresh_seconds = fresh_seconds
        self._wait_seconds = wait_seconds
        self._refreshed_at = 0.0
        self._starting = threading.Lock()
        self._thread: threading.Thread | None = None

    def mark_fresh(self) -> None:
        self._refreshed_at = monotonic()

    def run_if_stale(self, refresh: Callable[[], None], trace: Trace | None) -> None:
        """Waits for it a little, so that the first request after a quiet spell sees the news."""
        with self._starting:
            is_fresh = monotonic() - self._refreshed_at <= self._fresh_seconds
            if is_fresh or (self._thread and self._thread.is_alive()):
                return
            own = Trace(trace.request_id if trace else "-", monotonic() + CALL_SECONDS)
            thread = threading.Thread(target=self._run, args=(refresh, own), daemon=True)
            thread.start()
            self._thread = thread
        thread.join(min(self._wait_seconds, (trace or own).time_left()))

    def _run(self, refresh: Callable[[], None], trace: Trace) -> None:
        try:
            with tracing(trace):
                refresh()
        finally:
            self.mark_fresh()
