"""Public data by name or by address: downloaded once, checked, and kept in a cache."""

import logging
import shutil
import tempfile
from pathlib import Path
from typing import NamedTuple

from motjuste.catalogue.archives import unpack
from motjuste.catalogue.cache import FetchError, SourceMissing, cache_folder, locked
from motjuste.catalogue.download import fetch_url
from motjuste.catalogue.record import Resource
from motjuste.catalogue.resources import resource
from shared.formats.options import ReadOptions

__all__ = ["FetchError", "Fetched", "SourceMissing", "fetch", "fetch_url", "is_cached", "resource"]


class Fetched(NamedTuple):
    """A resource in the cache, and how to read it."""

    path: Path  # a file, or a folder of files
    licence: str
    options: ReadOptions


def _folder(name: str) -> Path:
    return cache_folder("catalogue") / f"{name}-{resource(name).edition}"


def is_cached(name: str) -> bool:
    return _folder(name).is_dir()


def fetch(name: str) -> Fetched:
    """A resource's files, from the cache or else from the first of its origins that answers."""
    wanted = resource(name)
    folder = _folder(name)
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
    failures = []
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
            failures.append(error)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    sentences = [f"Could not get {name!r}.", *(failure.detail for failure in failures)]
    if wanted.stand_in:
        sentences.append(f"The catalogue's {wanted.stand_in!r} can take its place.")
    is_missing = all(isinstance(failure, SourceMissing) for failure in failures)
    raise (SourceMissing if is_missing else FetchError)(" ".join(sentences))
