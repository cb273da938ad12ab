"""Where cached answers and rate counts are kept: one worker's memory, or Redis for all of them."""

import logging
import os
import threading
from collections import OrderedDict
from collections.abc import Callable
from time import monotonic, sleep
from typing import Any, Protocol

from shared.settings import SettingsError

log = logging.getLogger(__name__)

# The wait for Redis, in seconds. A request pays it once at most; shorter takes a busy Redis for a
# dead one.
REDIS_TIMEOUT = 0.05
PROBE_PAUSE = 0.25  # seconds between probes of a Redis that has failed
ENTRY_OVERHEAD = 200  # bytes that a key and its place in the table take
COMPUTING = b""  # the value of a claimed key, until the answer replaces it
# One trip to Redis, for a hit and for a miss.
_GET_OR_CLAIM = """
local value = redis.call('GET', KEYS[1])
if not value then redis.call('SET', KEYS[1], '', 'PX', ARGV[1]) end
return value
"""


class Store(Protocol):
    def get_or_claim(self, key: str, seconds: float) -> bytes | None:
        """The key's value; or COMPUTING, if another process has claimed it; or None, and then the
        claim is this caller's until `put` or `release`, or for so many seconds."""

    def put(self, key: str, value: bytes, seconds: int) -> None: ...

    def release(self, key: str) -> None: ...

    def count(self, key: str, window: int, seconds: int) -> int:
        """Add one to the key's count in this window of time, and return it."""


class MemoryStore:
    """The least recently used go first. Nothing expires: an answer is true for as long as its
    pack."""

    def __init__(self, capacity: int) -> None:
        self._room = capacity
        self._values: OrderedDict[str, bytes] = OrderedDict()
        self._counts: dict[str, tuple[int, int]] = {}
        self._lock = threading.Lock()

    def get_or_claim(self, key: str, seconds: float) -> bytes | None:
        with self._lock:
            value = self._values.get(key)
            if value is not None:
                self._values.move_to_end(key)
            return value

    def put(self, key: str, value: bytes, seconds: int) -> None:
        with self._lock:
            if key not in self._values:
                # A copy: orjson leaves as much room again unused.
                self._values[key] = bytes(memoryview(value))
                self._room -= len(value) + ENTRY_OVERHEAD
            while self._room < 0:
                self._room += len(self._values.popitem(last=False)[1]) + ENTRY_OVERHEAD

    def release(self, key: str) -> None:
        pass

    def count(self, key: str, window: int, seconds: int) -> int:
        with self._lock:
            last_window, count = self._counts.get(key, (window, 0))
            count = count + 1 if last_window == window else 1
            self._counts[key] = window, count
            return count


class RedisStore:
    """A failure is a miss. After one, requests leave Redis alone until a probe in the background
    gets through."""

    def __init__(self, url: str) -> None:
        import redis
        from redis.backoff import NoBackoff
        from redis.retry import Retry

        try:
            self._redis = redis.Redis.from_url(
                url,
                socket_timeout=REDIS_TIMEOUT,
                socket_connect_timeout=REDIS_TIMEOUT,
                retry=Retry(NoBackoff(), 0),
            )
        except ValueError as error:
            raise SettingsError(
                "The Redis address must look like redis://localhost:6379/0."
            ) from error
        self._errors = (redis.RedisError, OSError)
        self._down = threading.Lock()
        self._local = MemoryStore(0)

    def get_or_claim(self, key: str, seconds: float) -> bytes | None:
        expiry = max(1, int(seconds * 1000))
        value: bytes | None = self._try(
            lambda: self._redis.eval(_GET_OR_CLAIM, 1, key, expiry), None
        )
        return value

    def put(self, key: str, value: bytes, seconds: int) -> None:
        self._try(lambda: self._redis.set(key, value, ex=seconds), None)

    def release(self, key: str) -> None:
        self._try(lambda: self._redis.delete(key), None)

    def count(self, key: str, window: int, seconds: int) -> int:
        name = f"{key}:{window}"
        count: int = self._try(lambda: self._redis.incr(name), 0)
        if count == 1:
            self._try(lambda: self._redis.expire(name, 2 * seconds), None)
        return count or self._local.count(key, window, seconds)

    def _try(self, command: Callable[[], Any], fallback: Any) -> Any:
        if self._down.locked():
            return fallback
        try:
            return command()
        except self._errors as error:
            if self._down.acquire(blocking=False):
                log.warning(
                    "Redis failed (%s); answers go uncached until it is back", type(error).__name__
                )
                threading.Thread(target=self._probe, daemon=True).start()
            return fallback

    def _probe(self) -> None:
        started = monotonic()
        while True:
            try:
                # Not a ping: a Redis that is full, read-only or closed to scripts is of no use
                # either.
                self._redis.eval(_GET_OR_CLAIM, 1, f"motjuste:probe:{os.urandom(8).hex()}", 1)
                break
            except self._errors:
                sleep(PROBE_PAUSE)
        self._down.release()
        log.warning("Redis is back after %.1f s", monotonic() - started)
