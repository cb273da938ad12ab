"""One call computes at a time in a process.

numpy lets go of the interpreter's lock thousands of times a request. Threads that compute side by
side pass it back and forth each time, and together do a third less than one of them would alone.
"""

import threading
from collections.abc import Callable
from time import monotonic
from typing import TypeVar

# A call that has run this long is a large one, or waits for a disk. Others then go ahead beside it.
TURN_SECONDS = 0.02

A = TypeVar("A")
B = TypeVar("B")


class Turns:
    def __init__(self, seconds: float = TURN_SECONDS) -> None:
        self._seconds = seconds
        self._lock = threading.Lock()
        self._ends = 0.0

    def taking(self, method: Callable[[A], B]) -> Callable[[A], B]:
        def call(request: A) -> B:
            if not self._await_turn():
                return method(request)
            try:
                self._ends = monotonic() + self._seconds
                return method(request)
            finally:
                self._lock.release()

        return call

    def _await_turn(self) -> bool:
        while not self._lock.acquire(timeout=max(self._ends - monotonic(), 0)):
            if monotonic() >= self._ends:
                return False
        return True


in_turn = Turns().taking
