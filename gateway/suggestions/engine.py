"""The steps that ask a translation engine, where the deployment has one."""

from contextlib import suppress
from dataclasses import replace
from weakref import WeakKeyDictionary

from gateway.refreshing import Refresher
from gateway.services import Services, optional
from gateway.suggestions.question import Question, SuggestionRequest
from shared.contracts.base import Direction, Nothing
from shared.contracts.engine import (
    EngineSummary,
    PhraseToTranslate,
    PreferredTerm,
    Proposal,
    Propose,
)
from shared.contracts.glossary import TermRecognition
from shared.contracts.owned import Choice
from shared.errors import Unavailable
from shared.http.trace import current_trace

# How long the list of engines is trusted. Shorter notices a new model sooner, and adds a hop to
# more requests.
FRESH_SECONDS = 2.0
# The wait for a new list when the last one can stand in.
ASKING_SECONDS = 0.1
# Glossary terms sent with a text. More makes a chat model slower, and it heeds each one less.
MOST_TERMS = 20


class _EngineDirectory:
    """The engines as last heard. A cache key names one, so it is needed before any hop."""

    def __init__(self) -> None:
        self._engines: list[EngineSummary] | None = None
        self._refresher = Refresher(FRESH_SECONDS, ASKING_SECONDS)

    def engines(self, services: Services) -> list[EngineSummary]:
        if self._engines is None:
            self._engines = optional("engine", lambda: _summarise(services), None)
            self._refresher.mark_fresh()
        else:
            self._refresher.run_if_stale(lambda: self._refresh(services), current_trace())
        return self._engines or []

    def _refresh(self, services: Services) -> None:
        # Cached answers are still good, and a call for proposals reports the outage.
        with suppress(Unavailable):
            self._engines = _summarise(services)


_DIRECTORIES: WeakKeyDictionary[Services, _EngineDirectory] = WeakKeyDictionary()


def _summarise(services: Services) -> list[EngineSummary]:
    return services.engine.summarise(Nothing()).engines


def with_engine(
    services: Services, direction: Direction, question: Question, glossaries: Choice
) -> Question:
    """The question with its engine and the terms for it, both of which its cache key needs."""
    if question.method != "learned":
        return question
    engine = find_engine(services, direction)
    (terms,) = glossary_terms(services, engine, glossaries, [question.text])
    return replace(question, engine=engine, terms=terms)


def propose(request: SuggestionRequest) -> list[Proposal]:
    """The engine's wordings, the best first; none if there is no engine, or it is out."""
    if request.proposals is not None:
        return request.proposals
    question = request.question
    phrase = PhraseToTranslate(question.text, question.context, question.terms)
    return fetch_proposals(request.services, question.engine, [phrase])[0]


def find_engine(services: Services, direction: Direction) -> EngineSummary | None:
    """The direction's engine, if it has one."""
    if "engine" not in services.configured:
        return None
    for engine in _DIRECTORIES.setdefault(services, _EngineDirectory()).engines(services):
        if engine.source == direction.source and engine.target == direction.target:
            return engine
    return None


def glossary_terms(
    services: Services, engine: EngineSummary | None, glossaries: Choice, texts: list[str]
) -> list[list[PreferredTerm]]:
    """The caller's terms in each text, if the engine can use them.

    They belong in the cache key: only a caller with the very same terms may share the answer.
    """
    if engine is None or not engine.reads_terms or glossaries.names == []:
        return [[] for _ in texts]
    request = TermRecognition(glossaries, texts=texts, phrases=[], sentences=[])
    terms = []
    for hits in services.glossary.recognise(request).hits:
        distinct = dict.fromkeys(PreferredTerm(hit.term.source, hit.term.target) for hit in hits)
        terms.append(list(distinct)[:MOST_TERMS])
    return terms


def fetch_proposals(
    services: Services, engine: EngineSummary | None, phrases: list[PhraseToTranslate]
) -> list[list[Proposal]]:
    """Each phrase's proposals, in one hop. If any are missing, the request is marked degraded."""
    proposed = None
    if engine and phrases:
        request = Propose(engine, phrases)
        proposed = optional("engine", lambda: services.engine.propose(request), None)
    if proposed is None:
        return [[] for _ in phrases]
    if not proposed.complete and (trace := current_trace()):
        trace.degraded.add("engine")
    return proposed.phrases
