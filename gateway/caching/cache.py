"""Answers kept as the JSON that is sent. Identical misses that overlap are computed once."""

import hashlib
from collections.abc import Callable
from concurrent.futures import Future
from importlib.metadata import version
from time import monotonic, sleep

import orjson

from gateway.caching.store import COMPUTING, Store
from shared.errors import Unavailable
from shared.http.trace import Trace

POLL_SECONDS = 0.005  # between looks for an answer that another process is computing
# The share of the time left to wait for another process: the rest is for computing here, should
# that one have died.
WAITING_SHARE = 0.25


class Cache:
    def __init__(self, store: Store, seconds: int) -> None:
        self._store = store
        self._seconds = seconds
        self._prefix = f"motjuste:{version('motjuste')}"
        self._flights: dict[str, Future[tuple[bytes, set[str]]]] = {}

    def key(self, pack: str, parts: object) -> str:
        digest = hashlib.blake2b(orjson.dumps(parts, option=orjson.OPT_SORT_KEYS), digest_size=16)
        return f"{self._prefix}:{pack}:{digest.hexdigest()}"

    def fetch(self, key: str, compute: Callable[[], bytes], trace: Trace) -> tuple[bytes, bool]:
        """The answer, and whether it was had without computing it."""
        mine: Future[tuple[bytes, set[str]]] = Future()
        if (flight := self._flights.setdefault(key, mine)) is not mine:
            return self._follow(flight, trace), True
        stored: bytes | None = COMPUTING
        try:
            stored = self._await_others(key, trace)
            answer = stored or compute()
        except BaseException as error:
            mine.set_exception(error)
            self._land(key, None, claimed=stored is None)
            raise
        mine.set_result((answer, set(trace.degraded)))
        if stored or trace.degraded:
            self._land(key, None, claimed=stored is None)
        else:
            trace.afterwards(lambda: self._land(key, answer, claimed=stored is None))
        return answer, bool(stored)

    def _follow(self, flight: Future[tuple[bytes, set[str]]], trace: Trace) -> bytes:
        try:
            answer, degraded = flight.result(trace.time_left())
        except TimeoutError:
            raise Unavailable("gateway", "the request ran out of time") from None
        trace.degraded |= degraded
        return answer

    def _await_others(self, key: str, trace: Trace) -> bytes | None:
        patience = monotonic() + trace.time_left() * WAITING_SHARE
        while (
            stored := self._store.get_or_claim(key, trace.time_left())
        ) == COMPUTING and monotonic() < patience:
            sleep(POLL_SECONDS)
        return stored

    def _land(self, key: str, answer: bytes | None, claimed: bool) -> None:
        """Until this, the flight itself answers the requests of this process."""
        try:
            if answer is not None:
                self._store.put(key, answer, self._seconds)
            elif claimed:
                self._store.release(key)
        finally:
            del self._flights[key]
