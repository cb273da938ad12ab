"""Rows that one step keeps for another."""

from pathlib import Path
from typing import Any

import orjson

from motjuste.build.steps import Output
from shared.formats.records import Unit

ROWS = "rows.json"

# A dictionary's or memory's name, the language of its first column, its rows.
Bilingual = tuple[str, str, Output]


def save_rows(folder: Path, rows: list[Any]) -> None:
    (folder / ROWS).write_bytes(orjson.dumps(rows))


def load_rows(folder: Path) -> list[Any]:
    rows: list[Any] = orjson.loads((folder / ROWS).read_bytes())
    return rows


def load_units(source: str, memories: list[Bilingual]) -> list[Unit]:
    rows = (
        row if head == source else row[::-1]
        for _, head, part in memories
        for row in load_rows(part.folder)
    )
    return list(dict.fromkeys(Unit(*row) for row in rows))
