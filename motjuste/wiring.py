"""The one place that knows every service, and puts them behind the gateway by either transport."""

from collections.abc import Collection
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from gateway.services import Services
from motjuste.integrity import CheckedHome
from shared.errors import Unavailable
from shared.http.client import http_client, local_client
from shared.settings import SERVICES, Settings, SettingsError, load_settings
from shared.text import Language, language

# Methods that are not retried: a write that was sent twice could undo another client's.
WRITES = {"glossary": ("replace", "edit", "delete")}
LEMMATISING = {"dictionary", "completion"}  # the services that meet unseen words in most requests


def contract(name: str) -> Any:
    return getattr(import_module(f"shared.contracts.{name}"), name.title())


class LocalServices:
    """The services that run in this process, each made on first use."""

    def __init__(self, settings: Settings, names: Collection[str] = SERVICES) -> None:
        self.names = names
        self.home = None
        self._glossaries = settings.glossaries
        self.get = cache(self._make)
        if set(names) - {"glossary"}:
            if settings.pack is None:
                raise SettingsError(
                    "Name a pack with --pack or MOTJUSTE_PACK. `motjuste build` makes one."
                )
            self.home = CheckedHome(settings.pack, names)

    def _make(self, name: str) -> Any:
        kind = getattr(import_module(f"services.{name}.service"), f"{name.title()}Service")
        return kind(self._glossaries if name == "glossary" else self.home)

    def preload(self) -> None:
        """Check the pack and load its lemmatisers. That is safe before a fork, so workers and
        restarts share it."""
        Language.frugal = True
        directions = self.home.live().summary.directions if self.home else []
        if LEMMATISING & set(self.names):
            for code in {code for each in directions for code in (each.source, each.target)}:
                # A language may pass over a word in a foreign script.
                for word in ("warm", "тепло"):
                    language(code).analyse(word)

    def warm(self) -> str | None:
        """Open what the first request would wait for. Returns the id of the pack, if these services
        read one."""
        pack = self.home.live() if self.home else None
        for name in self.names:
            if warm := getattr(self.get(name), "warm", None):
                warm() if name == "glossary" else warm(pack)
        return pack.id if pack else None

    def for_gateway(self) -> Services:
        return Services(lambda name: local_client(contract(name), self.get(name)))


def local_services(pack: Path, data: Path | None = None) -> Services:
    """Every service, in this process, on the pack directory."""
    return LocalServices(load_settings(pack=pack, data=data)).for_gateway()


def http_services(settings: Settings) -> Services:
    """Every service at its configured addresses. One that has none counts as unavailable."""

    def connect(name: str) -> Any:
        if name not in settings.replicas:
            raise Unavailable(name, f"MOTJUSTE_{name.upper()}_URL is not set")
        return http_client(
            contract(name), settings.replicas[name], settings.token, WRITES.get(name, ())
        )

    return Services(connect)
