"""API keys. The file holds their hashes only, and the gateway sees an edit on its next request."""

import fcntl
import hashlib
import json
import logging
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from shared.errors import BadRequest, FileError, NotFound
from shared.pack.home import sync

log = logging.getLogger(__name__)

FORMAT_VERSION = 1
OWNER = re.compile(r"[A-Za-z0-9][\w.@-]{0,63}", re.ASCII)


@dataclass(frozen=True, slots=True)
class Key:
    """One API key, as the file holds it."""

    id: str
    owner: str
    write: bool
    sha256: str  # of a random 192-bit secret, which a slow hash would make no harder to guess
    created: str
    rate_limit: int | None = None  # requests a minute; None takes the server's setting


class _Snapshot(NamedTuple):
    stamp: object  # changes when the file does
    by_digest: dict[str, Key]


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


class KeyFile:
    """The file of API keys. An edit is all or nothing."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._snapshot = _Snapshot(stamp=None, by_digest={})

    def all(self) -> list[Key]:
        try:
            document = json.loads(self.path.read_bytes())
            if document["format"] != FORMAT_VERSION:
                cause = f"format {document['format']}, but this release reads {FORMAT_VERSION}"
                raise FileError(self.path, f"{cause}. Upgrade it.")
            return [Key(**fields) for fields in document["keys"]]
        except FileNotFoundError:
            return []
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise FileError(self.path, f"not a readable file of API keys ({error})") from error

    def find(self, secret: str) -> Key | None:
        try:
            status = self.path.stat()
            stamp: object = (status.st_ino, status.st_mtime_ns, status.st_size)
        except OSError:
            stamp = None
        if stamp != self._snapshot.stamp:
            try:
                keys = self.all()
            except FileError as error:
                log.error("Every key is refused. %s", error.detail)
                keys = []
            self._snapshot = _Snapshot(stamp, {key.sha256: key for key in keys})
        return self._snapshot.by_digest.get(_digest(secret))

    def add(
        self, owner: str, *, write: bool = False, rate_limit: int | None = None
    ) -> tuple[Key, str]:
        """The new key and its secret, which is not kept."""
        if not OWNER.fullmatch(owner):
            raise BadRequest(
                f"An owner is up to 64 ASCII letters, digits and . _ @ -, not {owner!r}."
            )
        key_id = secrets.token_hex(4)
        secret = f"mj_{key_id}_{secrets.token_hex(24)}"
        key = Key(
            id=key_id,
            owner=owner,
            write=write,
            sha256=_digest(secret),
            created=datetime.now(UTC).strftime("%Y-%m-%d"),
            rate_limit=rate_limit,
        )
        with self._editing() as keys:
            keys.append(key)
        return key, secret

    def revoke(self, key_id: str) -> None:
        with self._editing() as keys:
            if all(key.id != key_id for key in keys):
                raise NotFound(
                    f"{self.path} has no key with that id. `motjuste keys list` shows the ids."
                )
            keys[:] = [key for key in keys if key.id != key_id]

    @contextmanager
    def _editing(self) -> Iterator[list[Key]]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with self.path.with_suffix(".lock").open("w") as lock:
                fcntl.flock(lock, fcntl.LOCK_EX)
                keys = self.all()
                yield keys
                draft = self.path.with_suffix(".new")
                draft.touch(0o600)
                draft.write_text(
                    json.dumps(
                        {"format": FORMAT_VERSION, "keys": list(map(asdict, keys))}, indent=1
                    )
                )
                sync(draft)
                draft.replace(self.path)
                sync(self.path.parent)
        except OSError as error:
            raise FileError(self.path, f"cannot be written ({error.strerror})") from error
