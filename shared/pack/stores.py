"""The three kinds of file in a pack: memory-mapped arrays, string tables and read-only LMDB
tables."""

import errno
import mmap
import os
import shutil
import threading
import weakref
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, Self

import lmdb
import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from shared.errors import PackError

LONGEST_KEY = 511  # LMDB's limit, in bytes
# Memory for the items of one transaction: larger is no faster.
TRANSACTION_BYTES = 8 << 20
ITEM_OVERHEAD = 150  # bytes that Python takes for a pair of byte strings, besides their content
# A table's map is address space, which `ulimit -v` limits. It starts so, and grows by this factor:
# larger repeats fewer transactions, and asks for more than is needed.
FIRST_MAP_BYTES = 32 << 20
MAP_GROWTH = 2

Item = tuple[bytes, bytes]  # a key and its value


def load_array(path: Path) -> NDArray[Any]:
    """A read-only view of a .npy file, shared between workers by the page cache."""
    try:
        # A plain ndarray: the memmap subclass costs microseconds on every slice.
        return np.asarray(np.load(path, mmap_mode="r", allow_pickle=False))
    except (OSError, ValueError, EOFError) as error:
        raise _damaged(path, error) from error


def read_piece(path: Path, start: int, end: int) -> NDArray[Any]:
    """A copy of part of a one-dimensional .npy file. Read so, a large file takes no memory behind
    the reader."""
    return np.array(load_array(path)[start:end])


class ArrayWriter:
    """Writes a one-dimensional .npy file piece by piece, so that the whole never has to fit in
    memory."""

    def __init__(self, path: Path, dtype: DTypeLike) -> None:
        self.size = 0
        self._dtype = np.dtype(dtype)
        self._file = path.open("wb")
        self._write_header()

    def append(self, values: ArrayLike) -> None:
        piece = np.ascontiguousarray(values, self._dtype)
        self._file.write(piece.data)
        self.size += len(piece)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._file:
            self._file.seek(0)
            self._write_header()  # numpy pads the header, so a longer shape takes no more room

    def _write_header(self) -> None:
        header = {"descr": self._dtype.str, "fortran_order": False, "shape": (self.size,)}
        np.lib.format.write_array_header_1_0(self._file, header)


def write_strings(path: Path, strings: Iterable[str]) -> None:
    """Write `path` (a string a line, UTF-8) and the offsets of its lines beside it."""
    with path.open("wb") as file:
        lengths = np.fromiter((file.write(string.encode() + b"\n") for string in strings), np.int64)
    np.save(offsets_path(path), np.concatenate([[0], np.cumsum(lengths)]))


def offsets_path(path: Path) -> Path:
    return path.with_suffix(".offsets.npy")


class Strings:
    """Strings by number, from `write_strings`."""

    def __init__(self, path: Path) -> None:
        self.offsets = load_array(offsets_path(path))
        self._starts = self.offsets.data
        try:
            with path.open("rb") as file:
                self._bytes = (
                    mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) if len(self) else b""
                )
        except (OSError, ValueError) as error:
            raise _damaged(path, error) from error

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, number: int) -> str:
        return self._bytes[self._starts[number] : self._starts[number + 1] - 1].decode()

    def occurrences(self, text: str) -> Iterator[tuple[int, int]]:
        """Where a text stands letter for letter: the string's number, and the offset in it."""
        sought = text.encode(errors="replace")
        place = self._bytes.find(sought) if sought else -1
        while place >= 0:
            number = bisect_right(self._starts, place) - 1
            yield number, len(self._bytes[self._starts[number] : place].decode())
            place = self._bytes.find(sought, place + len(sought))

    def all(self) -> list[str]:
        """Every string, where none holds a line feed."""
        return self._bytes[:].decode().split("\n")[:-1]


def write_table(path: Path, items: Iterable[Item]) -> None:
    """Write an LMDB file from items in ascending order of key.

    Keys that LMDB cannot hold are left out.
    """
    try:
        with lmdb.open(
            str(path), subdir=False, map_size=FIRST_MAP_BYTES, lock=False, sync=False, mode=0o644
        ) as environment:
            for batch in _batches(items):
                while not _append(environment, batch):
                    environment.set_mapsize(MAP_GROWTH * environment.info()["map_size"])
    except lmdb.MemoryError as error:
        raise _no_address_space(path) from error


def _batches(items: Iterable[Item]) -> Iterator[list[Item]]:
    batch = []
    size = 0
    for key, value in items:
        if 0 < len(key) <= LONGEST_KEY:
            batch.append((key, value))
            size += len(key) + len(value) + ITEM_OVERHEAD
        if size > TRANSACTION_BYTES:
            yield batch
            batch = []
            size = 0
    yield batch


def _append(environment: lmdb.Environment, batch: list[Item]) -> bool:
    """False, with nothing written, if the map is too small."""
    try:
        with environment.begin(write=True) as transaction:
            for key, value in batch:
                if not transaction.put(key, value, append=True):
                    raise ValueError(f"Key {key!r} is repeated or out of order")
    except lmdb.MapFullError:
        return False
    return True


class Table:
    """An LMDB file from `write_table`. Open it with `open_table`."""

    def __init__(self, environment: lmdb.Environment) -> None:
        self.environment = environment

    def get(self, key: bytes) -> bytes | None:
        if not 0 < len(key) <= LONGEST_KEY:
            return None
        with self.environment.begin() as transaction:
            value: bytes | None = transaction.get(key)
        return value


FileIdentity = tuple[int, int]  # its device and inode

_environments: dict[FileIdentity, lmdb.Environment] = {}
_users: Counter[FileIdentity] = Counter()
# Reentrant, since the garbage collector may release a table in the thread that is opening one.
_opening = threading.RLock()


def open_table(path: Path) -> Table:
    """LMDB allows one handle a file in a process, and two packs may share a file by a hard link."""
    try:
        status = path.stat()
        identity = (status.st_dev, status.st_ino)
        with _opening:
            _users[identity] += 1
            try:
                table = Table(_environment(path, identity))
            except lmdb.Error:
                _release(identity)
                raise
        weakref.finalize(table, _release, identity).atexit = False
        return table
    except (OSError, lmdb.Error) as error:
        raise _damaged(path, error) from error


def _environment(path: Path, identity: FileIdentity) -> lmdb.Environment:
    if identity not in _environments:
        _environments[identity] = lmdb.open(
            str(path), subdir=False, readonly=True, lock=False, readahead=False
        )
    return _environments[identity]


def _release(identity: FileIdentity) -> None:
    """Closing under the lock leaves no moment at which a file is forgotten and yet open."""
    with _opening:
        _users[identity] -= 1
        if not _users[identity]:
            del _users[identity]
            if (environment := _environments.pop(identity, None)) is not None:
                environment.close()


def link_or_copy(source: Path, target: Path) -> None:
    try:
        os.link(source, target)
    except OSError:  # some volumes have no hard links
        shutil.copyfile(source, target)


def _damaged(path: Path, error: Exception) -> PackError:
    if isinstance(error, lmdb.MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
        return _no_address_space(path)
    return PackError(
        f"{path} cannot be read ({error}). Run `motjuste verify`, then build the pack again."
    )


def _no_address_space(path: Path) -> PackError:
    return PackError(
        f"{path} does not fit in the address space that this process may have. Raise `ulimit -v`.",
        code="out_of_address_space",
    )
