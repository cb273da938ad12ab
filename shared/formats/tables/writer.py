"""Writes rows as tab-separated text, CSV or a workbook, so that no cell is run as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import IO

from shared.errors import BadRequest
from shared.formats import limits
from shared.formats.tables.rows import FORMULA
from shared.text import clean

Cell = str | int | float | None

# Characters in a cell of Excel's, which cuts a longer one.
LONGEST_CELL = 32_767
# Characters that show in each of a workbook's first two columns.
COLUMN_WIDTH = 40


def write_rows(stream: IO[bytes], format: str, rows: Iterable[Sequence[Cell]]) -> None:
    cleaned = ([clean(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    if format == "xlsx":
        _write_xlsx(stream, cleaned)
    elif format == "tsv":
        stream.writelines(("\t".join(map(_tsv_cell, row)) + "\n").encode() for row in cleaned)
    else:
        # Without the mark, Excel reads a legacy code page.
        text = io.TextIOWrapper(stream, "utf-8-sig", newline="")
        try:
            csv.writer(text).writerows(map(_inert, row) for row in cleaned)
        finally:
            text.detach()


def _inert(cell: Cell) -> str:
    if cell is None:
        return ""
    return f"'{cell}" if isinstance(cell, str) and FORMULA.match(cell) else str(cell)


def _tsv_cell(cell: Cell) -> str:
    text = _inert(cell)
    return '"' + text.replace('"', '""') + '"' if text.startswith('"') else text


def _write_xlsx(stream: IO[bytes], rows: Iterable[Sequence[Cell]]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    def as_text(value: str) -> object:
        if len(value) > LONGEST_CELL:
            raise _too_much(f"A cell of a spreadsheet holds {LONGEST_CELL:,} characters")
        cell = WriteOnlyCell(sheet, re.sub("_(?=x[0-9A-F]{4}_)", "_x005F_", value))
        cell.data_type = "s"
        cell.quotePrefix = bool(FORMULA.match(value))
        return cell

    book = Workbook(write_only=True)
    sheet = book.create_sheet("Mot Juste")
    sheet.freeze_panes = "A2"
    for column in "AB":
        sheet.column_dimensions[column].width = COLUMN_WIDTH
    try:
        for number, row in enumerate(rows, 1):
            if number > limits.LONGEST_SHEET:
                raise _too_much(f"A spreadsheet holds {limits.LONGEST_SHEET:,} rows")
            sheet.append([as_text(cell) if isinstance(cell, str) else cell for cell in row])
    finally:
        # Saving is also what removes openpyxl's temporary file.
        book.save(stream)


def _too_much(limit: str) -> BadRequest:
    return BadRequest(f"{limit} at most. Use another format.")
