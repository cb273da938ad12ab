"""Answers kept as the JSON that is sent. Identical misses that overlap are computed once."""

import hashlib
from collections.abc import Callable
from concurrent.futures import Future
from time import monotonic, sleep
from typing import NamedTuple

import orjson

from gateway.caching.store import COMPUTING, Store
from shared.errors import Unavailable
from shared.http.trace import THIS_RELEASE, Trace

POLL_SECONDS = 0.005  # between looks for an answer that another process is computing
# The share of the time left to wait for another process: the rest is for computing here, should
# that one have died.
WAITING_SHARE = 0.25


class _Outcome(NamedTuple):
    answer: bytes
    degraded: set[str]


class Cache:
    """Answers by key, in a store that other processes may share."""

    def __init__(self, store: Store, seconds: int) -> None:
        self._store = store
        self._seconds = seconds
        self._prefix = f"motjuste:{THIS_RELEASE}"
        self._in_progress: dict[str, Future[_Outcome]] = {}

    def key(self, pack: str, parts: object) -> str:
        digest = hashlib.blake2b(orjson.dumps(parts, option=orjson.OPT_SORT_KEYS), digest_size=16)
        return f"{self._prefix}:{pack}:{digest.hexdigest()}"

    def fetch(self, key: str, compute: Callable[[], bytes], trace: Trace) -> tuple[bytes, bool]:
        """The answer, and whether it was had without computing it."""
        mine: Future[_Outcome] = Future()
        first = self._in_progress.setdefault(key, mine)
        if first is not mine:
            return _share(first, trace), True
        try:
            stored = self._await_others(key, trace)
            answer = stored or self._compute(key, compute, trace, claimed=stored is None)
            mine.set_result(_Outcome(answer, set(trace.degraded)))
        except BaseException as error:
            mine.set_exception(error)
            raise
        finally:
            del self._in_progress[key]
        return answer, bool(stored)

    def _await_others(self, key: str, trace: Trace) -> bytes | None:
        patience = monotonic() + trace.time_left() * WAITING_SHARE
        while True:
            stored = self._store.get_or_claim(key, trace.time_left())
            if stored != COMPUTING or monotonic() >= patience:
                return stored
            sleep(POLL_SECONDS)

    def _compute(
        self, key: str, compute: Callable[[], bytes], trace: Trace, *, claimed: bool
    ) -> bytes:
        kept = False
        try:
            answer = compute()
            if not trace.degraded:
                self._store.put(key, answer, self._seconds)
                kept = True
            return answer
        finally:
            if claimed and not kept:
                self._store.release(key)


def _share(in_progress: Future[_Outcome], trace: Trace) -> bytes:
    try:
        outcome = in_progress.result(trace.time_left())
    except TimeoutError:
        raise Unavailable("gateway", "the request ran out of time") from None
    trace.degraded |= outcome.degraded
    return outcome.answer
