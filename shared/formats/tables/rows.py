"""Rows of cells from delimited text and from spreadsheets."""

import csv
import re
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any, NamedTuple

from shared.errors import FileError
from shared.formats import limits
from shared.formats.files.archives import open_zip
from shared.formats.files.source import Source

# Rows that the delimiter, the quoting and the columns are judged by.
SAMPLE_ROWS = 200
# Columns read from a sheet. Formatting alone can stretch one to 16,384.
WIDEST_SHEET = 512

# A spreadsheet runs a cell that starts so, unless an apostrophe comes first.
FORMULA = re.compile(r"'*[=+\-@]")
_QUOTED = re.compile(r'"(?:[^"]|"")*+"')
_TWO_SCRIPTS = re.compile("(?i)[a-z][,;][а-я]|[а-я][,;][a-z]")
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?\W*$')

csv.field_size_limit(limits.LONGEST_LINE)


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return sum(bool(cell.strip()) for cell in self.cells)


def tables(source: Source, format: str) -> Iterator[tuple[str, Iterator[Row]]]:
    """Each sheet's name and its rows that are not empty. Delimited text is one sheet with no
    name."""
    for name, rows in _sheets(source) if format == "xlsx" else [("", _delimited(source, format))]:
        yield name, (row for row in rows if any(map(str.strip, row.cells)))


def _delimited(source: Source, format: str) -> Iterator[Row]:
    lines = source.lines()
    sample = list(islice(lines, SAMPLE_ROWS))
    delimiter = source.options.delimiter
    if sample and (declared := _SEPARATOR_LINE.match(sample[0])):
        delimiter, sample[0] = delimiter or declared[1], ""
    # OmegaT and others open a glossary with comments.
    for at, line in enumerate(sample):
        if (
            line.strip()
            and (not line.startswith("#") or re.search("[\t,;]", line))
            and "-*-" not in line
        ):
            break
        sample[at] = ""
    delimiter = delimiter or _delimiter(sample, format)
    if delimiter == "\t" and not _needs_quotes(sample):
        rows: Iterable[Row] = (
            Row(at, _split(line)) for at, line in enumerate(chain(sample, lines), 1)
        )
    else:
        rows = _parsed(source, chain(sample, lines), delimiter)
    for row in rows:
        yield Row(
            row.line,
            [cell[1:] if cell[:1] == "'" and FORMULA.match(cell) else cell for cell in row.cells],
        )


def _split(line: str) -> list[str]:
    """Tab-separated text is seldom quoted, so quotes are text unless they are doubled as only a
    writer would."""
    cells = line.split("\t")
    if '""' not in line:
        return cells
    return [
        cell[1:-1].replace('""', '"') if '""' in cell and _QUOTED.fullmatch(cell) else cell
        for cell in cells
    ]


