"""The nine services as the gateway sees them, whichever transport reaches them."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from http import HTTPStatus
from typing import TYPE_CHECKING, Any, TypeVar

from shared.errors import MotJusteError
from shared.http.trace import MEANWHILE, TRACE, current_trace
from shared.settings import SERVICES

if TYPE_CHECKING:
    from shared.contracts.bigrams import Bigrams
    from shared.contracts.completion import Completion
    from shared.contracts.concordance import Concordance
    from shared.contracts.dictionary import Dictionary
    from shared.contracts.glossary import Glossary
    from shared.contracts.ranking import Ranking
    from shared.contracts.semantics import Semantics
    from shared.contracts.similarity import Similarity
    from shared.contracts.terminology import Terminology

# The share of the time left that an optional call may take: more waits out a slow service, and
# starves what follows.
OPTIONAL_SHARE = 0.4

A = TypeVar("A")
B = TypeVar("B")


class Services:
    """Each is connected on first use, so a command loads only the services that it needs."""

    dictionary: Dictionary
    similarity: Similarity
    bigrams: Bigrams
    ranking: Ranking
    semantics: Semantics
    concordance: Concordance
    terminology: Terminology
    completion: Completion
    glossary: Glossary

    def __init__(self, connect: Callable[[str], Any]) -> None:
        self._connect = connect

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name not in SERVICES:
                raise AttributeError(name)
            return vars(self).setdefault(name, self._connect(name))

    def together(self, first: Callable[[], A], second: Callable[[], B]) -> tuple[A, B]:
        """Over HTTP, `second` runs while `first` waits for its answer; in-process, after it. A
        thread of its own would cost as much as it saves."""
        later: Future[B] = Future()

        def run_second() -> None:
            try:
                later.set_result(second())
            except Exception as error:
                later.set_exception(error)

        waiting = [run_second]
        token = MEANWHILE.set(waiting)
        try:
            answer = first()
        finally:
            MEANWHILE.reset(token)
        return answer, second() if waiting else later.result()


def optional(service: str, call: Callable[[], A], fallback: B) -> A | B:
    """`call()`, or `fallback` if the service is out, which `degraded()` then lists and the cache
    does not keep."""
    trace = current_trace()
    if trace is None:
        return call()
    if service in trace.degraded:
        return fallback
    token = TRACE.set(
        replace(trace, deadline=trace.deadline - trace.time_left() * (1 - OPTIONAL_SHARE))
    )
    try:
        return call()
    except MotJusteError as error:
        if error.status != HTTPStatus.SERVICE_UNAVAILABLE:
            raise
        trace.degraded.add(service)
        return fallback
    finally:
        TRACE.reset(token)


def degraded() -> list[str]:
    """The services that this request has had to do without, so far."""
    trace = current_trace()
    return sorted(trace.degraded) if trace else []
