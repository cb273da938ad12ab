"""The services as the gateway sees them, whichever transport reaches them."""

from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from http import HTTPStatus
from typing import Protocol, TypeVar

from shared.contracts.bigrams import Bigrams
from shared.contracts.completion import Completion
from shared.contracts.concordance import Concordance
from shared.contracts.dictionary import Dictionary
from shared.contracts.engine import Engine
from shared.contracts.glossary import Glossary
from shared.contracts.memory import Memory
from shared.contracts.ranking import Ranking
from shared.contracts.semantics import Semantics
from shared.contracts.similarity import Similarity
from shared.contracts.terminology import Terminology
from shared.errors import MotJusteError
from shared.http.trace import current_trace, tracing

# The share of the time left that an optional call may take: more waits out a slow service, and
# starves what follows.
OPTIONAL_SHARE = 0.4

A = TypeVar("A")
B = TypeVar("B")


class Connect(Protocol):
    """A transport: given a contract, it returns an object with the contract's methods."""

    def __call__(self, contract: Callable[..., A]) -> A: ...


class Services:
    """One client a service. Nothing is loaded or reached until its first call."""

    def __init__(self, connect: Connect, configured: Collection[str]) -> None:
        # The names of those that this deployment runs, whether or not they answer just now.
        self.configured = frozenset(configured)
        self.dictionary: Dictionary = connect(Dictionary)
        self.similarity: Similarity = connect(Similarity)
        self.bigrams: Bigrams = connect(Bigrams)
        self.ranking: Ranking = connect(Ranking)
        self.semantics: Semantics = connect(Semantics)
        self.concordance: Concordance = connect(Concordance)
        self.terminology: Terminology = connect(Terminology)
        self.completion: Completion = connect(Completion)
        self.glossary: Glossary = connect(Glossary)
        self.memory: Memory = connect(Memory)
        self.engine: Engine = connect(Engine)

    @staticmethod
    def together(first: Callable[[], A], second: Callable[[], B]) -> tuple[A, B]:
        """Both answers. `second` runs on a thread of its own, under the same trace and deadline."""
        with ThreadPoolExecutor(max_workers=1) as pool:
            later = pool.submit(copy_context().run, second)
            return first(), later.result()


def optional(service: str, call: Callable[[], A], fallback: B) -> A | B:
    """`call()`, or `fallback` if the service is out, which `degraded()` then lists and the cache
    does not keep."""
    trace = current_trace()
    if trace is None:
        return call()
    if service in trace.degraded:
        return fallback
    try:
        with tracing(trace.within(trace.time_left() * OPTIONAL_SHARE)):
            return call()
    except MotJusteError as error:
        if error.status != HTTPStatus.SERVICE_UNAVAILABLE:
            raise
        trace.degraded.add(service)
        return fallback


def degraded() -> list[str]:
    """The services that this request has had to do without, so far."""
    trace = current_trace()
    return sorted(trace.degraded) if trace else []
