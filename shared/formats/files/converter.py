"""A program that turns a PDF or an old Excel workbook into JSON, within limits.

The libraries for these formats follow a file's own pointers and sizes, so a damaged one can make
them loop or fill the memory. `conversion.py` therefore runs this in a process of its own.
"""

import io
import json
import logging
import resource
import sys
from contextlib import suppress
from typing import Any


def pdf_pages(data: bytes) -> list[str]:
    from pypdf import PdfReader

    reader = PdfReader(io.BytesIO(data))
    if reader.is_encrypted and not reader.decrypt(""):
        raise PermissionError("it is protected by a password")
    return [page.extract_text() for page in reader.pages]


def xls_sheets(data: bytes) -> list[dict[str, Any]]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True)

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype == xlrd.XL_CELL_DATE:
            with suppress(OverflowError):
                return str(xlrd.xldate_as_datetime(cell.value, book.datemode))
        return None if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    return [
        {
            "name": sheet.name,
            "visible": sheet.visibility == 0,
            "rows": [list(map(value, row)) for row in sheet.get_rows()],
        }
        for sheet in book.sheets()
    ]


def _limit(kind: int, most: int) -> None:
    # A limit that is lower already stays, and macOS has none on memory.
    with suppress(ValueError, OSError):
        resource.setrlimit(kind, (most, most))


def main() -> None:
    format, memory, seconds = sys.argv[1:]
    _limit(resource.RLIMIT_AS, int(memory))
    _limit(resource.RLIMIT_CPU, int(seconds))
    logging.disable()
    convert = pdf_pages if format == "pdf" else xls_sheets
    try:
        answer = json.dumps({"content": convert(sys.stdin.buffer.read())})
    except MemoryError:
        sys.exit(1)
    except Exception as error:  # either library lets every kind of error out of a damaged file
        answer = json.dumps({"error": str(error) or type(error).__name__})
    sys.stdout.write(answer)


if __name__ == "__main__":
    main()
