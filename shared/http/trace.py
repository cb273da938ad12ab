"""What follows one request through every thread and hop: its id, deadline and timings."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from importlib.metadata import version
from time import monotonic
from typing import NamedTuple

REQUEST_ID = "X-Request-Id"
TIME_LEFT = "X-Time-Left"  # milliseconds, not an instant: two hosts' clocks may differ
# On a call, the service and the release that it is meant for. On an answer, those that gave it.
SERVICE = "X-Service"
RELEASE = "X-Release"
THIS_RELEASE = version("motjuste")


class Timing(NamedTuple):
    """How long one call of a service took."""

    service: str
    seconds: float


@dataclass(slots=True)
class Trace:
    """One request's deadline, and what is gathered for its answer, log line and metrics."""

    request_id: str
    deadline: float  # on the monotonic clock
    timings: list[Timing] = field(default_factory=list)
    degraded: set[str] = field(default_factory=set)
    headers: list[tuple[str, str]] = field(default_factory=list)  # for the response
    notes: dict[str, str] = field(default_factory=dict)  # for the log line

    def time_left(self) -> float:
        return self.deadline - monotonic()

    def within(self, seconds: float) -> "Trace":
        """The same trace, with at most so many seconds left."""
        return replace(self, deadline=min(self.deadline, monotonic() + seconds))


TRACE: ContextVar[Trace | None] = ContextVar("trace", default=None)


def current_trace() -> Trace | None:
    return TRACE.get()


@contextmanager
def tracing(trace: Trace) -> Iterator[None]:
    """Make it the current trace for the block."""
    token = TRACE.set(trace)
    try:
        yield
    finally:
        TRACE.reset(token)
