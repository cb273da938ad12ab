"""Rows that one step keeps for another."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import orjson

from motjuste.build.steps import Output
from shared.formats.records import Unit

ROWS = "rows.json"
ORIGINALS = "originals.json"
TAGS = "tags.json"


@dataclass(frozen=True)
class BilingualRows:
    """A dictionary or a memory, as it was read."""

    name: str
    first_language: str  # that of each row's first column
    rows: Output

    def load(self, source: str = "") -> list[Any]:
        """The rows, with the text in the language `source` first if one is named."""
        rows = load_rows(self.rows.folder)
        if source in ("", self.first_language):
            return rows
        return [[second, first, *rest] for first, second, *rest in rows]


def save_rows(folder: Path, rows: list[Any]) -> None:
    (folder / ROWS).write_bytes(orjson.dumps(rows))


def load_rows(folder: Path) -> list[Any]:
    rows: list[Any] = orjson.loads((folder / ROWS).read_bytes())
    return rows


def save_originals(folder: Path, originals: dict[int, tuple[str, str]]) -> None:
    """By number, a memory's rows with inline codes or no-break spaces, as they were written."""
    (folder / ORIGINALS).write_bytes(orjson.dumps(list(originals.items())))


def load_originals(source: str, memories: list[BilingualRows]) -> dict[Unit, Unit]:
    """For those of `load_units` that were written otherwise, how the last memory wrote them."""
    originals = {}
    for memory in memories:
        numbered = orjson.loads((memory.rows.folder / ORIGINALS).read_bytes())
        rows = memory.load(source) if numbered else []
        for number, written in numbered:
            in_order = written if source == memory.first_language else reversed(written)
            originals[Unit(*rows[number])] = Unit(*in_order)
    return originals


def load_units(source: str, memories: list[BilingualRows]) -> list[Unit]:
    """The distinct units of all the memories."""
    return list(dict.fromkeys(Unit(*row) for memory in memories for row in memory.load(source)))


def save_tags(folder: Path, tags: list[tuple[str, str]]) -> None:
    """For each row of a memory, the variants that its two sides are in."""
    (folder / TAGS).write_bytes(orjson.dumps(tags))


def unit_tags(source: str, memories: list[BilingualRows], code: str) -> list[tuple[str, ...]]:
    """For each unit of `load_units`, the tags that its side in the language `code` was read as."""
    tags: dict[Unit, tuple[str, ...]] = {}
    for memory in memories:
        side = int(code != memory.first_language)
        row_tags = orjson.loads((memory.rows / TAGS).read_bytes())
        for row, both_tags in zip(memory.load(source), row_tags, strict=True):
            unit = Unit(*row)
            tag = both_tags[side]
            known = tags.get(unit, ())
            tags[unit] = known if tag in known else (*known, tag)
    return list(tags.values())
