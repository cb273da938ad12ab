"""Memories, glossaries and tables as files. Each is whole or absent, and reads back as it was
written."""

import csv
import io
import os
import re
import secrets
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from importlib.metadata import version
from itertools import chain
from pathlib import Path
from typing import IO
from xml.sax.saxutils import escape, quoteattr

from shared.errors import BadRequest, FileError
from shared.formats import limits
from shared.formats.records import Term, Unit
from shared.formats.tables.rows import FORMULA
from shared.text import clean

Cell = str | int | float | None

MEDIA_TYPES = {
    "tmx": "application/x-tmx+xml",
    "tbx": "application/x-tbx+xml",
    "tsv": "text/tab-separated-values; charset=utf-8",
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
TABLE_FORMATS = ("tsv", "csv", "xlsx")
GLOSSARY_FORMATS = ("tbx", *TABLE_FORMATS)
MEMORY_FORMATS = ("tmx", *TABLE_FORMATS)

# Characters in a cell of Excel's, which cuts a longer one.
LONGEST_CELL = 32_767


def output_format(path: str | Path, allowed: Sequence[str], format: str | None = None) -> str:
    """The format to write, by default the extension's. Call it before long work, to fail early."""
    chosen = format or Path(path).suffix.lower().lstrip(".")
    if chosen not in allowed:
        raise BadRequest(
            f"{path}: this can be written as {', '.join(allowed)}, not as {chosen!r}.",
            code="bad_format",
        )
    return chosen


@contextmanager
def whole_file(path: str | Path) -> Iterator[IO[bytes]]:
    """A file that takes its name only once it is complete and on disk."""
    final = Path(os.path.realpath(path))
    partial = final.with_name(f".{final.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        if Path(path).exists() and not Path(path).is_file():
            # A pipe or a device is written to, never replaced.
            with Path(path).open("wb") as stream:
                yield stream
            return
        try:
            with partial.open("xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if final.exists():
                partial.chmod(final.stat().st_mode)
            partial.replace(final)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise FileError(path, f"it cannot be written ({error.strerror}).") from error


def write_table(
    path: str | Path,
    header: Sequence[str],
    rows: Iterable[Sequence[Cell]],
    format: str | None = None,
) -> None:
    format = output_format(path, TABLE_FORMATS, format)
    with whole_file(path) as stream:
        _table(stream, format, chain([header], rows))


def write_memory(
    path: str | Path, units: Iterable[Unit], source: str, target: str, format: str | None = None
) -> None:
    format = output_format(path, MEMORY_FORMATS, format)
    with whole_file(path) as stream:
        _memory(stream, units, source, target, format)


def write_glossary(
    path: str | Path, terms: Iterable[Term], source: str, target: str, format: str | None = None
) -> None:
    format = output_format(path, GLOSSARY_FORMATS, format)
    with whole_file(path) as stream:
        _glossary(stream, terms, source, target, format)


def memory_bytes(units: Iterable[Unit], source: str, target: str, format: str) -> bytes:
    stream = io.BytesIO()
    _memory(stream, units, source, target, output_format("A memory", MEMORY_FORMATS, format))
    return stream.getvalue()


def glossary_bytes(terms: Iterable[Term], source: str, target: str, format: str) -> bytes:
    stream = io.BytesIO()
    _glossary(stream, terms, source, target, output_format("A glossary", GLOSSARY_FORMATS, format))
    return stream.getvalue()


def _memory(
    stream: IO[bytes], units: Iterable[Unit], source: str, target: str, format: str
) -> None:
    if format == "tmx":
        stream.writelines(f"{line}\n".encode() for line in _tmx(units, source, target))
    else:
        _table(stream, format, chain([(source, target)], units))


def _glossary(
    stream: IO[bytes], terms: Iterable[Term], source: str, target: str, format: str
) -> None:
    if format == "tbx":
        stream.writelines(f"{line}\n".encode() for line in _tbx(terms, source, target))
    else:
        # OmegaT takes the third column for the note.
        rows = (
            (term.source, term.target, term.note, "forbidden" if term.forbidden else "")
            for term in terms
        )
        _table(stream, format, chain([(source, target, "note", "status")], rows))


def _xml(text: str) -> str:
    return escape(clean(text))


def _tmx(units: Iterable[Unit], source: str, target: str) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">'
    yield (
        f'  <header creationtool="Mot Juste" creationtoolversion="{version("motjuste")}" segtype="sentence" '
        f'o-tmf="Mot Juste" adminlang="en" srclang={quoteattr(source)} datatype="plaintext"/>\n  <body>'
    )
    for unit in units:
        yield "    <tu>"
        for code, text in zip((source, target), unit, strict=True):
            yield f"      <tuv xml:lang={quoteattr(code)}><seg>{_xml(text)}</seg></tuv>"
        yield "    </tu>"
    yield "  </body>\n</tmx>"


def _tbx(terms: Iterable[Term], source: str, target: str) -> Iterator[str]:
    """TBX-Basic of 2008, which more tools import than the later edition. A concept a pair: many
    read only one term."""
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<martif type="TBX-Basic" xml:lang={quoteattr(source)}>'
    yield "  <martifHeader><fileDesc><sourceDesc><p>Mot Juste</p></sourceDesc></fileDesc></martifHeader>"
    yield "  <text>\n    <body>"
    for number, term in enumerate(terms, 1):
        status = (
            '<termNote type="administrativeStatus">deprecatedTerm-admn-sts</termNote>'
            if term.forbidden
            else ""
        )
        yield f'      <termEntry id="c{number}">'
        if term.note:
            yield f"        <note>{_xml(term.note)}</note>"
        for code, text, mark in ((source, term.source, ""), (target, term.target, status)):
            yield f"        <langSet xml:lang={quoteattr(code)}><tig><term>{_xml(text)}</term>{mark}</tig></langSet>"
        yield "      </termEntry>"
    yield "    </body>\n  </text>\n</martif>"


def _table(stream: IO[bytes], format: str, rows: Iterable[Sequence[Cell]]) -> None:
    cleaned = ([clean(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    if format == "xlsx":
        _xlsx(stream, cleaned)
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
    return (
        ""
        if cell is None
        else f"'{cell}"
        if isinstance(cell, str) and FORMULA.match(cell)
        else str(cell)
    )


def _tsv_cell(cell: Cell) -> str:
    text = _inert(cell)
    return '"' + text.replace('"', '""') + '"' if text.startswith('"') else text


def _xlsx(stream: IO[bytes], rows: Iterable[Sequence[Cell]]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    def as_text(value: str) -> object:
        if len(value) > LONGEST_CELL:
            raise BadRequest(
                f"A cell of a spreadsheet holds {LONGEST_CELL:,} characters at most. Use another format."
            )
        cell = WriteOnlyCell(sheet, re.sub("_(?=x[0-9A-F]{4}_)", "_x005F_", value))
        cell.data_type, cell.quotePrefix = "s", bool(FORMULA.match(value))
        return cell

    book = Workbook(write_only=True)
    sheet = book.create_sheet("Mot Juste")
    sheet.freeze_panes = "A2"
    sheet.column_dimensions["A"].width = sheet.column_dimensions["B"].width = 40
    try:
        for number, row in enumerate(rows, 1):
            if number > limits.LONGEST_SHEET:
                raise BadRequest(
                    f"A spreadsheet holds {limits.LONGEST_SHEET:,} rows at most. Use another format."
                )
            sheet.append([as_text(cell) if isinstance(cell, str) else cell for cell in row])
    finally:
        # Saving is also what removes openpyxl's temporary file.
        book.save(stream)
