"""The frame of a backup: JSON Lines that open with their kind and close with their totals.

A backup depends on neither LMDB nor the machine.
"""

import codecs
import os
import tempfile
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import orjson

from shared.errors import FileError
from shared.pack.home import sync
from shared.storage.kind import StoreKind

FORMAT = 1


class Totals(NamedTuple):
    """What a backup holds."""

    collections: int
    items: int


class BackupLine(NamedTuple):
    """A line after the first. Its record is None if it is not JSON."""

    number: int
    record: Any


def write_backup(path: Path, kind: StoreKind, records: Iterable[object]) -> None:
    """An earlier backup at `path` stays until the new one is whole."""
    opening = {"kind": f"motjuste-{kind.plural}", "format": FORMAT}
    try:
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as scratch:
            partial = Path(scratch, "partial")
            partial.touch(0o600)
            with partial.open("wb") as file:
                for record in chain([opening], records):
                    file.write(orjson.dumps(record, option=orjson.OPT_APPEND_NEWLINE))
                file.flush()
                os.fsync(file.fileno())
            partial.replace(path)
        sync(path.parent)
    except OSError as error:
        raise FileError(path, f"cannot be written ({error.strerror})") from error


def read_backup(path: Path, kind: StoreKind) -> Iterator[BackupLine]:
    try:
        with path.open("rb") as file:
            _check_opening(path, kind, _parse(file.readline().removeprefix(codecs.BOM_UTF8)))
            for number, line in enumerate(file, 2):
                if line.strip():
                    yield BackupLine(number, _parse(line))
    except OSError as error:
        raise FileError(path, f"cannot be read ({error.strerror})") from error


def check_closing(path: Path, closing: object, expected: dict[str, int]) -> None:
    if closing != expected:
        cause = "is incomplete: its last line does not give the totals of what it holds"
        raise FileError(path, cause)


def check_names_free(kind: StoreKind, folder: Path, taken: list[str]) -> None:
    if taken:
        raise kind.exists(
            f"{folder} already has {', '.join(taken)}. "
            "Nothing was restored; add --replace to overwrite."
        )


def _parse(line: bytes) -> Any:
    try:
        return orjson.loads(line)
    except orjson.JSONDecodeError:
        return None


def _check_opening(path: Path, kind: StoreKind, opening: Any) -> None:
    if not isinstance(opening, dict) or opening.get("kind") != f"motjuste-{kind.plural}":
        raise FileError(path, f"is not a backup made by `motjuste {kind.singular} backup`")
    if opening.get("format") != FORMAT:
        raise FileError(
            path,
            f"is in format {opening.get('format')}; this release reads {FORMAT}. "
            "Upgrade Mot Juste.",
        )
