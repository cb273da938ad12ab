"""The tables of a file, whatever its format."""

from collections.abc import Callable, Iterator

from shared.formats.files.source import Source
from shared.formats.tables import embedded, workbooks
from shared.formats.tables.delimited import delimited_rows
from shared.formats.tables.rows import Sheet

_READERS: dict[str, Callable[[Source], Iterator[Sheet]]] = {
    "xlsx": workbooks.xlsx_sheets,
    "xls": workbooks.xls_sheets,
    "ods": workbooks.ods_sheets,
    "docx": embedded.docx_tables,
    "html": embedded.html_tables,
}


def tables(file: Source, format: str) -> Iterator[Sheet]:
    """Each sheet, with its rows that are not empty."""
    read = _READERS.get(format)
    for sheet in read(file) if read else [Sheet("", delimited_rows(file, format))]:
        yield Sheet(sheet.name, (row for row in sheet.rows if any(map(str.strip, row.cells))))
