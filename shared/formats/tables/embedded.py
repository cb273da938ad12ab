"""The tables inside Word documents and HTML pages."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby

from shared.formats import limits
from shared.formats.corpus.documents import is_fallback, word_text
from shared.formats.corpus.pages import BLOCKS, Attributes, PageParser
from shared.formats.files.archives import open_zip, zip_member
from shared.formats.files.source import Source
from shared.formats.files.xmlstream import Element, records
from shared.formats.tables.rows import Sheet, TableRow

_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def docx_tables(file: Source) -> Iterator[Sheet]:
    with open_zip(file) as archive:
        rows = _word_rows(zip_member(file, archive, "word/document.xml"))
        tables = groupby(rows, lambda row: next(row.iterancestors("{*}tbl"), row))
        for number, (_, own) in enumerate(tables, 1):
            yield Sheet(f"table {number}", _word_table(own))


def _word_rows(document: Source) -> Iterator[Element]:
    """The rows that are not deleted, of tables that are not inside another."""
    for element in records(document, "tr"):
        is_nested = next(element.iterancestors("{*}tr"), None) is not None
        is_deleted = element.find("{*}trPr/{*}del") is not None
        if not (is_nested or is_deleted or is_fallback(element)):
            yield element


def _word_table(rows: Iterator[Element]) -> Iterator[TableRow]:
    above = TableRow(0, [])
    for line, row in enumerate(rows, 1):
        cells = [""] * _word_count(row, "{*}trPr/{*}gridBefore", 0)
        for cell in row.iter("{*}tc"):
            merge = cell.find("{*}tcPr/{*}vMerge")
            if merge is not None and merge.get(f"{_WORD}val") != "restart":
                cells.append(above.cell(len(cells)))
            else:
                cells.append(" ".join(map(word_text, cell.iter("{*}p"))))
            cells += [""] * (_word_count(cell, "{*}tcPr/{*}gridSpan", 1) - 1)
            if len(cells) > limits.WIDEST_SHEET:
                break
        above = TableRow(line, cells)
        yield above


def _word_count(element: Element, path: str, default: int) -> int:
    setting = element.find(path)
    return default if setting is None else _span(setting.get(f"{_WORD}val"))


def _span(stated: str | None) -> int:
    if not stated or not re.fullmatch("[0-9]{1,9}", stated):
        return 1
    return min(max(int(stated), 1), limits.WIDEST_SHEET)


@dataclass
class _PageTable:
    """A table being read. A cell is its pieces of text, shared by the rows that it spans."""

    rows: list[dict[int, list[str]]] = field(default_factory=list)
    row: int = -1
    column: int = 0
    cell: list[str] | None = None

    def start_row(self) -> None:
        self.row += 1
        self.column = 0
        self.cell = None

    def start_cell(self, width: int, height: int) -> None:
        self.row = max(self.row, 0)
        while len(self.rows) < self.row + height:
            self.rows.append({})
        while self.column in self.rows[self.row]:
            self.column += 1
        self.cell = []
        for row in self.rows[self.row : self.row + height]:
            row[self.column] = self.cell
            row.update({self.column + step: [] for step in range(1, width)})

    def table_rows(self) -> Iterator[TableRow]:
        for line, cells in enumerate(self.rows[: self.row + 1], 1):
            width = min(max(cells, default=-1) + 1, limits.WIDEST_SHEET)
            yield TableRow(line, ["".join(cells.get(column, ())) for column in range(width)])


class _TableParser(PageParser):
    def __init__(self, file: Source) -> None:
        super().__init__()
        self.tables: list[_PageTable] = []
        self._file = file
        self._open: list[_PageTable] = []
        self._cells = 0

    def handle_text(self, text: str) -> None:
        if self._open and self._open[-1].cell is not None:
            self._open[-1].cell.append(text)

    def handle_starttag(self, tag: str, attrs: Attributes) -> None:
        super().handle_starttag(tag, attrs)
        if tag == "table":
            if len(self._open) >= limits.DEEPEST_STRUCTURE:
                raise self._file.too_deep()
            self._count(1)
            self._open.append(_PageTable())
            self.tables.append(self._open[-1])
        elif self._open and tag == "tr":
            self._count(1)
            self._open[-1].start_row()
        elif self._open and tag in ("td", "th"):
            width = _span(dict(attrs).get("colspan"))
            height = _span(dict(attrs).get("rowspan"))
            self._count(width * height)
            self._open[-1].start_cell(width, height)
        elif tag in BLOCKS or tag == "br":
            self.handle_text(" ")

    def handle_endtag(self, tag: str) -> None:
        super().handle_endtag(tag)
        if self._open and tag == "table":
            self._open.pop()
        elif self._open and tag in ("td", "th"):
            self._open[-1].cell = None
        elif tag in BLOCKS:
            self.handle_text(" ")

    def _count(self, cells: int) -> None:
        self._cells += cells
        if self._cells > limits.MOST_CELLS:
            raise self._file.error(f"its tables have more than {limits.MOST_CELLS:,} cells.")


def html_tables(file: Source) -> Iterator[Sheet]:
    parser = _TableParser(file)
    parser.feed(file.text(limits.LARGEST_PAGE))
    parser.close()
    for number, table in enumerate(parser.tables, 1):
        yield Sheet(f"table {number}", table.table_rows())
