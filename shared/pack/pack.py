"""One built pack: a manifest, the vocabularies, and a folder a service."""

import json
import threading
from collections.abc import Callable, Hashable
from pathlib import Path
from typing import Any, TypeVar, cast

import msgspec
import xxhash

from shared.contracts.base import Direction, PackSummary
from shared.errors import PackError

FORMAT_VERSION = 1
MANIFEST = "manifest.json"
READ_BYTES = 1 << 20  # of a file at a time

T = TypeVar("T")


class Pack:
    """The manifest holds `format`, `id`, `directions`, `settings`, `lemmatisers`, `inputs`, and
    `files`, which maps each file's relative path to its `size` and `xxh3` (the 64-bit XXH3 of its
    bytes, in hex)."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.manifest = _read_manifest(root / MANIFEST)
        self.id: str = self.manifest["id"]
        self.summary = PackSummary(
            id=self.id,
            directions=msgspec.convert(self.manifest["directions"], list[Direction]),
            missing_extras=self.manifest.get("missing_extras", {}),
        )
        self._stores: dict[Hashable, Any] = {}
        self._opening = threading.RLock()

    def store(self, opener: Callable[..., T], *names: str) -> T:
        """`opener(self, *names)`, called once and kept for as long as the pack is in use."""
        key = (opener, names)
        if key not in self._stores:
            with self._opening:
                if key not in self._stores:
                    self._stores[key] = opener(self, *names)
        return cast(T, self._stores[key])


def checksum(path: Path) -> str:
    digest = xxhash.xxh3_64()
    with path.open("rb") as file:
        while piece := file.read(READ_BYTES):
            digest.update(piece)
    return digest.hexdigest()


def _read_manifest(path: Path) -> dict[str, Any]:
    try:
        manifest: dict[str, Any] = json.loads(path.read_bytes())
        version = manifest["format"]
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise PackError(
            f"{path} cannot be read ({error}). Build the pack again with `motjuste build`."
        ) from error
    if version != FORMAT_VERSION:
        raise PackError(
            f"{path.parent} has pack format {version}, "
            f"and this release reads format {FORMAT_VERSION}. "
            "Upgrade Mot Juste, or build the pack again with this release."
        )
    return manifest
