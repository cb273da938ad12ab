"""The three kinds of file in a pack: memory-mapped arrays, string tables and read-only LMDB
tables."""

import mmap
import os
import shutil
import threading
import weakref
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Self

import lmdb
import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from shared.errors import PackError

LONGEST_KEY = 511  # LMDB's limit, in bytes
# Bytes written a transaction: larger is no faster, and holds more dirty pages in memory.
TRANSACTION_BYTES = 32 << 20
LARGEST_TABLE = 1 << 40  # bytes of address space; the file grows only as it fills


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

    def all(self) -> list[str]:
        """Every string, where none holds a line feed."""
        return self._bytes[:].decode().split("\n")[:-1]


def write_table(path: Path, items: Iterable[tuple[bytes, bytes]]) -> None:
    """Write an LMDB file from items in ascending order of key. Keys that LMDB cannot hold are left
    out."""
    with lmdb.open(
        str(path), subdir=False, map_size=LARGEST_TABLE, lock=False, sync=False, mode=0o644
    ) as environment:
        transaction = environment.begin(write=True)
        pending = 0
        for key, value in items:
            if 0 < len(key) <= LONGEST_KEY and not transaction.put(key, value, append=True):
                raise ValueError(f"Key {key!r} is repeated or out of order")
            pending += len(value) + len(key)
            if pending > TRANSACTION_BYTES:
                transaction.commit()
                transaction = environment.begin(write=True)
                pending = 0
        transaction.commit()


class Table:
    """An LMDB file from `write_table`. Open it with `open_table`."""

    def __init__(self, path: Path) -> None:
        self.environment = lmdb.open(
            str(path), subdir=False, readonly=True, lock=False, readahead=False
        )

    def get(self, key: bytes) -> bytes | None:
        if not 0 < len(key) <= LONGEST_KEY:
            return None
        with self.environment.begin() as transaction:
            value: bytes | None = transaction.get(key)
        return value


_tables: weakref.WeakValueDictionary[tuple[int, int], Table] = weakref.WeakValueDictionary()
_opening = threading.Lock()


def open_table(path: Path) -> Table:
    """LMDB allows one handle a file in a process, and two packs may share a file by a hard link."""
    try:
        status = path.stat()
        with _opening:
            table = _tables.get((status.st_dev, status.st_ino))
            if table is None:
                table = _tables[status.st_dev, status.st_ino] = Table(path)
        return table
    except (OSError, lmdb.Error) as error:
        raise _damaged(path, error) from error


def link_or_copy(source: Path, target: Path) -> None:
    try:
        os.link(source, target)
    except OSError:  # some volumes have no hard links
        shutil.copyfile(source, target)


def _damaged(path: Path, error: Exception) -> PackError:
    return PackError(
        f"{path} cannot be read ({error}). Run `motjuste verify`, then build the pack again."
    )
