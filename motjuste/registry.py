"""The one place that knows every service: its contract, and how to make it.

Each function imports its own service, so that a process loads only those that it runs.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from flask import Flask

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
from shared.http.codec import service_name
from shared.pack.home import PackHome
from shared.settings import Settings, SettingsError

T = TypeVar("T")


@dataclass(frozen=True)
class Resources:
    """What a service is made from."""

    settings: Settings
    home: PackHome | None  # None where no service of this process reads a pack

    @property
    def packs(self) -> PackHome:
        if self.home is None:
            raise SettingsError("Only a service that is listed in PACK_SERVICES is given a pack.")
        return self.home


@dataclass(frozen=True)
class LoadedService(Generic[T]):
    """A service, and what gives it its routes."""

    service: T
    create_app: Callable[[T, Settings], Flask]


@dataclass(frozen=True)
class Registration(Generic[T]):
    """How one service is made and called."""

    contract: Callable[..., T]
    load: Callable[[Resources], LoadedService[T]]
    # Methods that are not retried: a write that was sent twice could undo another client's.
    writes: tuple[str, ...] = ()
    # It meets unseen words in most requests, so the lemmatisers are loaded at start-up.
    lemmatises: bool = False
    # Whether `serve` and `up` run it.
    enabled: Callable[[Settings], bool] = lambda settings: True


def _dictionary(resources: Resources) -> LoadedService[Dictionary]:
    from services.dictionary.api import create_app
    from services.dictionary.service import DictionaryService

    return LoadedService(DictionaryService(resources.packs), create_app)


def _similarity(resources: Resources) -> LoadedService[Similarity]:
    from services.similarity.api import create_app
    from services.similarity.service import SimilarityService

    return LoadedService(SimilarityService(resources.packs), create_app)


def _bigrams(resources: Resources) -> LoadedService[Bigrams]:
    from services.bigrams.api import create_app
    from services.bigrams.service import BigramsService

    return LoadedService(BigramsService(resources.packs), create_app)


def _ranking(resources: Resources) -> LoadedService[Ranking]:
    from services.ranking.api import create_app
    from services.ranking.service import RankingService

    return LoadedService(RankingService(resources.packs), create_app)


def _semantics(resources: Resources) -> LoadedService[Semantics]:
    from services.semantics.api import create_app
    from services.semantics.service import SemanticsService

    return LoadedService(SemanticsService(resources.packs), create_app)


def _concordance(resources: Resources) -> LoadedService[Concordance]:
    from services.concordance.api import create_app
    from services.concordance.service import ConcordanceService

    return LoadedService(ConcordanceService(resources.packs), create_app)


def _terminology(resources: Resources) -> LoadedService[Terminology]:
    from services.terminology.api import create_app
    from services.terminology.service import TerminologyService

    return LoadedService(TerminologyService(resources.packs), create_app)


def _completion(resources: Resources) -> LoadedService[Completion]:
    from services.completion.api import create_app
    from services.completion.service import CompletionService

    return LoadedService(CompletionService(resources.home), create_app)


def _glossary(resources: Resources) -> LoadedService[Glossary]:
    from services.glossary.api import create_app
    from services.glossary.service import GlossaryService

    return LoadedService(GlossaryService(resources.settings.glossaries), create_app)


def _memory(resources: Resources) -> LoadedService[Memory]:
    from services.memory.api import create_app
    from services.memory.service import MemoryService

    return LoadedService(MemoryService(resources.settings.memories), create_app)


def _engine(resources: Resources) -> LoadedService[Engine]:
    from motjuste.catalogue.cache import cache_folder
    from services.engine.api import create_app
    from services.engine.service import EngineService, open_backends

    backends = open_backends(resources.settings, cache=lambda: cache_folder("engines"))
    return LoadedService(EngineService(backends, resources.settings.deadline), create_app)


_REGISTRATIONS: tuple[Registration[Any], ...] = (
    Registration(Dictionary, _dictionary, lemmatises=True),
    Registration(Similarity, _similarity),
    Registration(Bigrams, _bigrams),
    Registration(Ranking, _ranking),
    Registration(Semantics, _semantics),
    Registration(Concordance, _concordance),
    Registration(Terminology, _terminology),
    Registration(Completion, _completion, lemmatises=True),
    Registration(Glossary, _glossary, writes=("replace", "edit", "delete")),
    Registration(Memory, _memory, writes=("put", "edit", "delete", "start_import")),
    Registration(Engine, _engine, enabled=lambda settings: bool(settings.engines)),
)
REGISTRY = {service_name(entry.contract): entry for entry in _REGISTRATIONS}


def enabled_services(settings: Settings) -> list[str]:
    return [name for name, entry in REGISTRY.items() if entry.enabled(settings)]
