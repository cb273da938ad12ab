"""One call computes at a time in a process.

numpy lets go of the interpreter's lock thousands of times a request. Threads that compute side by
side pass it back and forth each time, and together do a third less than one of them would alone.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

# A call that has run this long is a large one, or waits for a disk, and others go ahead beside it.
# Longer keeps more calls apart, and lets one slow call delay the rest.
EXCLUSIVE_SECONDS = 0.02


class ComputeLock:
    """A lock that others stop waiting for once its holder has had it for `seconds`."""

    def __init__(self, seconds: float = EXCLUSIVE_SECONDS) -> None:
        self._seconds = seconds
        self._lock = threading.Lock()
        self._exclusive_until = 0.0

    @contextmanager
    def hold(self) -> Iterator[None]:
        if not self._acquire():
            yield
            return
        try:
            self._exclusive_until = monotonic() + self._seconds
            yield
        finally:
            self._lock.release()

    def _acquire(self) -> bool:
        while not self._lock.acquire(timeout=max(self._exclusive_until - monotonic(), 0)):
            if monotonic() >= self._exclusive_until:
                return False
        return True


COMPUTE_LOCK = ComputeLock()
