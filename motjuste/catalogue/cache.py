"""Where downloads are kept, and how they are checked."""

import fcntl
import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from shared.errors import MotJusteError


class FetchError(MotJusteError):
    """A download that failed, or that is not what it should be."""

    code = "download_failed"


class SourceMissing(FetchError):
    """The source cannot be reached, or does not have what was asked for."""


def cache_folder(part: str) -> Path:
    """A folder of the cache, made if need be."""
    default = Path(os.environ.get("XDG_CACHE_HOME") or "~/.cache") / "motjuste"
    folder = Path(os.environ.get("MOTJUSTE_CACHE") or default).expanduser().absolute() / part
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise _unwritable(folder, error) from error
    return folder


def _unwritable(path: Path, error: OSError) -> FetchError:
    return FetchError(
        f"Cannot write {path} ({error.strerror}). "
        "Set MOTJUSTE_CACHE to a folder that can be written."
    )


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep other processes from fetching the same thing meanwhile."""
    try:
        with path.with_name(f".{path.name}.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield
    except OSError as error:
        raise _unwritable(path, error) from error


def checksum(path: Path, kind: str = "sha256") -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, kind).hexdigest()


def verify(path: Path, expected: str | None, origin: str, kind: str = "sha256") -> None:
    """Delete a download that is not what was expected, and say so."""
    if expected and (actual := checksum(path, kind)) != expected.lower():
        path.unlink()
        raise FetchError(
            f"{origin} has the {kind} {actual}, not {expected}. The download was discarded."
        )
