"""Locks around a store. Those on files are released by the kernel when their holder dies."""

import fcntl
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from shared.errors import MotJusteError


class StoreInUse(MotJusteError):
    """Another container or machine has the store open."""

    code = "store_in_use"
    status = 503


def _open(path: Path) -> BinaryIO:
    return os.fdopen(os.open(path, os.O_RDWR | os.O_CREAT, 0o600), "r+b", buffering=0)


def try_lock(path: Path) -> BinaryIO | None:
    """An exclusive lock, held until the file is closed. None if somebody else holds it."""
    file = _open(path)
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        file.close()
        return None
    return file


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Wait for an exclusive lock."""
    with _open(path) as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield


def claim_folder(folder: Path, plural: str) -> BinaryIO:
    """Keep processes of other PID namespaces out of a store, until the result is closed.

    LMDB tells its readers apart by process id, and two containers number theirs alike. So every
    user of a store shares a lock on one file, in which the first has written its namespace.
    The caller must keep other processes from claiming at the same moment.
    """
    path = folder / "users.lock"
    namespace = _namespace()
    claim = try_lock(path)
    if claim is not None:
        # Overwritten in place, which needs no room on the disk.
        claim.write(namespace)
        claim.truncate()
    else:
        claim = _open(path)
        if claim.read() != namespace:
            claim.close()
            raise StoreInUse(
                f"The {plural} in {folder} are open in another container or on another machine. "
                "LMDB tells its users apart by process id, so only one container may use a "
                "volume. Stop the other, or run this inside it. The store is not damaged."
            )
    fcntl.flock(claim, fcntl.LOCK_SH)
    return claim


def _namespace() -> bytes:
    """The same for processes whose ids cannot collide."""
    try:
        boot = Path("/proc/sys/kernel/random/boot_id").read_text().strip()
        return f"{boot} {Path('/proc/self/ns/pid').readlink()}".encode()
    except OSError:
        return b"a system without PID namespaces"


class ReadWriteLock:
    """For threads: many may share it, or one may have it alone. It is not re-entrant."""

    def __init__(self) -> None:
        self._condition = threading.Condition()
        self._sharers = 0
        self._wanted_alone = False

    @contextmanager
    def shared(self) -> Iterator[None]:
        with self._condition:
            self._condition.wait_for(lambda: not self._wanted_alone)
            self._sharers += 1
        try:
            yield
        finally:
            with self._condition:
                self._sharers -= 1
                self._condition.notify_all()

    @contextmanager
    def exclusive(self) -> Iterator[None]:
        with self._condition:
            self._condition.wait_for(lambda: not self._wanted_alone)
            self._wanted_alone = True
            try:
                self._condition.wait_for(lambda: not self._sharers)
                yield
            finally:
                self._wanted_alone = False
                self._condition.notify_all()
