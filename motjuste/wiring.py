"""Puts the services behind the gateway, by either transport."""

from collections.abc import Callable, Collection
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from flask import Flask

from gateway.services import Services
from motjuste.integrity import CheckedHome
from motjuste.registry import REGISTRY, LoadedService, Resources, enabled_services
from shared.http.client import http_client, local_client
from shared.http.codec import service_name
from shared.settings import PACK_SERVICES, Settings, SettingsError, load_settings
from shared.text import Language, language

# A language may pass over a word in a foreign script, so there is one in each.
WARMING_WORDS = ("warm", "тепло")
# Completion reads a pack if there is one, but can learn from live memories alone.
NEED_A_PACK = frozenset(PACK_SERVICES) - {"completion"}

T = TypeVar("T")


class LocalServices:
    """The services that run in this process, each made on first use."""

    def __init__(self, settings: Settings, names: Collection[str] | None = None) -> None:
        if names is None:
            # With no pack, a server still has live memories and glossaries.
            enabled = enabled_services(settings)
            names = [name for name in enabled if settings.pack or name not in NEED_A_PACK]
        self.names = names
        self.home = None
        if settings.pack is None and set(self.names) & NEED_A_PACK:
            raise SettingsError(
                "Name a pack with --pack or MOTJUSTE_PACK. `motjuste build` makes one."
            )
        if settings.pack is not None and set(self.names) & set(PACK_SERVICES):
            self.home = CheckedHome(settings.pack, self.names)
        self._resources = Resources(settings, self.home)
        self._loaded = cache(self._load)

    def _load(self, name: str) -> LoadedService[Any]:
        return REGISTRY[name].load(self._resources)

    def get(self, name: str) -> Any:
        return self._loaded(name).service

    def create_app(self, name: str) -> Flask:
        loaded = self._loaded(name)
        return loaded.create_app(loaded.service, self._resources.settings)

    def preload(self) -> None:
        """Check the pack and load its lemmatisers.

        That is safe before a fork, so workers and restarts share it.
        """
        Language.frugal = True
        if self.home is None:
            return
        directions = self.home.live().summary.directions
        if not any(REGISTRY[name].lemmatises for name in self.names):
            return
        for direction in directions:
            for word in WARMING_WORDS:
                language(direction.source).analyse(word)
                language(direction.target).analyse(word)

    def warm(self) -> str | None:
        """Open what the first request would wait for. Returns the pack's id, if one is read.

        A service may have `warm(pack)`, or `warm()` if it reads no pack.
        """
        pack = self.home.live() if self.home else None
        for name in self.names:
            warm = getattr(self.get(name), "warm", None)
            if warm and name in PACK_SERVICES:
                warm(pack)
            elif warm:
                warm()
        return pack.id if pack else None

    def for_gateway(self) -> Services:
        def connect(contract: Callable[..., T]) -> T:
            return local_client(contract, lambda: self.get(service_name(contract)))

        return Services(connect, self.names)


def local_services(pack: Path, data: Path | None = None) -> Services:
    """Every service, in this process, on the pack directory."""
    return LocalServices(load_settings(pack=pack, data=data)).for_gateway()


def http_services(settings: Settings) -> Services:
    """Every service at its configured addresses. One that has none counts as unavailable."""

    def connect(contract: Callable[..., T]) -> T:
        name = service_name(contract)
        addresses = settings.replicas.get(name, ())
        return http_client(contract, addresses, settings.token, REGISTRY[name].writes)

    return Services(connect, settings.replicas.keys())
