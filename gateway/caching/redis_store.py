"""Cached answers and rate counts in Redis, where all gateways share them."""

import logging
import os
import re
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from time import monotonic, sleep
from typing import Any

from redis.exceptions import AuthenticationError, MovedError, NoPermissionError

from gateway.caching.redis_address import RedisClient, parse_address
from gateway.caching.store import MemoryStore
from shared.settings import SettingsError

log = logging.getLogger(__name__)

PROBE_PAUSE = 0.25  # seconds between probes of a Redis that has failed: shorter knocks more
THREADS = 8  # and so connections to one server, a worker: more suits a Redis that is far away
# One trip to Redis, for a hit and for a miss.
_GET_OR_CLAIM = """
local value = redis.call('GET', KEYS[1])
if not value then redis.call('SET', KEYS[1], '', 'PX', ARGV[1]) end
return value
"""
# Answers that waiting will not change, unlike those of a server that is full, loading or a replica.
_LASTING_REFUSAL = re.compile(
    "unknown command|DB index|SELECT is not allowed|cluster mode is not enabled", re.IGNORECASE
)

Job = Callable[[RedisClient], Any]


class RedisStore:
    """A failure is a miss. After one, Redis is left alone until a background probe gets through.

    Commands run on threads of their own, since resolving a name, asking Sentinels and mapping a
    Cluster take no time-out that a request could wait for. `caches` and `counts` say which
    commands will be needed.
    """

    def __init__(self, url: str, *, caches: bool = True, counts: bool = True) -> None:
        self._address = parse_address(url)
        self._caches = caches
        self._counts = counts
        self._client: RedisClient | None = None
        self._connecting = threading.Lock()
        self._threads = ThreadPoolExecutor(THREADS, thread_name_prefix="redis")
        self._overdue: Future[Any] | None = None
        self._down = threading.Lock()
        self._local = MemoryStore(0)

    def check(self) -> str | None:
        """Raise if Redis refuses what the gateway needs. Return why, if it is only out for now."""
        try:
            self._connect_and_try(os.urandom(8).hex()).close()
        except Exception as error:
            if _is_lasting(error):
                raise SettingsError(
                    f"Redis refuses the gateway ({error}). Check the user, password and database "
                    "in its address, and allow the commands that docs/redis.md lists."
                ) from None
            return f"{type(error).__name__}: {error}"
        return None

    def get_or_claim(self, key: str, seconds: float) -> bytes | None:
        expiry = max(1, int(seconds * 1000))
        value: bytes | None = self._ask(
            key, lambda client: client.eval(_GET_OR_CLAIM, 1, key, expiry)
        )
        return value

    def put(self, key: str, value: bytes, seconds: int) -> None:
        self._tell(key, lambda client: client.set(key, value, ex=seconds))

    def release(self, key: str) -> None:
        self._tell(key, lambda client: client.delete(key))

    def count(self, key: str, window: int, seconds: int) -> int:
        name = f"{key}:{window}"
        count: int | None = self._ask(name, lambda client: _increment(client, name, 2 * seconds))
        return count or self._local.count(key, window, seconds)

    def _ask(self, key: str, job: Job) -> Any:
        """The job's result, or None if it cannot be had in time."""
        if self._down.locked() or self._is_behind():
            return None
        running = self._threads.submit(self._run, key, job)
        try:
            return running.result(self._address.timeout)
        except TimeoutError:
            self._overdue = running
            return None

    def _tell(self, key: str, job: Job) -> None:
        """Sent even while Redis is behind, since others may be waiting for a claim to end."""
        if self._is_behind():
            self._threads.submit(self._run, key, job)
        else:
            self._ask(key, job)

    def _is_behind(self) -> bool:
        return self._overdue is not None and not self._overdue.done()

    def _run(self, key: str, job: Job) -> Any:
        if self._down.locked():
            return None
        try:
            with self._connecting:
                self._client = self._client or self._address.connect()
            return job(self._client)
        except Exception as error:
            if self._down.acquire(blocking=False):
                # Only its kind: the server's own words may quote an answer.
                kind = type(error).__name__
                log.warning("Redis failed (%s); answers go uncached until it is back", kind)
                threading.Thread(target=self._probe, args=(key,), daemon=True).start()
            return None

    def _probe(self, failed_key: str) -> None:
        started = monotonic()
        while True:
            try:
                # A new client, since the master or the Cluster's map may have changed.
                self._client = self._connect_and_try(failed_key)
                break
            except Exception:
                sleep(PROBE_PAUSE)
        self._down.release()
        log.warning("Redis is back after %.1f s", monotonic() - started)

    def _connect_and_try(self, tag: str) -> RedisClient:
        """A client that has just run every command needed.

        Not a ping: a Redis that is full, read-only or closed to one command is of no use either.
        In a Cluster, the braces send the commands to the member that holds the key `tag`.
        """
        key = f"motjuste:probe:{os.urandom(8).hex()}:{{{tag}}}"
        client = self._address.connect()
        try:
            if self._counts:
                _increment(client, key, 1)
            if self._caches:
                client.set(key, b"", ex=1)
                client.get(key)
                client.eval(_GET_OR_CLAIM, 1, key, 1)
                client.delete(key)
        except MovedError:
            client.close()
            if self._address.topology:
                raise
            # The address is that of one member of a Cluster, as hosted services give it out.
            self._address = replace(self._address, topology="cluster")
            return self._connect_and_try(tag)
        except Exception:
            client.close()
            raise
        return client


def _increment(client: RedisClient, key: str, seconds: int) -> Any:
    count = client.incrby(key, 1)
    if count == 1:
        client.expire(key, seconds)
    return count


def _is_lasting(error: BaseException) -> bool:
    if isinstance(error, AuthenticationError | NoPermissionError):
        return True
    if _LASTING_REFUSAL.search(str(error)):
        return True
    return error.__cause__ is not None and _is_lasting(error.__cause__)
