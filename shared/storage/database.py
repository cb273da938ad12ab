"""The LMDB environment of a store: its format version, its map, and synced transactions.

Any number of processes in one PID namespace may read while one of them writes.
"""

import errno
import mmap
import os
import shutil
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

import lmdb
from lmdb.verify import VerifyError, verify

from shared.errors import DiskFull, MotJusteError, is_disk_full
from shared.pack.home import sync
from shared.storage.kind import StoreKind
from shared.storage.locks import ReadWriteLock, claim_folder, locked

MEGABYTE = 1 << 20
# The map is address space, not disk. It grows by this factor and this margin: larger steps repeat
# fewer transactions, and take more of what `ulimit -v` allows.
MAP_GROWTH = 1.5
MAP_MARGIN = 64 * MEGABYTE
MOST_READERS = 1024  # threads of all processes
LOCK_FILE_BYTES = 64 * (MOST_READERS + 8)  # a cache line a reader, and LMDB's header
# LMDB reports a short write as an I/O error. With less room than this, the cause is a full disk.
LEAST_FREE_BYTES = MEGABYTE

T = TypeVar("T")


class OutOfAddressSpace(MotJusteError):
    """The process may not map a store of this size."""

    code = "out_of_address_space"
    status = 503


class Database:
    """One store's environment and tables. Get it from `open_database`."""

    def __init__(self, folder: Path, kind: StoreKind) -> None:
        self.folder = folder
        self.kind = kind
        self._writer = threading.Lock()
        # Growing the map ends every transaction of this process, so it waits for them.
        self._map_lock = ReadWriteLock()
        with locked(folder / "opening.lock"):
            claim = claim_folder(folder, kind.plural)
            weakref.finalize(self, claim.close)
            _allocate_lock_file(folder / "lock.mdb")
        self._map_bytes = self._larger_map(0)
        self._environment = lmdb.open(
            str(folder),
            map_size=self._map_bytes,
            max_dbs=len(kind.tables) + 1,
            max_readers=MOST_READERS,
            mode=0o700,
            sync=True,
            metasync=True,
        )
        try:
            self._check_length()
            self.tables = self.write(self._open_tables)
        except BaseException:
            self._environment.close()
            raise

    @contextmanager
    def reading(self) -> Iterator[lmdb.Transaction]:
        """A snapshot. Start no other transaction inside the block."""
        with explained(self.folder, self.kind):
            while True:
                map_bytes = self._map_bytes
                with self._map_lock.shared():
                    if (transaction := self._begin_reading()) is not None:
                        with transaction:
                            yield transaction
                        return
                self._grow(map_bytes)

    def write(self, change: Callable[[lmdb.Transaction], T]) -> T:
        """Make a change whole or not at all, and on disk before this returns.

        `change` is called again if the map has to grow, so it must alter nothing but the store.
        """
        with explained(self.folder, self.kind), self._writer:
            while True:
                map_bytes = self._map_bytes
                with suppress(lmdb.MapFullError, lmdb.MapResizedError), self._map_lock.shared():
                    # A killed reader would keep old pages from being used again.
                    self._environment.reader_check()
                    with self._environment.begin(write=True) as transaction:
                        return change(transaction)
                self._grow(map_bytes)

    def _begin_reading(self) -> lmdb.Transaction | None:
        """None if another process has written beyond this one's map."""
        try:
            return self._environment.begin()
        except lmdb.MapResizedError:
            return None

    def _grow(self, too_small: int) -> None:
        with self._map_lock.exclusive():
            if self._map_bytes == too_small:  # or another thread was first
                larger = self._larger_map(too_small)
                self._environment.set_mapsize(larger)
                self._map_bytes = larger

    def _larger_map(self, mapped: int) -> int:
        data = self.folder / "data.mdb"
        needed = max(mapped, data.stat().st_size if data.exists() else 0)
        size = int(needed * MAP_GROWTH + MAP_MARGIN) // MEGABYTE * MEGABYTE
        try:
            # LMDB gives up the old map before it asks for the new, and cannot recover if refused.
            mmap.mmap(-1, size - mapped, flags=mmap.MAP_PRIVATE, prot=mmap.PROT_READ).close()
        except OSError as error:
            raise OutOfAddressSpace(
                f"The {self.kind.plural} in {self.folder} need {size // MEGABYTE:,} MiB of address "
                "space, which this process may not have. Raise `ulimit -v`. Nothing was changed."
            ) from error
        return size

    def _check_length(self) -> None:
        """Reading past the end of a cut file would kill the process."""
        pages = self._environment.info()["last_pgno"] + 1
        if (self.folder / "data.mdb").stat().st_size >= pages * self._environment.stat()["psize"]:
            return
        # A sound file may lack unused pages at its end. The snapshot keeps other processes from
        # writing over the pages being checked.
        with self.reading():
            if faults := verify(str(self.folder)):  # type: ignore[no-untyped-call]
                raise lmdb.CorruptedError(f"the file is cut short: {faults[0]}")

    def _open_tables(self, transaction: lmdb.Transaction) -> dict[str, "lmdb._Database"]:
        meta = self._environment.open_db(b"meta", transaction)
        if transaction.put(b"format", b"%d" % self.kind.format, db=meta, overwrite=False):
            sync(self.folder)
            sync(self.folder.parent)
        stored = bytes(transaction.get(b"format", b"", db=meta)).decode()
        if stored != str(self.kind.format):
            raise self.kind.unusable(
                f"The {self.kind.plural} in {self.folder} are in format {stored}, "
                f"and this release reads format {self.kind.format}. Upgrade Mot Juste."
            )
        return {
            name: self._environment.open_db(name.encode(), transaction) for name in self.kind.tables
        }


