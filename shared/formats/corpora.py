"""Monolingual text, a passage at a time."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, groupby, islice
from pathlib import Path

from shared.formats.corpus import annotated, documents, pages, pdf, subtitles
from shared.formats.corpus.wrapping import paragraphs
from shared.formats.detect import detect, refusal
from shared.formats.direction import other_language
from shared.formats.files import jsonl
from shared.formats.files.archives import display_name, matching_files, sources
from shared.formats.files.source import DEFAULTS, Location, ReadOptions, Report, Source
from shared.formats.languages import lacking, named_language
from shared.formats.options import RESOURCE_FORMATS, TABLE_FORMATS
from shared.formats.outcome import counted, surviving
from shared.formats.records import Passage
from shared.formats.resources.names import resource_name
from shared.formats.resources.pairing import resource_texts
from shared.formats.resources.xcstrings import xcstrings_texts
from shared.formats.semantic import wordnet
from shared.formats.tables.headers import TITLE_ROWS, NamedColumns, find_columns
from shared.formats.tables.rows import SAMPLE_ROWS, TableRow
from shared.formats.tables.sheets import tables
from shared.languages import closest, fit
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
        if len(files) == 1 and not report.first_failure:
            passages = file_passages(files[0])
        else:
            texts = [file for file in files if not _WORDNET_TABLES.fullmatch(file.filename)]
            passages = chain.from_iterable(surviving(file, file_passages(file)) for file in texts)
        yield from counted(passages, display_name(path), report, "text")


def file_passages(file: Source) -> Iterator[Passage]:
    format = detect(file)
    if format == "conllu":
        yield from annotated.conllu(file)
    elif format == "vertical":
        yield from annotated.vertical(file)
    elif format in TABLE_FORMATS:
        yield from _cleaned(_column(file, format))
    elif format in _READERS:
        yield from _cleaned(_READERS[format](file))
    else:
        raise file.other_format(refusal(file, format, "a corpus"))


def _cleaned(texts: Iterable[str]) -> Iterator[Passage]:
    return map(Passage, filter(None, map(clean, texts)))


def _plain(file: Source) -> Iterator[str]:
    if file.options.columns or file.options.delimiter:
        return _column(file, "csv")
    return paragraphs(file.lines(lenient=True))


def _resource(file: Source) -> Iterator[str]:
    """A folder of resources has every language, so a file's name must not name another."""
    language = resource_name(file).language
    if language and file.languages and not any(fit(code, language) for code in file.languages):
        raise file.other_languages(f"by its name, {lacking(file.languages[0], None, [language])}")
    texts = list(resource_texts(file))
    is_unchecked = len(file.languages) == 1 and not language
    if is_unchecked and (actual := other_language(texts, file.languages[0])):
        raise file.other_languages(lacking(file.languages[0], None, [actual]))
    return iter(texts)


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


def _text_columns(file: Source, sample: list[TableRow]) -> NamedColumns:
    if file.options.columns:
        return find_columns(file, sample, 0 if file.options.header else None)
    if file.options.header is not False:
        for place, row in enumerate(sample[:TITLE_ROWS]):
            if (column := _column_by_name(file, row)) is not None:
                return NamedColumns(place, [column])
    width = max(len(row.cells) for row in sample)
    spaces = [sum(row.cell(column).strip().count(" ") for row in sample) for column in range(width)]
    best, *others = sorted(range(width), key=lambda column: -spaces[column])
    if others and spaces[best] <= TEXT_COLUMN_LEAD * spaces[others[0]]:
        rivals = f"columns {best + 1} and {others[0] + 1}"
        raise file.error(f"{rivals} could both be the text. Name it with `columns`.")
    has_header = file.options.header
    if has_header is None:
        has_header = " " not in sample[0].cell(best).strip()
    return NamedColumns(0 if has_header else None, [best])


def _column_by_name(file: Source, row: TableRow) -> int | None:
    names = [cell.strip().lower() for cell in row.cells]
    for name in jsonl.TEXT_FIELDS:
        if name in names:
            return names.index(name)
    tags = [named_language(name, file.languages) or "" for name in names]
    tag = closest(file.languages[0], tags) if file.languages else None
    return tags.index(tag) if tag else None


_READERS: dict[str, Callable[[Source], Iterable[str]]] = {
    "text": _plain,
    "lines": lambda file: file.lines(lenient=True),
    "html": pages.html,
    "epub": pages.epub,
    "docx": documents.docx,
    "odt": documents.odt,
    "pptx": documents.pptx,
    "pdf": pdf.pdf,
    "subtitles": subtitles.subtitles,
    **dict.fromkeys(RESOURCE_FORMATS, _resource),
    "xcstrings": xcstrings_texts,
    "jsonl": jsonl.texts,
    "leipzig": _leipzig,
    "wordnet": wordnet.glosses,
    "fortune": _fortunes,
}
