"""Where a table has its source and its target, and what it says of them."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from shared.formats.direction import are_keys, could_be, is_one_language, is_reversed
from shared.formats.files.source import OtherLanguages, Source
from shared.formats.languages import lacking, language_script, named_language
from shared.formats.tables.headers import (
    ColumnLabel,
    column_labels,
    find_columns,
    find_header,
    first_data_row,
)
from shared.formats.tables.rows import TableRow
from shared.formats.variants import choose_for_file
from shared.languages import fit, same_language

_REMEDY = "Name the source and target columns with `columns`."
# A number, a date, or a name that ends in one.
_NUMBERED = re.compile(r"\S*\d[\d:Z]*")
# A column is sparse if it has under this share of the cells of the fullest.
SPARSE = 0.5
# Characters of a cell that a message shows.
SHOWN_LENGTH = 20


class _TextColumns(NamedTuple):
    source: int
    target: int
    source_language: str = ""
    target_language: str = ""

    def swapped(self) -> "_TextColumns":
        return _TextColumns(self.target, self.source)


@dataclass(frozen=True)
class TableLayout:
    """The columns of a table by what they hold, counted from 0."""

    sources: list[int]  # the main column, then any with further terms
    targets: list[int]
    start: int = 0  # rows before the data
    labels: list[ColumnLabel] = field(default_factory=list)  # none without a header
    source_language: str = ""
    target_language: str = ""
    # By role, the other columns that speak of the whole row.
    about_row: dict[str, list[int]] = field(default_factory=dict)
    # By the column of a term, those that say whether that term alone may be used.
    about_term: dict[int, list[int]] = field(default_factory=dict)

    @cached_property
    def is_plain(self) -> bool:
        """Whether a row is one pair with at most a note, as in all large tables."""
        has_one_pair = len(self.sources) == len(self.targets) == 1
        roles = set(self.about_row) - {"note", "other", "concept"}
        return has_one_pair and not roles and not self.about_term


def find_layout(file: Source, sample: list[TableRow], source: str, target: str) -> TableLayout:
    header = find_header(file, sample)
    text = None
    if file.options.columns:
        header, columns = find_columns(file, sample, header)
        if len(columns) != 2:
            raise file.error("`columns` must name two columns: the source, then the target.")
        text = _TextColumns(columns[0], columns[1])
    if header is None:
        start = first_data_row(sample)
        text = text or _by_content(file, sample, start, set(), source, target)
        return TableLayout([text.source], [text.target], start, about_row=_unnamed(sample, text))
    labels = column_labels(file, sample[header])
    text = text or _by_header(file, sample, header, labels, source, target)
    return _described(text, header + 1, labels)


def _unnamed(sample: list[TableRow], text: _TextColumns) -> dict[str, list[int]]:
    if {text.source, text.target} == {0, 1}:
        return {"note": [2]}  # as in OmegaT's glossaries
    is_keyed = 0 not in (text.source, text.target) and are_keys([row.cell(0) for row in sample])
    return {"key": [0]} if is_keyed else {}


def _described(text: _TextColumns, start: int, labels: list[ColumnLabel]) -> TableLayout:
    sources = _term_columns(text.source, text.target, labels)
    targets = _term_columns(text.target, text.source, labels)
    languages = {labels[column].language for column in sources + targets if column < len(labels)}
    about_row: dict[str, list[int]] = {}
    about_term: dict[int, list[int]] = {}
    for column, label in enumerate(labels):
        if column in sources + targets or not label.role:
            continue
        if owners := _owners(column, labels):
            for owner in owners:
                about_term.setdefault(owner, []).append(column)
        elif not label.language or label.language in languages:
            about_row.setdefault(label.role, []).append(column)
    return TableLayout(
        sources,
        targets,
        start,
        labels,
        text.source_language,
        text.target_language,
        about_row,
        about_term,
    )


def _term_columns(main: int, opposite: int, labels: list[ColumnLabel]) -> list[int]:
    """A side's main column, and the others with its name or with synonyms in its language."""
    if main >= len(labels) or labels[main] in (ColumnLabel(), *labels[opposite:][:1]):
        return [main]
    own = labels[main]
    further = []
    for column, label in enumerate(labels):
        is_repeat = label == own and not own.is_vague
        is_synonym = label.role == "synonym" and (
            label.language == own.language != ""
            or (not label.language and _text_before(column, labels) == main)
        )
        if column not in (main, opposite) and (is_repeat or is_synonym):
            further.append(column)
    return [main, *further]


def _text_before(column: int, labels: list[ColumnLabel]) -> int | None:
    before = [place for place in range(column) if labels[place].holds_text]
    return before[-1] if before else None


def _owners(column: int, labels: list[ColumnLabel]) -> list[int]:
    """The terms that a status belongs to; none if it belongs to the whole row."""
    label = labels[column]
    if label.role not in ("status", "term_info", "forbidden"):
        return []
    if label.language:
        own = [
            place
            for place, other in enumerate(labels)
            if other.holds_text and other.language == label.language
        ]
        return [place for place in own if place < column][-1:] or own
    owner = _text_before(column, labels)
    if _text_before(labels.index(label), labels) is None:
        # The first stands before every term, so each is of the term that follows it.
        following = (place for place in range(column, len(labels)) if labels[place].holds_text)
        owner = next(following, None)
    is_repeated = label.role == "term_info" or labels.count(label) > 1
    return [owner] if is_repeated and owner is not None else []


