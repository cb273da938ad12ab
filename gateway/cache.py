"""Answers kept as the JSON that is sent. Identical misses that overlap are computed once."""

import hashlib
import threading
from collections.abc import Callable
from concurrent.futures import Future
from importlib.metadata import version
from time import monotonic, sleep

import orjson

from gateway.store import Store
from shared.errors import Unavailable
from shared.http.trace import Trace

POLL_SECONDS = 0.005  # between looks for an answer that another process is computing
# The share of the time left to wait for another process: the rest is for computing here, should that one have died.
WAITING_SHARE = 0.25


class Cache:
    def __init__(self, store: Store, seconds: int) -> None:
        self._store = store
        self._seconds = seconds
        self._prefix = f"motjuste:{version('motjuste')}"
        self._flights: dict[str, Future[tuple[bytes, set[str]]]] = {}
        self._lock = threading.Lock()

    def key(self, pack: str, parts: object) -> str:
        digest = hashlib.blake2b(orjson.dumps(parts, option=orjson.OPT_SORT_KEYS), digest_size=16)
        return f"{self._prefix}:{pack}:{digest.hexdigest()}"

    def fetch(self, key: str, compute: Callable[[], bytes], trace: Trace) -> tuple[bytes, bool]:
        """The answer, and whether it was had without computing it."""
        if (answer := self._store.get(key)) is not None:
            return answer, True
        mine: Future[tuple[bytes, set[str]]] = Future()
        with self._lock:
            flight = self._flights.setdefault(key, mine)
        if flight is not mine:
            return self._follow(flight, trace), True
        try:
            answer, hit = self._lead(key, compute, trace)
            mine.set_result((answer, set(trace.degraded)))
            return answer, hit
        except BaseException as error:
            mine.set_exception(error)
            raise
        finally:
            with self._lock:
                del self._flights[key]

    def _follow(self, flight: Future[tuple[bytes, set[str]]], trace: Trace) -> bytes:
        try:
            answer, degraded = flight.result(trace.time_left())
        except TimeoutError:
            raise Unavailable("gateway", "the request ran out of time") from None
        trace.degraded |= degraded
        return answer

    def _lead(self, key: str, compute: Callable[[], bytes], trace: Trace) -> tuple[bytes, bool]:
        patience = monotonic() + trace.time_left() * WAITING_SHARE
        while not (claimed := self._store.claim(key, trace.time_left())):
            if (answer := self._store.get(key)) is not None:
                return answer, True
            if monotonic() > patience:
                break
            sleep(POLL_SECONDS)
        try:
            answer = compute()
            if not trace.degraded:
                self._store.put(key, answer, self._seconds)
                claimed = False
            return answer, False
        finally:
            if claimed:
                self._store.release(key)
