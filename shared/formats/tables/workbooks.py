"""The sheets of Excel's workbooks."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from shared.errors import FileError
from shared.formats import limits
from shared.formats.files.archives import open_zip
from shared.formats.files.source import HEAD, Source
from shared.formats.tables.rows import Sheet, TableRow

# Excel's escape for characters that XML cannot hold.
_ESCAPE = re.compile("_x(00[0-9A-F]{2})_")
_DOCTYPE = re.compile(rb"\W{0,3}?(?:\s|<\?.*?\?>|<!--.*?-->)*+<!", re.DOTALL)


def check_sheet_exists(file: Source, names: list[str]) -> None:
    wanted = file.options.sheet
    if wanted and wanted not in names:
        raise file.error(f"it has no sheet {wanted!r}. Its sheets are: {', '.join(names)}.")


def is_wanted(file: Source, name: str, is_visible: bool) -> bool:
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
        check_sheet_exists(file, book.sheetnames)
        for sheet in book.worksheets:
            if is_wanted(file, sheet.title, sheet.sheet_state == "visible"):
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
                raise file.error(f"a sheet has more than {limits.LONGEST_SHEET:,} rows.")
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