def _allocate_lock_file(path: Path) -> None:
    """LMDB would make it sparse, and a new reader would then be killed on a full disk."""
    if not path.exists():
        path.touch(0o600)
        path.write_bytes(bytes(LOCK_FILE_BYTES))


_databases: weakref.WeakValueDictionary[tuple[int, Path], Database] = weakref.WeakValueDictionary()
_opening = threading.Lock()


def open_database(folder: Path, kind: StoreKind) -> Database:
    """The store in a folder, made if need be. LMDB allows one handle a folder in a process."""
    resolved = folder.resolve()
    key = (os.getpid(), resolved)
    with _opening, explained(folder, kind):
        database = _databases.get(key)
        if database is None:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            database = Database(resolved, kind)
            _databases[key] = database
        return database


def open_at_start(folder: Path, kind: StoreKind) -> Database | None:
    """Open a store as a server starts, so that a second container on its volume is refused then.

    None if there is none and none can be made, which is no reason not to serve a pack.
    """
    existed = folder.exists()
    try:
        return open_database(folder, kind)
    except (kind.unusable, DiskFull):
        if existed:
            raise
        return None


def open_existing(folder: Path, kind: StoreKind) -> Database:
    """For a command, where an empty folder is a wrong `--data`."""
    if not (folder / "data.mdb").exists():
        raise kind.unusable(
            f"There are no {kind.plural} in {folder}. Name the folder that the server uses."
        )
    return open_database(folder, kind)


@contextmanager
def explained(folder: Path, kind: StoreKind) -> Iterator[None]:
    """Turn a failure of LMDB or of the file system into an error that names the remedy."""
    try:
        yield
    except (lmdb.Error, VerifyError, OSError) as error:
        if _lacks_room(folder, error):
            raise DiskFull(
                f"The disk that holds the {kind.plural} in {folder} is full. Nothing was changed "
                "and nothing is lost. Free some space, then send the change again."
            ) from error
        raise kind.unusable(
            f"The {kind.plural} in {folder} cannot be used ({error}). Check the folder's "
            "permissions; if it is damaged, restore a backup into a new folder."
        ) from error


def _lacks_room(folder: Path, error: Exception) -> bool:
    if isinstance(error, OSError):
        return is_disk_full(error)
    if isinstance(error, lmdb.DiskError) or os.strerror(errno.EDQUOT) in str(error):
        return True
    return is_short_write(error) and shutil.disk_usage(folder).free < LEAST_FREE_BYTES


def is_short_write(error: Exception) -> bool:
    """LMDB reports a write that was cut short, as on a full disk, as an I/O error."""
    return isinstance(error, lmdb.Error) and os.strerror(errno.EIO) in str(error)
