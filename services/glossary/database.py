"""The LMDB environment of a glossary folder: its format version, and transactions that are synced
when they end.

LMDB's lock file lets any number of processes on one machine read while one writes.
"""

import os
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import lmdb
from lmdb.verify import VerifyError, verify

from shared.errors import MotJusteError
from shared.pack.home import sync

FORMAT = 1
# Address space, not disk. Fixed, because growing the map would cut off the other threads'
# transactions.
MAP_BYTES = 1 << 38
MOST_READERS = 1024  # threads of all processes


class StoreError(MotJusteError):
    code = "glossary_store"
    status = 503


class Database:
    """Get one from `open_database`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._writer = threading.Lock()
        self._environment = lmdb.open(
            str(folder),
            map_size=MAP_BYTES,
            max_dbs=4,
            max_readers=MOST_READERS,
            mode=0o700,
            sync=True,
            metasync=True,
        )
        try:
            self._check_length()
            self._open_tables()
        except BaseException:
            self._environment.close()
            raise

    def _check_length(self) -> None:
        """Reading past the end of a cut file would kill the process. A sound file may lack unused
        pages at its end."""
        needed = (self._environment.info()["last_pgno"] + 1) * self._environment.stat()["psize"]
        if (self.folder / "data.mdb").stat().st_size < needed:
            # Keeps other processes from writing over the pages being checked.
            with self._environment.begin():
                if faults := verify(str(self.folder)):  # type: ignore[no-untyped-call]
                    raise lmdb.CorruptedError(f"the file is cut short: {faults[0]}")

    def _open_tables(self) -> None:
        with self.writing() as transaction:
            meta = self._environment.open_db(b"meta", transaction)
            if transaction.put(b"format", b"%d" % FORMAT, db=meta, overwrite=False):
                sync(self.folder)
                sync(self.folder.parent)
            found = bytes(transaction.get(b"format", b"", db=meta)).decode()
            if found != str(FORMAT):
                raise StoreError(
                    f"The glossaries in {self.folder} are in format {found}, and this release reads format {FORMAT}. "
                    "Upgrade Mot Juste."
                )
            self.heads = self._environment.open_db(b"heads", transaction)
            self.entries = self._environment.open_db(b"entries", transaction)
            self.index = self._environment.open_db(b"index", transaction)

    @contextmanager
    def reading(self) -> Iterator[lmdb.Transaction]:
        with _explained(self.folder), self._environment.begin() as transaction:
            yield transaction

    @contextmanager
    def writing(self) -> Iterator[lmdb.Transaction]:
        with _explained(self.folder), self._writer:
            # A killed reader would keep old pages from being used again.
            self._environment.reader_check()
            with self._environment.begin(write=True) as transaction:
                yield transaction


_databases: weakref.WeakValueDictionary[tuple[int, Path], Database] = weakref.WeakValueDictionary()
_opening = threading.Lock()


def open_database(folder: Path) -> Database:
    """LMDB allows one handle a folder in a process."""
    key = os.getpid(), folder.resolve()
    with _opening, _explained(folder):
        database = _databases.get(key)
        if database is None:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            database = _databases[key] = Database(key[1])
        return database


@contextmanager
def _explained(folder: Path) -> Iterator[None]:
    try:
        yield
    except (lmdb.Error, VerifyError, OSError) as error:
        raise StoreError(
            f"The glossaries in {folder} cannot be used ({error}). Check the folder's permissions and free space; "
            "if it is damaged, restore a backup into a new folder."
        ) from error