def _by_header(
    file: Source,
    sample: list[TableRow],
    header: int,
    labels: list[ColumnLabel],
    source: str,
    target: str,
) -> _TextColumns:
    named: dict[str, int] = {}
    for column, label in sorted(enumerate(labels), key=lambda pair: pair[1].is_vague):
        if label.language and label.holds_text:
            named.setdefault(label.language, column)
    if len(named) >= 2:
        return _by_language(file, named, sample[header].line, source, target)
    roles = [label.role for label in labels]
    if "source" in roles and "target" in roles:
        text = _TextColumns(roles.index("source"), roles.index("target"))
        if "source_language" in roles and "target_language" in roles:
            return text
    else:
        others = {column for column, label in enumerate(labels) if not label.holds_text}
        # A "definition" in the other script is a translation.
        if len(labels) == 2 and language_script(source) != language_script(target):
            others = set()
        text = _by_content(file, sample, header + 1, others, source, target)
    languages = {
        labels[column].language for column in (text.source, text.target) if column < len(labels)
    }
    if named and languages == set(named) and not same_language(source, target):
        raise file.other_languages(lacking(source, target, named), sample[header].line)
    for language, column in named.items():
        is_asked = fit(source, language) or fit(target, language)
        if is_asked and column in (text.source, text.target):
            is_source = fit(source, language) >= fit(target, language)
            return text if is_source == (column == text.source) else text.swapped()
    return _oriented(file, sample[header + 1 :], text, source, target)


def _by_language(
    file: Source, named: dict[str, int], line: int, source: str, target: str
) -> _TextColumns:
    try:
        sides = choose_for_file(file, list(named), source, target)
    except OtherLanguages as error:
        remedy = "If this row is no header, set `header` to false."
        raise file.other_languages(f"{error.cause} {remedy}", line) from error
    return _TextColumns(
        named[sides.source_language],
        named[sides.target_language],
        sides.source_language,
        sides.target_language,
    )


def _by_content(
    file: Source, sample: list[TableRow], start: int, others: set[int], source: str, target: str
) -> _TextColumns:
    rows = sample[start:]
    width = max(len(row.cells) for row in sample)
    cells = {
        column: [row.cell(column).strip() for row in rows]
        for column in range(width)
        if column not in others
    }
    columns = [column for column in cells if len(cells) == 2 or _is_text(cells[column])]
    columns = [column for column in columns if not are_keys(cells[column])]
    if len(columns) < 2:
        raise file.other_format(
            "it has no two columns of text. Set `columns` or `delimiter`, "
            "or name its other half with `second_file`.",
            sample[0].line,
        )
    _refuse_scattered(file, {column: cells[column] for column in columns}, sample[0].line)
    if len(columns) > 2 and language_script(source) != language_script(target):
        fitting = {_first_in_script(columns, cells, code) for code in (source, target)}
        if len(fitting) == 2 and None not in fitting:
            columns = [column for column in columns if column in fitting]
    elif len(columns) > 2 and all(cells[columns[2]]):
        chosen = f"columns {columns[0] + 1} and {columns[1] + 1}"
        file.warn(f"it has no header, so {chosen} are read. {_REMEDY}")
    text = _oriented(file, rows, _TextColumns(columns[0], columns[1]), source, target)
    if not same_language(source, target) and is_one_language(_pairs(rows, text), source, target):
        chosen = f"columns {columns[0] + 1} and {columns[1] + 1}"
        raise file.other_format(f"{chosen} are in the same language. {_REMEDY}", sample[0].line)
    return text


def _refuse_scattered(file: Source, cells: dict[int, list[str]], line: int) -> None:
    """Where the first columns are sparse and later ones are full, any two could be the pair."""
    filled = {column: list(filter(None, texts)) for column, texts in cells.items()}
    fullest = max(map(len, filled.values()))
    dense = [column for column in filled if len(filled[column]) >= SPARSE * fullest]
    if len(dense) > 2 and dense[:2] != list(filled)[:2]:
        listed = (f"{column + 1} ({filled[column][-1][:SHOWN_LENGTH]!r})" for column in dense)
        cause = f"it has text in columns {', '.join(listed)}, and no header that tells them apart."
        raise file.error(f"{cause} {_REMEDY}", line)


def _first_in_script(columns: list[int], cells: dict[int, list[str]], code: str) -> int | None:
    return next((column for column in columns if could_be(" ".join(cells[column]), code)), None)


def _is_text(cells: list[str]) -> bool:
    """As against numbers, dates and language codes."""
    filled = [cell for cell in cells if cell]
    worded = [cell for cell in filled if any(map(str.isalpha, cell))]
    worded = [cell for cell in worded if not _NUMBERED.fullmatch(cell)]
    # One cell may be a header that was not recognised.
    codes = [cell for cell in filled if named_language(cell)]
    is_code = len(codes) >= max(len(filled) - 1, 2) and len(set(codes)) <= 2
    return len(worded) * 2 >= len(filled) > 0 and not is_code


def _pairs(rows: list[TableRow], text: _TextColumns) -> list[tuple[str, str]]:
    return [(row.cell(text.source), row.cell(text.target)) for row in rows]


def _oriented(
    file: Source, rows: list[TableRow], text: _TextColumns, source: str, target: str
) -> _TextColumns:
    backward = bool(rows) and is_reversed(file, _pairs(rows, text), source, target, _REMEDY)
    return text.swapped() if backward else text
