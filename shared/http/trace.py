"""What follows one request through every thread and hop: its id, its deadline, and where its time
went."""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, field
from time import monotonic

REQUEST_ID = "X-Request-Id"
TIME_LEFT = "X-Time-Left"  # milliseconds, not an instant: two hosts' clocks may differ


@dataclass(slots=True)
class Trace:
    request_id: str
    deadline: float  # on the monotonic clock
    # A service and the seconds that a call took.
    timings: list[tuple[str, float]] = field(default_factory=list)
    degraded: set[str] = field(default_factory=set)
    headers: list[tuple[str, str]] = field(default_factory=list)  # for the response
    notes: dict[str, str] = field(default_factory=dict)  # for the log line
    # If the server does them once the answer is sent.
    chores: list[Callable[[], None]] | None = None

    def time_left(self) -> float:
        return self.deadline - monotonic()

    def afterwards(self, chore: Callable[[], None]) -> None:
        """For work that the caller need not wait for."""
        chore() if self.chores is None else self.chores.append(chore)


TRACE: ContextVar[Trace | None] = ContextVar("trace", default=None)
current_trace: Callable[[], Trace | None] = TRACE.get
# What to do between sending the next call and reading its answer. Whoever does it takes it off the
# list.
MEANWHILE: ContextVar[list[Callable[[], None]] | None] = ContextVar("meanwhile", default=None)
