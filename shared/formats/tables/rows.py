"""Rows of cells from any format that holds a table."""

import re
from collections.abc import Iterator
from typing import NamedTuple

# Rows that the delimiter, the quoting and the columns are judged by.
SAMPLE_ROWS = 200
DELIMITED_FORMATS = ("tsv", "csv", "text", "leipzig")

# A spreadsheet runs a cell that starts so, unless an apostrophe comes first.
FORMULA = re.compile(r"'*[=+\-@]")


class TableRow(NamedTuple):
    """The cells of a row, and its number for messages."""

    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return sum(bool(cell.strip()) for cell in self.cells)


class Sheet(NamedTuple):
    """One table of a file. Delimited text is one sheet with no name."""

    name: str
    rows: Iterator[TableRow]
