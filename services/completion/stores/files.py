"""Where a model's arrays and strings are kept: in a folder of a pack, or in memory."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from shared.arrays import Array
from shared.errors import PackError
from shared.pack.stores import Strings, load_array, write_strings

FORMAT_VERSION = 1
SUMMARY = "summary.json"


class StringTable(Protocol):
    """Strings by number."""

    def __len__(self) -> int: ...

    def __getitem__(self, number: int, /) -> str: ...


class DiskFiles:
    """One direction's folder. What is read from it is memory-mapped."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def array(self, name: str) -> Array:
        return load_array(self.folder / f"{name}.npy")

    def strings(self, name: str) -> StringTable:
        return Strings(self.folder / f"{name}.txt")

    def summary(self) -> dict[str, Any]:
        path = self.folder / SUMMARY
        try:
            summary: dict[str, Any] = json.loads(path.read_bytes())
        except (OSError, ValueError) as error:
            raise PackError(f"{path} cannot be read ({error}). Build the pack again.") from error
        if summary["format"] != FORMAT_VERSION:
            raise PackError(
                f"{self.folder} has format {summary['format']}, and this release reads format "
                f"{FORMAT_VERSION}. Build the pack again with this release."
            )
        return summary

    def put_array(self, name: str, array: Array) -> None:
        np.save(self.folder / f"{name}.npy", array)

    def put_strings(self, name: str, strings: Iterable[str]) -> None:
        write_strings(self.folder / f"{name}.txt", strings)

    def put_summary(self, summary: dict[str, Any]) -> None:
        text = json.dumps({"format": FORMAT_VERSION, **summary}, indent=1)
        (self.folder / SUMMARY).write_text(text)


class MemoryFiles:
    """The same for a small model that is built while serving, and must not reach the disk."""

    def __init__(self) -> None:
        self._arrays: dict[str, Array] = {}
        self._strings: dict[str, list[str]] = {}
        self._summary: dict[str, Any] = {}

    def array(self, name: str) -> Array:
        return self._arrays[name]

    def strings(self, name: str) -> StringTable:
        return self._strings[name]

    def summary(self) -> dict[str, Any]:
        return self._summary

    def put_array(self, name: str, array: Array) -> None:
        self._arrays[name] = array

    def put_strings(self, name: str, strings: Iterable[str]) -> None:
        self._strings[name] = list(strings)

    def put_summary(self, summary: dict[str, Any]) -> None:
        self._summary = summary


ModelFiles = DiskFiles | MemoryFiles
