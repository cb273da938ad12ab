"""Pairs from a table, whatever its title, header, extra columns and column order."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from unicodedata import normalize

from shared.errors import FileError
from shared.formats.files.source import Source
from shared.formats.languages import named_language
from shared.formats.memory.statuses import YES, TranslationStatus, read_status
from shared.formats.records import Term, TranslationUnit
from shared.formats.tables.headers import column_labels, find_header
from shared.formats.tables.layout import TableLayout, find_layout
from shared.formats.tables.rows import DELIMITED_FORMATS, SAMPLE_ROWS, TableRow
from shared.formats.tables.sheets import tables
from shared.formats.termbase.concepts import FORBIDDEN, Designation, concept_terms, full_note
from shared.formats.variants import VariantChooser, oriented

TablePair = TranslationUnit | Term

_ALLOWED = re.compile(
    r"(?i)^$|^ok$|prefer|admitted|approved|allowed|accepted|standard|recommended|"
    r"предпочт|допуст|утвержд|bevorzugt|zugelassen"
)
_NO = re.compile(r"(?i)|no?|false|0|-|нет|nein|non|não|nee|falsch|faux|ложь")


def read_table(file: Source, format: str, source: str, target: str) -> Iterator[TablePair]:
    """The pairs of every sheet that has some. A side may be empty.

    A pair that the table forbids or deprecates is a `Term`, and any other is a unit.
    """
    failures: list[tuple[str, FileError]] = []
    has_pairs = False
    for sheet in tables(file, format):
        sample = list(islice(sheet.rows, SAMPLE_ROWS))
        if not sample:
            continue
        try:
            pairs = _sheet_pairs(file, format, sample, sheet.rows, source, target)
        except FileError as error:
            failures.append((sheet.name, error))
        else:
            has_pairs = True
            yield from pairs
    if failures and not has_pairs:
        raise failures[0][1]
    if not has_pairs and format in ("docx", "html"):
        raise file.other_format("it is a document with no table. It can be read as a corpus.")
    for name, failure in failures:
        file.warn(f"the sheet {name!r} is left out: {failure.cause}")


def _sheet_pairs(
    file: Source,
    format: str,
    sample: list[TableRow],
    rest: Iterator[TableRow],
    source: str,
    target: str,
) -> Iterator[TablePair]:
    header = find_header(file, sample)
    if header is not None and not file.options.columns:
        roles = [label.role for label in column_labels(file, sample[header])]
        if {"concept", "language", "source"} <= set(roles) and "target" not in roles:
            return _term_a_row(file, chain(sample[header + 1 :], rest), roles, source, target)
    layout = find_layout(file, sample, source, target)
    rows: Iterator[TableRow] = chain(sample[layout.start :], rest)
    if layout.labels and format in DELIMITED_FORMATS and "\t" not in file.opening:
        rows = _fitting(file, rows, len(layout.labels))
    if {"source_language", "target_language"} <= set(layout.about_row):
        return _with_own_languages(file, rows, layout, source, target)
    return chain.from_iterable(_row_pairs(file, row, layout) for row in rows)


def _fitting(file: Source, rows: Iterator[TableRow], width: int) -> Iterator[TableRow]:
    """A comma that should have been quoted shifts every cell after it."""
    for row in rows:
        if any(map(str.strip, row.cells[width:])):
            cause = "it has more cells than the header. Put quotes round its text."
            file.skip("with too many cells", row.line, cause)
        else:
            yield row


def _with_own_languages(
    file: Source, rows: Iterator[TableRow], layout: TableLayout, source: str, target: str
) -> Iterator[TablePair]:
    """A table in which each row states its two languages."""
    chooser = VariantChooser(file, source, target)
    for row in rows:
        original = row.cell(layout.about_row["source_language"][0]).strip()
        translation = row.cell(layout.about_row["target_language"][0]).strip()
        sides = chooser.choose_stated(original, translation)
        if not sides.is_pair:
            file.skip("in other languages")
            continue
        for pair in _row_pairs(file, row, layout):
            if isinstance(pair, TranslationUnit):
                yield oriented(pair, sides)
            elif sides.source == 0:
                yield pair
            else:
                yield Term(pair.target, pair.source, pair.forbidden, pair.note, pair.outdated)
    chooser.finish()


def _row_pairs(file: Source, row: TableRow, layout: TableLayout) -> list[TablePair]:
    if layout.is_plain:
        notes = [row.cell(column) for column in layout.about_row.get("note", ())]
        unit = TranslationUnit(
            row.cell(layout.sources[0]),
            row.cell(layout.targets[0]),
            layout.source_language,
            layout.target_language,
            note=full_note([], notes) if any(notes) else "",
        )
        return [unit]
    return _DescribedRow(file, row, layout).pairs()


class _DescribedRow:
    """A row with statuses, several terms a side, or anything else beyond a note."""

    def __init__(self, file: Source, row: TableRow, layout: TableLayout) -> None:
        self._file = file
        self._row = row
        self._layout = layout

    def pairs(self) -> list[TablePair]:
        layout = self._layout
        row_columns = [*layout.about_row.get("status", ()), *layout.about_row.get("forbidden", ())]
        concept = Designation(
            "", self._usage(row_columns), self._cells("definition"), self._cells("note")
        )
        sources = self._designations(layout.sources, [])
        targets = self._designations(layout.targets, layout.about_row.get("forbidden", []))
        status = self._translation_status()
        return [
            term if term.forbidden or term.outdated else self._unit(term, status)
            for term in concept_terms(sources, targets, concept)
        ]

    def _unit(self, term: Term, status: TranslationStatus) -> TranslationUnit:
        return TranslationUnit(
            term.source,
            term.target,
            self._layout.source_language,
            self._layout.target_language,
            context=next(filter(None, self._cells("key")), ""),
            approved=status.approved,
            doubt=status.doubt,
            note=term.note,
        )

    def _cell(self, column: int) -> str:
        return normalize("NFKC", self._row.cell(column)).strip()

    def _cells(self, role: str) -> list[str]:
        return [self._row.cell(column).strip() for column in self._layout.about_row.get(role, ())]

    def _designations(self, columns: list[int], lists: list[int]) -> list[Designation]:
        """The terms of one side, and those that a `forbidden` column names instead of marking."""
        about_term = self._layout.about_term
        terms = [
            Designation(self._row.cell(column), self._usage(about_term.get(column, [])))
            for column in columns
            if self._cell(column)
        ]
        lists = [*lists, *(about for column in columns for about in about_term.get(column, []))]
        for column in filter(self._lists_terms, dict.fromkeys(lists)):
            named = self._row.cell(column).split(";")
            terms += [Designation(text, "forbidden") for text in named if text.strip()]
        return terms or [Designation("")]

    def _lists_terms(self, column: int) -> bool:
        cell = self._cell(column)
        is_mark = YES.fullmatch(cell) or _NO.fullmatch(cell) or FORBIDDEN.search(cell)
        is_text = any(map(str.isalpha, cell)) and not is_mark
        return self._layout.labels[column].role == "forbidden" and is_text

    def _usage(self, columns: list[int]) -> str:
        """What these columns say of whether a term may be used."""
        statuses = []
        for column in columns:
            cell = self._cell(column)
            role = self._layout.labels[column].role
            if role == "forbidden":
                is_marked = not _NO.fullmatch(cell) and not self._lists_terms(column)
                cell = "forbidden" if is_marked else ""
            elif role == "status" and not _is_understood(cell):
                self._file.warn(
                    f"the status {cell!r} is taken to allow a term. Write `forbidden` to ban one."
                )
            statuses.append(cell)
        return " ".join(statuses)

    def _translation_status(self) -> TranslationStatus:
        if any(map(YES.fullmatch, self._cells("fuzzy"))):
            return TranslationStatus(approved=False, doubt="fuzzy")
        own = self._layout.about_term.get(self._layout.targets[0], [])
        statuses = list(map(read_status, [*self._cells("status"), *map(self._cell, own)]))
        for status in statuses:
            if status.doubt:
                return status
        for mark in self._cells("approved"):
            return TranslationStatus(approved=bool(YES.fullmatch(mark)))
        return statuses[0] if statuses else TranslationStatus()


def _is_understood(status: str) -> bool:
    is_usage = FORBIDDEN.search(status) or _ALLOWED.search(status)
    return bool(is_usage) or read_status(status).approved is not None


def _term_a_row(
    file: Source, rows: Iterable[TableRow], roles: list[str], source: str, target: str
) -> Iterator[Term]:
    """A table such as IATE's, with a row for each term and its concept's number beside it."""

    def cells(row: TableRow, *wanted: str) -> list[str]:
        return [row.cell(column).strip() for column, role in enumerate(roles) if role in wanted]

    concepts: dict[str, dict[str, list[Designation]]] = {}
    for row in rows:
        designation = Designation(
            cells(row, "source")[0],
            " ".join(cells(row, "status", "term_info")),
            cells(row, "definition"),
            cells(row, "note"),
        )
        languages = concepts.setdefault(cells(row, "concept")[0], {})
        label = cells(row, "language")[0]
        languages.setdefault(named_language(label) or label, []).append(designation)
    chooser = VariantChooser(file, source, target)
    for languages in concepts.values():
        sides = chooser.choose(tuple(languages))
        if sides.source is None or sides.target is None:
            file.skip(f"without {source if sides.source is None else target}")
        else:
            terms = list(languages.values())
            yield from concept_terms(terms[sides.source], terms[sides.target], Designation(""))
    chooser.finish()
