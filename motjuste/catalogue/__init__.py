"""Public data by name or by address: downloaded once, checked, and kept in a cache."""

import logging
import shutil
import tempfile
from pathlib import Path
from typing import NamedTuple

from motjuste.catalogue.cache import FetchError, cache_folder, locked
from motjuste.catalogue.download import fetch_url
from motjuste.catalogue.packages import unpack
from motjuste.catalogue.resources import Resource, resource
from shared.formats.files.source import ReadOptions

__all__ = ["FetchError", "Fetched", "fetch", "fetch_url", "is_cached", "resource"]


class Fetched(NamedTuple):
    path: Path  # a file, or a folder of files
    licence: str
    options: ReadOptions


def _folder(name: str) -> Path:
    return cache_folder("catalogue") / f"{name}-{resource(name).edition}"


def is_cached(name: str) -> bool:
    return _folder(name).is_dir()


def fetch(name: str) -> Fetched:
    """A resource's files, from the cache or else from the first of its origins that answers."""
    wanted, folder = resource(name), _folder(name)
    with locked(folder):
        if not folder.is_dir():
            _fill(folder, name, wanted)
    files = sorted(folder.iterdir())
    return Fetched(files[0] if len(files) == 1 else folder, wanted.licence, wanted.options)


def _fill(folder: Path, name: str, wanted: Resource) -> None:
    if wanted.restriction:
        logging.getLogger(__name__).warning(
            "%s is under %s. %s", wanted.title, wanted.licence, wanted.restriction
        )
    causes = []
    for origin in wanted.origins:
        scratch = Path(tempfile.mkdtemp(prefix=f".{name}-", dir=folder.parent))
        try:
            unpack(origin.download(), origin.members, scratch)
            if wanted.prepare:
                wanted.prepare(scratch)
            scratch.chmod(0o755)
            scratch.rename(folder)
            return
        except FetchError as error:
            causes.append(error.detail)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    instead = f" The catalogue's {wanted.stand_in!r} can take its place." if wanted.stand_in else ""
    raise FetchError(f"Could not get {name!r}. {' '.join(causes)}{instead}")
