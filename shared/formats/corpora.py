"""Monolingual text, a passage at a time."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, groupby, islice
from pathlib import Path

from shared.formats.corpus import annotated, documents
from shared.formats.corpus.wrapping import paragraphs
from shared.formats.detect import detect, refusal
from shared.formats.files import jsonl
from shared.formats.files.archives import display_name, matching_files, sources
from shared.formats.files.source import DEFAULTS, Location, ReadOptions, Report, Source
from shared.formats.outcome import counted
from shared.formats.records import Passage
from shared.formats.semantic import wordnet
from shared.formats.tables.columns import TITLE_ROWS, find_columns
from shared.formats.tables.rows import SAMPLE_ROWS, Row, tables
from shared.text import clean

# Without a telling name, a table's text is the column that is this many times as long as any other.
TEXT_COLUMN_LEAD = 2

_WORDNET_TABLES = re.compile(
    r"index\.(noun|verb|adj|adv|sense)|\w+\.(exc|vrb)|cntlist(\.rev)?|lexnames"
)
_ATTRIBUTION = re.compile(r"\s+(--|—)\s")


def corpus_files(path: str | Path) -> list[Path]:
    """The files that a path, folder or glob names, in the order in which they are read."""
    return matching_files(path)


def read_corpus(
    path: Location,
    options: ReadOptions = DEFAULTS,
    report: Report | None = None,
    language: str = "",
) -> Iterator[Passage]:
    """Clean passages from a file, folder, glob or archive. The language settles a legacy code
    page."""
    report = report or Report()
    with sources(path, options, report, [language] if language else []) as files:
        passages = (passage for file in files for passage in _passages(file, alone=len(files) == 1))
        yield from counted(passages, display_name(path), report, "text")


def _passages(file: Source, alone: bool) -> Iterator[Passage]:
    if not alone and _WORDNET_TABLES.fullmatch(file.filename):
        return
    format = detect(file)
    if format in ("conllu", "vertical"):
        yield from annotated.conllu(file) if format == "conllu" else annotated.vertical(file)
    elif format in ("csv", "tsv", "xlsx"):
        yield from _cleaned(_column(file, format))
    elif format in _READERS:
        yield from _cleaned(_READERS[format](file))
    elif alone:
        raise file.error(refusal(file, format, "a corpus"))
    else:
        file.skip("files in other formats", cause=refusal(file, format, "a corpus"))


def _cleaned(texts: Iterable[str]) -> Iterator[Passage]:
    return map(Passage, filter(None, map(clean, texts)))


def _plain(file: Source) -> Iterator[str]:
    if file.options.columns or file.options.delimiter:
        return _column(file, "csv")
    return paragraphs(file.lines(lenient=True))


def _leipzig(file: Source) -> Iterator[str]:
    return (line.split("\t", 1)[-1] for line in file.lines(lenient=True))


def _fortunes(file: Source) -> Iterator[str]:
    """Quotations between lines of `%`, without the names of their authors."""
    for is_divider, lines in groupby(file.lines(lenient=True), lambda line: line.rstrip() == "%"):
        if not is_divider:
            yield " ".join(line for line in lines if not _ATTRIBUTION.match(line))


def _column(file: Source, format: str) -> Iterator[str]:
    for _, rows in tables(file, format):
        sample = list(islice(rows, SAMPLE_ROWS))
        if sample:
            header, columns = _text_columns(file, sample)
            for row in chain(sample[0 if header is None else header + 1 :], rows):
                yield from map(row.cell, columns)


def _text_columns(file: Source, sample: list[Row]) -> tuple[int | None, list[int]]:
    """The header's row, if there is one, and the columns to read."""
    if file.options.columns:
        return find_columns(file, sample, 0 if file.options.header else None)
    for at, row in enumerate(sample[:TITLE_ROWS] if file.options.header is not False else []):
        names = [cell.strip().lower() for cell in row.cells]
        if name := next(
            (name for name in (*jsonl.TEXT_FIELDS, *file.languages) if name in names), None
        ):
            return at, [names.index(name)]
    width = max(len(row.cells) for row in sample)
    spaces = [sum(row.cell(column).strip().count(" ") for row in sample) for column in range(width)]
    best, *others = sorted(range(width), key=lambda column: -spaces[column])
    if others and spaces[best] <= TEXT_COLUMN_LEAD * spaces[others[0]]:
        raise file.error(
            f"columns {best + 1} and {others[0] + 1} could both be the text. Name it with `columns`."
        )
    has_header = (
        " " not in sample[0].cell(best).strip()
        if file.options.header is None
        else file.options.header
    )
    return 0 if has_header else None, [best]


_READERS: dict[str, Callable[[Source], Iterable[str]]] = {
    "text": _plain,
    "lines": lambda file: file.lines(lenient=True),
    "html": documents.html,
    "docx": documents.docx,
    "jsonl": jsonl.texts,
    "leipzig": _leipzig,
    "wordnet": wordnet.glosses,
    "fortune": _fortunes,
}
