"""Runs each direction's engine, and never keeps a caller past its deadline."""

import logging
import math
import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from pathlib import Path
from time import monotonic

from services.engine.backend import Backend, EngineFailure
from services.engine.chat import ChatModel
from services.engine.cleaning import Cleaner
from services.engine.models import converted_model
from shared.contracts.base import Nothing
from shared.contracts.engine import (
    EngineSummaries,
    PhraseToTranslate,
    Proposal,
    Propose,
    Proposed,
)
from shared.errors import Unavailable
from shared.http.trace import current_trace
from shared.settings import EngineSetting, Settings, SettingsError
from shared.text import language

log = logging.getLogger(__name__)

# Requests that one engine takes at a time; the next is refused at once. More rides out a burst,
# and makes each of its callers wait longer.
MOST_REQUESTS = 8
# The wait ends this long before the deadline, so that what is done still reaches the gateway.
RETURN_SECONDS = 0.03


class EngineService:
    """Implements `shared.contracts.engine.Engine`."""

    def __init__(self, backends: list[Backend], patience: float) -> None:
        """An engine that finishes nothing for `patience` seconds is given up on."""
        self._engines = {backend.summary: _RunningEngine(backend, patience) for backend in backends}

    def warm(self) -> None:
        for engine in self._engines.values():
            engine.warm()

    def summarise(self, request: Nothing) -> EngineSummaries:
        return EngineSummaries(list(self._engines))

    def propose(self, request: Propose) -> Proposed:
        # Another engine's answer would be cached as this one's.
        if request.engine not in self._engines:
            raise Unavailable("engine", f"it no longer runs {request.engine.name}")
        trace = current_trace()
        deadline = trace.deadline - RETURN_SECONDS if trace else math.inf
        return self._engines[request.engine].propose(request.phrases, deadline)


def open_backends(settings: Settings, cache: Callable[[], Path]) -> list[Backend]:
    """The configured engines. `cache` makes the folder for converted models, if one is needed."""
    if not settings.engines:
        raise SettingsError(
            "The engine service needs --engine or MOTJUSTE_ENGINES, as in "
            "en-de=Helsinki-NLP/opus-mt-en-de."
        )
    return [_open_backend(engine, settings, cache) for engine in settings.engines]


def _open_backend(engine: EngineSetting, settings: Settings, cache: Callable[[], Path]) -> Backend:
    if engine.chat_model and not settings.chat_url:
        raise SettingsError(
            f"The engine {engine.model} needs MOTJUSTE_CHAT_URL, as in http://localhost:11434/v1. "
            "Phrases, their sentences and glossary terms will be sent there."
        )
    if engine.chat_model:
        return ChatModel(engine, settings.chat_url, settings.chat_key)
    folder = converted_model(engine.model, cache)
    from services.engine.local import LocalModel  # only now is the extra known to be there

    return LocalModel(engine, folder, settings.engine_beams, settings.engine_threads)


class _RunningEngine:
    """A backend on threads of its own, so that a caller can stop waiting for it."""

    def __init__(self, backend: Backend, patience: float) -> None:
        self._backend = backend
        self._patience = patience
        self._cleaner = Cleaner(language(backend.summary.target))
        self._threads = ThreadPoolExecutor(backend.parallel_calls, "engine")
        self._admission = threading.Semaphore(MOST_REQUESTS)
        self._complaint = ""

    def warm(self) -> None:
        self._backend.warm()
        self._cleaner.warm()

    def propose(self, phrases: list[PhraseToTranslate], deadline: float) -> Proposed:
        if not self._admission.acquire(blocking=False):
            raise Unavailable("engine", "it is full")
        proposals: list[list[Proposal]] = [[] for _ in phrases]
        try:
            self._fill(proposals, phrases, deadline)
        except EngineFailure as failure:
            self._complain(str(failure))
            return Proposed(self._backend.summary.name, proposals, complete=False)
        finally:
            self._admission.release()
        self._complaint = ""
        return Proposed(self._backend.summary.name, proposals)

    def _fill(
        self, proposals: list[list[Proposal]], phrases: list[PhraseToTranslate], deadline: float
    ) -> None:
        """Only a few batches are queued at a time, so that other callers' get in between."""
        size = self._backend.batch_size
        waiting = deque(slice(start, start + size) for start in range(0, len(phrases), size))
        running: dict[Future[list[list[Proposal]]], slice] = {}
        try:
            while waiting or running:
                due = min(deadline, monotonic() + self._patience)
                while waiting and len(running) < self._backend.parallel_calls:
                    batch = waiting.popleft()
                    running[self._threads.submit(self._translate, phrases[batch], due)] = batch
                done = wait(running, max(due - monotonic(), 0), FIRST_COMPLETED).done
                if not done:
                    raise EngineFailure("it was too slow; MOTJUSTE_DEADLINE gives it more time")
                for future in done:
                    proposals[running.pop(future)] = future.result()
        finally:
            for future in running:
                future.cancel()

    def _translate(self, phrases: list[PhraseToTranslate], deadline: float) -> list[list[Proposal]]:
        raw = self._backend.translate(phrases, deadline)
        return list(map(self._cleaner.clean, [phrase.text for phrase in phrases], raw))

    def _complain(self, cause: str) -> None:
        """An outage is logged once, and not for every request."""
        if cause != self._complaint:
            log.warning("The engine %s gave no answer: %s", self._backend.summary.name, cause)
        self._complaint = cause
