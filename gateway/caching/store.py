"""What keeps cached answers and rate counts, and the kind that is one worker's memory."""

import threading
from contextlib import suppress
from typing import NamedTuple, Protocol

from cachetools import LRUCache

ENTRY_OVERHEAD = 200  # bytes that a key and its place in the table take
COMPUTING = b""  # the value of a claimed key, until the answer replaces it


class Store(Protocol):
    """No method raises: a store that fails answers as if it were empty."""

    def get_or_claim(self, key: str, seconds: float) -> bytes | None:
        """The key's value, or COMPUTING if another process has claimed it.

        With None, the claim is this caller's until `put` or `release`, or for so many seconds.
        """

    def put(self, key: str, value: bytes, seconds: int) -> None: ...

    def release(self, key: str) -> None: ...

    def count(self, key: str, window: int, seconds: int) -> int:
        """Add one to the key's count in this window of time, and return it."""


class _WindowCount(NamedTuple):
    window: int
    requests: int


class MemoryStore:
    """The least recently used go first. Nothing expires: an answer holds while its pack does."""

    def __init__(self, capacity: int) -> None:
        self._values: LRUCache[str, bytes] = LRUCache(
            capacity, getsizeof=lambda value: len(value) + ENTRY_OVERHEAD
        )
        self._counts: dict[str, _WindowCount] = {}
        self._lock = threading.Lock()

    def get_or_claim(self, key: str, seconds: float) -> bytes | None:
        with self._lock:
            return self._values.get(key)

    def put(self, key: str, value: bytes, seconds: int) -> None:
        with self._lock, suppress(ValueError):  # an answer larger than the whole cache
            # A copy: orjson leaves as much room again unused.
            self._values[key] = bytes(memoryview(value))

    def release(self, key: str) -> None:
        """Nothing is claimed here, since no other process shares the store."""

    def count(self, key: str, window: int, seconds: int) -> int:
        with self._lock:
            last = self._counts.get(key)
            requests = last.requests + 1 if last and last.window == window else 1
            self._counts[key] = _WindowCount(window, requests)
            return requests