def _parsed(source: Source, lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    reader, start = _reader(lines, delimiter, strict=True), 1
    try:
        for cells in reader:
            yield Row(start, cells)
            start = reader.line_num + 1
    except csv.Error as error:
        cause = "a quoted cell does not end where it should. Double the quotes inside a cell, or set `delimiter`."
        raise source.error(cause, start) from error


def _reader(lines: Iterable[str], delimiter: str, strict: bool = False) -> Any:
    padded = re.compile(rf'(?<=[^"{re.escape(delimiter)}]") +$')
    ended = (padded.sub("", line.replace("\r", " ")) + "\n" for line in lines)
    return csv.reader(ended, delimiter=delimiter, strict=strict, skipinitialspace=delimiter != " ")


def _regularity(rows: Iterable[list[str]]) -> float:
    """The share of rows that have the usual number of cells, if that is two or more."""
    widths = Counter(len(cells) for cells in rows if any(cells))
    return max((count for width, count in widths.items() if width > 1), default=0) / max(
        widths.total(), 1
    )


def _mixed_cells(sample: list[str], delimiter: str) -> int:
    """Cells in which a separator parts Latin from Cyrillic, as where `cat,кошка; кот` is cut at the
    semicolon."""
    return sum(
        bool(_TWO_SCRIPTS.search(cell)) for cells in _reader(sample, delimiter) for cell in cells
    )


def _delimiter(sample: list[str], format: str) -> str:
    filled = [line for line in sample if line.strip()]
    if sum("\t" in line.strip() for line in filled) * 2 >= len(filled):
        return "\t"
    # Where both fit, the commas are the text's own: semicolons are rare in it.
    scores = {delimiter: _regularity(_reader(sample, delimiter)) for delimiter in "\t;,|"}
    best = max(scores, key=lambda delimiter: (scores[delimiter], -_mixed_cells(sample, delimiter)))
    return (
        best if scores[best] > (0.5 if format != "csv" else 0) else "," if format == "csv" else "\t"
    )


def _needs_quotes(sample: list[str]) -> bool:
    """Whether tab-separated text quotes every cell, or has cells that hold tabs or line breaks."""
    plain = [line.split("\t") for line in sample if line.strip()]
    cells = [cell for row in plain if len(row) > 1 for cell in row if cell and not cell.isdigit()]
    if not any(cell.startswith('"') for cell in cells):
        return False
    try:
        parsed = list(_reader(sample, "\t", strict=True))
    except csv.Error as error:
        # The sample may end inside a cell.
        if len(sample) < SAMPLE_ROWS or "end of data" not in str(error):
            return False
        parsed = list(_reader(sample, "\t"))[:-1]
    return all(_QUOTED.fullmatch(cell) for cell in cells) or _regularity(parsed) > _regularity(
        plain
    )


def _sheets(source: Source) -> Iterator[tuple[str, Iterator[Row]]]:
    from openpyxl import load_workbook

    with open_zip(source) as archive:
        _refuse_doctypes(source, archive)
        try:
            with warnings.catch_warnings(action="ignore"):
                book = load_workbook(archive.fp, read_only=True, data_only=True, keep_links=False)
        except Exception as error:  # openpyxl lets every kind of error out of a damaged file
            raise source.damaged(error) from error
        wanted = source.options.sheet
        if wanted and wanted not in book.sheetnames:
            raise source.error(
                f"it has no sheet {wanted!r}. Its sheets are: {', '.join(book.sheetnames)}."
            )
        for sheet in book.worksheets:
            if sheet.title == wanted or (not wanted and sheet.sheet_state == "visible"):
                yield sheet.title, _sheet_rows(source, sheet)


def _refuse_doctypes(source: Source, archive: Any) -> None:
    """No spreadsheet program writes a DTD, and openpyxl would expand its entities."""
    for name in archive.namelist():
        try:
            with archive.open(name) as part:
                start = part.read(1 << 16).replace(b"\0", b"")
        except Exception as error:
            raise source.damaged(error) from error
        prologue = re.match(rb"\W{0,3}?(?:\s|<\?.*?\?>|<!--.*?-->)*+<!", start, re.DOTALL)
        if prologue and name.endswith((".xml", ".rels")):
            raise source.error(f"its part {name} has a DTD, which is never loaded.")


def _sheet_rows(source: Source, sheet: Any) -> Iterator[Row]:
    try:
        # Many writers state the wrong size.
        sheet.reset_dimensions()
        for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
            if line > limits.LONGEST_SHEET:
                raise source.error(f"a sheet has more than {limits.LONGEST_SHEET:,} rows.")
            yield Row(line, [_cell_text(value) for value in values[:WIDEST_SHEET]])
    except FileError:
        raise
    except Exception as error:
        raise source.damaged(error) from error


def _cell_text(value: object) -> str:
    if isinstance(value, str):
        # Excel's escape for characters that XML cannot hold.
        return (
            re.sub("_x(00[0-9A-F]{2})_", lambda match: chr(int(match[1], 16)), value)
            if "_x" in value
            else value
        )
    return (
        ""
        if value is None
        else str(int(value) if isinstance(value, float) and value.is_integer() else value)
    )
