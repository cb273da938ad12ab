"""Units on disk, between reading a file to its end and storing any of it."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from services.memory.units import decode, encode
from shared.contracts.memory import LiveUnit

_LENGTH_BYTES = 4


class Spool:
    """Write every unit first, then read them in batches."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self.count = 0

    def add(self, unit: LiveUnit) -> None:
        record = encode(unit)
        self._file.write(len(record).to_bytes(_LENGTH_BYTES) + record)
        self.count += 1

    def batches(
        self, size: int, start: int = 0, count: int | None = None
    ) -> Iterator[list[LiveUnit]]:
        """`count` units, or all, from the `position` given as `start`."""
        self._file.seek(start)
        left = self.count if count is None else count
        while left:
            batch = [self._read() for _ in range(min(size, left))]
            left -= len(batch)
            yield batch

    @property
    def position(self) -> int:
        return self._file.tell()

    def _read(self) -> LiveUnit:
        return decode(self._file.read(int.from_bytes(self._file.read(_LENGTH_BYTES))))


@contextmanager
def spool_in(folder: Path) -> Iterator[Spool]:
    """Its file has no name, so even a killed process leaves nothing."""
    with tempfile.TemporaryFile(dir=folder) as file:
        yield Spool(file)
