"""The sheets of workbooks: Excel's, new and old, and OpenDocument's."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from shared.errors import FileError
from shared.formats import limits
from shared.formats.corpus.documents import open_document_text
from shared.formats.files.archives import open_zip, zip_member
from shared.formats.files.conversion import converted
from shared.formats.files.source import HEAD, Source
from shared.formats.files.xmlstream import Element, local_name, text_records
from shared.formats.tables.rows import Sheet, TableRow

# Excel's escape for characters that XML cannot hold.
_ESCAPE = re.compile("_x(00[0-9A-F]{2})_")
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_DOCTYPE = re.compile(rb"\W{0,3}?(?:\s|<\?.*?\?>|<!--.*?-->)*+<!", re.DOTALL)


def _check_sheet_exists(file: Source, names: list[str]) -> None:
    wanted = file.options.sheet
    if wanted and wanted not in names:
        raise file.error(f"it has no sheet {wanted!r}. Its sheets are: {', '.join(names)}.")


def _is_wanted(file: Source, name: str, is_visible: bool) -> bool:
    return name == file.options.sheet if file.options.sheet else is_visible


def xlsx_sheets(file: Source) -> Iterator[Sheet]:
    from openpyxl import load_workbook

    with open_zip(file) as archive:
        _refuse_doctypes(file, archive)
        try:
            with warnings.catch_warnings(action="ignore"):
                book = load_workbook(archive.fp, read_only=True, data_only=True, keep_links=False)
        except Exception as error:  # openpyxl lets every kind of error out of a damaged file
            raise file.damaged(error) from error
        _check_sheet_exists(file, book.sheetnames)
        for sheet in book.worksheets:
            if _is_wanted(file, sheet.title, sheet.sheet_state == "visible"):
                yield Sheet(sheet.title, _xlsx_rows(file, sheet))


def _refuse_doctypes(file: Source, archive: zipfile.ZipFile) -> None:
    """No spreadsheet program writes a DTD, and openpyxl would expand its entities."""
    for name in archive.namelist():
        try:
            with archive.open(name) as part:
                start = part.read(HEAD).replace(b"\0", b"")
        except Exception as error:
            raise file.damaged(error) from error
        if _DOCTYPE.match(start) and name.endswith((".xml", ".rels")):
            raise file.error(f"its part {name} has a DTD, which is never loaded.")


def _xlsx_rows(file: Source, sheet: Any) -> Iterator[TableRow]:
    try:
        # Many writers state the wrong size.
        sheet.reset_dimensions()
        for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
            if line > limits.LONGEST_SHEET:
                raise _too_many_rows(file)
            yield TableRow(line, list(map(_cell_text, values[: limits.WIDEST_SHEET])))
    except FileError:
        raise
    except Exception as error:
        raise file.damaged(error) from error


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), value)
    is_whole = isinstance(value, float) and value.is_integer()
    return f"{value:.0f}" if is_whole else str(value)


def _too_many_rows(file: Source) -> FileError:
    return file.error(f"a sheet has more than {limits.LONGEST_SHEET:,} rows.")


def xls_sheets(file: Source) -> Iterator[Sheet]:
    sheets = converted(file, "xls")
    _check_sheet_exists(file, [sheet["name"] for sheet in sheets])
    for sheet in sheets:
        if _is_wanted(file, sheet["name"], sheet["visible"]):
            numbered = enumerate(sheet["rows"], 1)
            rows = (TableRow(line, list(map(_cell_text, values))) for line, values in numbered)
            yield Sheet(sheet["name"], rows)


def ods_sheets(file: Source) -> Iterator[Sheet]:
    hidden_styles: set[str] = set()
    names = []
    with open_zip(file) as archive:
        elements = _ods_row_elements(zip_member(file, archive, "content.xml"), hidden_styles)
        for table, rows in groupby(elements, lambda row: next(row.iterancestors("{*}table"), row)):
            name = table.get(f"{_TABLE}name", "")
            names.append(name)
            if _is_wanted(file, name, table.get(f"{_TABLE}style-name") not in hidden_styles):
                yield Sheet(name, _ods_rows(file, rows))
    _check_sheet_exists(file, names)


def _ods_row_elements(content: Source, hidden_styles: set[str]) -> Iterator[Element]:
    """The styles come first, and those that hide a sheet are added to `hidden_styles`."""
    for element in text_records(content, "table-row", "table-properties"):
        if local_name(element) == "table-row":
            yield element
        elif element.get(f"{_TABLE}display") == "false" and element.getparent() is not None:
            hidden_styles.add(element.getparent().get(f"{_STYLE}name", ""))


def _ods_rows(file: Source, elements: Iterator[Element]) -> Iterator[TableRow]:
    """Equal rows in a run are stored once, and are read once."""
    line = 1
    for element in elements:
        cells: list[str] = []
        for cell in element.iterchildren("{*}table-cell", "{*}covered-table-cell"):
            text = " ".join(map(open_document_text, cell.iterchildren("{*}p")))
            cells += [text] * min(_repeats(cell, "columns"), limits.WIDEST_SHEET - len(cells))
        while cells and not cells[-1]:
            cells.pop()
        if cells and line > limits.LONGEST_SHEET:
            raise _too_many_rows(file)
        yield TableRow(line, cells)
        line += _repeats(element, "rows")


def _repeats(element: Element, direction: str) -> int:
    count = element.get(f"{_TABLE}number-{direction}-repeated", "1")
    return int(count) if re.fullmatch("[0-9]{1,9}", count) else 1
