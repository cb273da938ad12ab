"""Rows from text with tabs, commas, semicolons or bars between its cells."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from shared.formats import limits
from shared.formats.files.source import Source
from shared.formats.tables.rows import FORMULA, SAMPLE_ROWS, TableRow

# The share of rows that must have the same number of cells for text to be a table.
REGULAR = 0.5
# The share of lines that must run on past their commas, as sentences do, for text to be prose.
PROSE = 0.6
# Lines that a quoted cell may run over in tab-separated text that is otherwise unquoted.
MOST_CELL_LINES = 50

_QUOTED = re.compile(r'"(?:[^"]|"")*+"')
_TWO_SCRIPTS = re.compile("(?i)[a-z][,;][а-я]|[а-я][,;][a-z]")
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?\W*$')
_ENDS_SENTENCE = re.compile(r"""[.!?…]["'”’»)]*\s*$""")

csv.field_size_limit(limits.LONGEST_LINE)


def delimited_rows(file: Source, format: str) -> Iterator[TableRow]:
    lines = file.lines()
    sample = list(islice(lines, SAMPLE_ROWS))
    delimiter = file.options.delimiter
    if sample and (declared := _SEPARATOR_LINE.match(sample[0])):
        delimiter = delimiter or declared[1]
        sample[0] = ""
    _blank_opening_comments(sample)
    if not delimiter:
        delimiter = _delimiter(sample, format)
        if not file.options.columns and _is_prose(sample, delimiter):
            raise file.other_format(
                f"it is prose with a {delimiter!r} in its sentences, not a table. "
                "If it is a table, set `delimiter`."
            )
    if delimiter == "\t" and not _needs_quotes(sample):
        rows = _tabbed_rows(chain(sample, lines), _usual_width(line.split("\t") for line in sample))
    else:
        rows = _quoted_rows(file, chain(sample, lines), delimiter)
    for row in rows:
        cells = [
            cell[1:] if cell[:1] == "'" and FORMULA.match(cell) else cell for cell in row.cells
        ]
        yield TableRow(row.line, cells)


def _blank_opening_comments(sample: list[str]) -> None:
    """OmegaT and others open a glossary with comments."""
    for place, line in enumerate(sample):
        is_comment = line.startswith("#") and not re.search("[\t,;]", line)
        if line.strip() and not is_comment and "-*-" not in line:
            return
        sample[place] = ""


def _is_prose(sample: list[str], delimiter: str) -> bool:
    """Whether most lines are one sentence, with a space after the sign that would cut it."""
    if delimiter not in ",;":
        return False
    cut = [line.split(delimiter) for line in sample if delimiter in line]
    sentences = [
        pieces
        for pieces in cut
        if pieces[1].startswith(" ")
        and not _ENDS_SENTENCE.search(pieces[0])
        and _ENDS_SENTENCE.search(pieces[-1])
        and not pieces[0].startswith('"')
    ]
    return len(sentences) > PROSE * len(cut)


def _tabbed_rows(lines: Iterator[str], width: int) -> Iterator[TableRow]:
    """Tab-separated text is seldom quoted, so a quote is text unless only a writer would put it."""
    ahead: deque[str] = deque()
    number = 0
    while (line := ahead.popleft() if ahead else next(lines, None)) is not None:
        number += 1
        if line.startswith('"') or '\t"' in line:
            ahead += islice(lines, MOST_CELL_LINES - len(ahead))
            if joined := _row_over_lines(line, ahead, width):
                yield TableRow(number, joined.cells)
                for _ in range(joined.line - 1):
                    ahead.popleft()
                    number += 1
                continue
        yield TableRow(number, _split(line))


def _row_over_lines(line: str, ahead: deque[str], width: int) -> TableRow | None:
    """The row that starts here, numbered by its last line, if it mends lines that are too short."""
    is_broken = any(0 < text.count("\t") + bool(text) < width for text in (line, *islice(ahead, 1)))
    if not is_broken and (not ahead or ahead[0]):
        return None
    reader = _reader([line, *ahead], "\t", strict=True)
    try:
        cells = next(reader)
    except csv.Error:
        return None
    return TableRow(reader.line_num, cells) if reader.line_num > 1 and len(cells) == width else None


def _split(line: str) -> list[str]:
    cells = line.split("\t")
    if '""' not in line:
        return cells
    return [
        cell[1:-1].replace('""', '"') if '""' in cell and _QUOTED.fullmatch(cell) else cell
        for cell in cells
    ]


def _quoted_rows(file: Source, lines: Iterable[str], delimiter: str) -> Iterator[TableRow]:
    reader = _reader(lines, delimiter, strict=True)
    start = 1
    try:
        for cells in reader:
            yield TableRow(start, cells)
            start = reader.line_num + 1
    except csv.Error as error:
        raise file.error(
            "a quoted cell does not end where it should. "
            "Double the quotes inside a cell, or set `delimiter`.",
            start,
        ) from error


def _reader(lines: Iterable[str], delimiter: str, strict: bool = False) -> Any:
    padded = re.compile(rf'(?<=[^"{re.escape(delimiter)}]") +$')
    ended = (padded.sub("", line.replace("\r", " ")) + "\n" for line in lines)
    return csv.reader(ended, delimiter=delimiter, strict=strict, skipinitialspace=delimiter != " ")


def _usual_width(rows: Iterable[list[str]]) -> int:
    widths = Counter(len(cells) for cells in rows if len(cells) > 1)
    return max(widths, key=widths.__getitem__, default=0)


def _regularity(rows: Iterable[list[str]]) -> float:
    """The share of rows that have the usual number of cells, if that is two or more."""
    widths = Counter(len(cells) for cells in rows if any(cells))
    usual = max((count for width, count in widths.items() if width > 1), default=0)
    return usual / max(widths.total(), 1)


def _mixed_cells(sample: list[str], delimiter: str) -> int:
    """Cells in which a separator parts two scripts, as where `cat,кошка; кот` is cut at the `;`."""
    cells = chain.from_iterable(_reader(sample, delimiter))
    return sum(bool(_TWO_SCRIPTS.search(cell)) for cell in cells)


def _delimiter(sample: list[str], format: str) -> str:
    filled = [line for line in sample if line.strip()]
    if sum("\t" in line.strip() for line in filled) * 2 >= len(filled):
        return "\t"
    # Where both fit, the commas are the text's own: semicolons are rare in it.
    scores = {delimiter: _regularity(_reader(sample, delimiter)) for delimiter in "\t;,|"}
    best = max(scores, key=lambda delimiter: (scores[delimiter], -_mixed_cells(sample, delimiter)))
    if format == "csv":
        return best if scores[best] > 0 else ","
    return best if scores[best] > REGULAR else "\t"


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
    quotes_all = all(_QUOTED.fullmatch(cell) for cell in cells)
    return quotes_all or _regularity(parsed) > _regularity(plain)
