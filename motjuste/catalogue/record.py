"""What the catalogue knows of each thing that it offers."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from motjuste.catalogue.freedict import FreeDict
from motjuste.catalogue.packages import Address, Debian, Wheel
from motjuste.catalogue.parallel import TranslatedManual
from motjuste.catalogue.phrases import DictionaryPhrases
from motjuste.catalogue.pivot import PivotedDictionary
from shared.formats.options import DEFAULTS, ReadOptions

# These need apt.
PackagedOrigin = Debian | TranslatedManual | PivotedDictionary | DictionaryPhrases
Origin = Wheel | Address | FreeDict | PackagedOrigin


@dataclass(frozen=True)
class Resource:
    """A dictionary, corpus or the like: its terms, where it comes from, and how it is read."""

    title: str
    licence: str
    megabytes: float  # to download; 0 if that is not known
    origins: tuple[Origin, ...]  # tried in this order
    options: ReadOptions = DEFAULTS
    stand_in: str = ""  # what serves the same end on a machine without apt
    restriction: str = ""  # said before it is fetched
    prepare: Callable[[Path], None] | None = None  # works on the unpacked files, once

    @property
    def size(self) -> str:
        return f"{self.megabytes:g} MB" if self.megabytes else "Usually under 10 MB"

    @property
    def edition(self) -> str:
        """Changes with the pins, so that a new release never takes an old one's files for its
        own."""
        return hashlib.sha256(repr(self.origins).encode()).hexdigest()[:8]

    @property
    def needs_apt(self) -> bool:
        return all(isinstance(origin, PackagedOrigin) for origin in self.origins)


def from_debian(name: str, version: str, sha256: str, *members: str) -> tuple[Debian]:
    return (Debian(name, version, sha256, members),)
