"""Rows that one step keeps for another."""

from pathlib import Path
from typing import Any

import orjson

ROWS = "rows.json"


def save_rows(folder: Path, rows: list[Any]) -> None:
    (folder / ROWS).write_bytes(orjson.dumps(rows))


def load_rows(folder: Path) -> list[Any]:
    rows: list[Any] = orjson.loads((folder / ROWS).read_bytes())
    return rows
