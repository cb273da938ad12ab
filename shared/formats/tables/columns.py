"""Pairs from a table, whatever its title, header, extra columns and column order."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice
from unicodedata import normalize

from shared.errors import FileError
from shared.formats.direction import could_be, is_reversed
from shared.formats.files.source import Source
from shared.formats.languages import base_code, closest, lacking, named_language, script
from shared.formats.records import Term
from shared.formats.tables.rows import SAMPLE_ROWS, Row, tables
from shared.text import clean

# Rows of title and remarks that may stand above a header.
TITLE_ROWS = 10

_ROLES = {
    "source_language": r"(source|src) ?(lang(uage)?|locale)( code)?",
    "target_language": r"(target|tgt|trg) ?(lang(uage)?|locale)( code)?",
    "source": r"(source|src|original) ?(string|term|text|segment|word|sentence|phrase)?|term|word|headword|msgid|"
    r"термин|слово|оригинал|источник|исходный текст|begriff|benennung|quelle|ausgangstext|quelltext|terme|bron",
    "target": r"(target|tgt|trg|translated) ?(string|term|text|segment|word|sentence|phrase)?|translations?|"
    r"equivalent|msgstr|перевод|übersetzung|ziel|zieltext|traduction|cible|vertaling|doel",
    "note": r"notes?|comments?|remarks?|description|definition|explanation|примечани[ея]|комментарий|определение|"
    r"kommentar|anmerkung|notiz|commentaire|remarque|opmerking",
    "forbidden": r"forbidden|do not use|banned|запрещ[её]н\w*|verboten|interdit|verboden",
    "status": r"(term |usage |administrative )?status|usage|flags?|статус|statut",
    "other": r"#|№|n[or]\.?|(\w+ ?)?id|key|pos|part of speech|context|domain|subject|category|date|author|count|score",
}
_YES = re.compile(r"(?i)y(es)?|true|1|x|да|ja|oui|wahr|истина|forbidden")
FORBIDDEN = re.compile(
    r"(?i)forbidden|prohibited|deprecated|superseded|obsol[eè]te|not ?(recommended|allowed)|do not use|banned|rejected|"
    r"запрещ|устарев|не использ|verbot|veraltet|abgelehnt|interdit|déconseillé|proscrit|verboden|verouderd"
)
_ALLOWED = re.compile(
    r"(?i)^$|^ok$|prefer|admitted|approved|allowed|accepted|standard|предпочт|допуст|утвержд|bevorzugt"
)
_REMEDY = "Name the source and target columns with `columns`."


@dataclass(frozen=True)
class Layout:
    source: int
    target: int
    start: int = 0  # rows before the data
    width: int | None = None  # of the header
    note: int | None = None
    forbidden: int | None = None
    status: int | None = None
    languages: tuple[int, int] | None = None  # columns that give each row's languages


def read_table(file: Source, format: str, source: str, target: str) -> Iterator[Term]:
    """The pairs of every sheet that has some. A side may be empty."""
    failures, found = [], False
    for sheet, rows in tables(file, format):
        sample = list(islice(rows, SAMPLE_ROWS))
        if not sample:
            continue
        try:
            layout = _layout(file, sample, source, target)
        except FileError as error:
            failures.append((sheet, error))
            continue
        found = True
        data = chain(sample[layout.start :], rows)
        is_quoted = format != "xlsx" and "\t" not in file.opening
        yield from _terms(
            file, _fitting(file, data, layout.width) if is_quoted else data, layout, source, target
        )
    if failures and not found:
        raise failures[0][1]
    for sheet, failure in failures:
        file.report.warn(f"{file.name}: the sheet {sheet!r} is left out: {failure.cause}")


def _fitting(file: Source, rows: Iterator[Row], width: int | None) -> Iterator[Row]:
    """A comma that should have been quoted shifts every cell after it."""
    for row in rows:
        if width and any(map(str.strip, row.cells[width:])):
            file.skip(
                "with too many cells",
                row.line,
                "it has more cells than the header. Put quotes round its text.",
            )
        else:
            yield row


def _terms(
    file: Source, rows: Iterator[Row], layout: Layout, source: str, target: str
) -> Iterator[Term]:
    asked, found = (base_code(source), base_code(target)), False
    present: set[str] = set()
    for row in rows:
        sides = row.cell(layout.source), row.cell(layout.target)
        codes = tuple(base_code(row.cell(column)) for column in layout.languages or ())
        if any(codes) and codes != asked:
            present.update(codes)
            if codes != asked[::-1]:
                file.skip("in other languages")
                continue
            sides = sides[::-1]
        found = True
        marked, status = (
            normalize("NFKC", row.cell(column)).strip()
            for column in (layout.forbidden, layout.status)
        )
        forbidden = _YES.fullmatch(marked) or FORBIDDEN.search(f"{marked}\n{status}")
        if not forbidden and not _ALLOWED.search(status):
            file.report.warn(
                f"{file.name}: the status {status!r} is taken to allow a term. Write `forbidden` to ban one."
            )
        yield Term(*sides, forbidden=bool(forbidden), note=row.cell(layout.note))
    if present and not found:
        raise file.error(lacking(source, target, present))


def _role(cell: str) -> str | None:
    label = re.sub(r"[\s_-]+", " ", clean(cell).lower()).strip(" :*")
    return next((role for role, names in _ROLES.items() if re.fullmatch(names, label)), None)


def _label(file: Source, cell: str) -> tuple[str | None, str | None]:
    """A header cell's role and language: `Source (en-US)` has both."""
    cell = clean(cell)
    if len(cell) > 60:
        return None, None
    role, code = _role(cell), named_language(cell)
    # `id` and `no` are numbers, unless Indonesian or Norwegian is asked for.
    if code and code in map(base_code, file.languages):
        return None, code
    if role or code:
        return role, None if role else code
    parts = re.split(r"[\s_:()\[\]]+", cell.strip(" )]"))
    for cut in range(1, len(parts)):
        for words, name in ((parts[:cut], parts[cut:]), (parts[cut:], parts[:cut])):
            role, code = (
                _role(" ".join(words).replace("text", "term")),
                named_language("-".join(name)),
            )
            if role and code:
                return role, code
    return None, None


def _header(file: Source, sample: list[Row]) -> int | None:
    """Which row names the columns: one that names two things, as a rule with no row of data above
    it."""
    if file.options.header is False:
        return None
    # Both languages, or both roles, are a header whatever stands above them.
    for at, row in enumerate(sample[:TITLE_ROWS]):
        named = {
            base_code(code) if code else role
            for role, code in (_label(file, cell) for cell in row.cells)
        }
        has_both = len(asked := set(map(base_code, file.languages))) == 2 and asked <= named
        if has_both or ({"source", "target"} <= named and not _is_translation(file, row)):
            return at
    usual = sorted(row.filled for row in sample)[len(sample) // 2]
    for at, row in enumerate(sample[:TITLE_ROWS]):
        labels = {code or role for role, code in (_label(file, cell) for cell in row.cells)} - {
            None
        }
        if len(labels) >= 2 and not _is_translation(file, row):
            return at
        if row.filled >= max(usual, 2) and not row.cells[0].rstrip().endswith(":"):
            return at if file.options.header else None
    return 0 if file.options.header else None


def _is_translation(file: Source, row: Row) -> bool:
    """`source, источник` is a pair of a glossary; `Термин, Перевод` is a header."""
    labels = [_label(file, cell) for cell in row.cells if cell.strip()]
    return (
        len(labels) == 2
        and not any(code for _, code in labels)
        and row.cells[0].isascii() != "".join(row.cells).isascii()
    )


def _layout(file: Source, sample: list[Row], source: str, target: str) -> Layout:
    at = _header(file, sample)
    if file.options.columns:
        at, chosen = find_columns(file, sample, at)
        if len(chosen) != 2:
            raise file.error("`columns` must name two columns: the source, then the target.")
        layout = Layout(chosen[0], chosen[1], _first_row(sample) if at is None else at + 1)
    elif at is None:
        layout = _by_content(file, sample, _first_row(sample), set(), source, target)
    else:
        layout = _by_header(file, sample, at, source, target)
    if at is None:
        # As in OmegaT's glossaries.
        return replace(layout, note=2) if {layout.source, layout.target} == {0, 1} else layout
    roles = [_label(file, cell)[0] for cell in sample[at].cells]
    note, forbidden, status = (
        roles.index(role) if role in roles else None for role in ("note", "forbidden", "status")
    )
    return replace(layout, width=len(roles), note=note, forbidden=forbidden, status=status)


def find_columns(
    file: Source, sample: list[Row], header: int | None
) -> tuple[int | None, list[int]]:
    """The columns that the options name, and the header's row, which a name gives away."""
    wanted = [column.lower() for column in file.options.columns]
    if all(column.isdecimal() for column in wanted):
        width = max(len(row.cells) for row in sample)
        if not all(0 < int(column) <= width for column in wanted):
            raise file.error(
                f"`columns` must be numbers from 1 to {width}, or names from the header."
            )
        return header, [int(column) - 1 for column in wanted]
    for at, row in enumerate(sample[:TITLE_ROWS]):
        names = [clean(cell).lower() for cell in row.cells]
        if all(column in names for column in wanted):
            return at, [names.index(column) for column in wanted]
    listed = ", ".join(clean(cell)[:30] for cell in sample[header or _first_row(sample)].cells)
    raise file.error(
        f"it has no columns named {', '.join(file.options.columns)}. Its first row is: {listed}."
    )


def _first_row(sample: list[Row]) -> int:
    """The first row of data in a table with no header: a title fills one cell."""
    return next((at for at, row in enumerate(sample[:TITLE_ROWS]) if row.filled > 1), 0)


def _by_header(file: Source, sample: list[Row], at: int, source: str, target: str) -> Layout:
    labels = [_label(file, cell) for cell in sample[at].cells]
    roles = [role for role, _ in labels]
    named: dict[str, int] = {}
    for column, (role, code) in enumerate(labels):
        if code and role in (None, "source", "target"):
            named.setdefault(code, column)
    first, second = closest(source, named, target), closest(target, named, source)
    if first and second and first != second:
        return Layout(named[first], named[second], at + 1)
    if len(named) >= 2:
        raise file.error(
            f"{lacking(source, target, named)} If this row is no header, set `header` to false.",
            sample[at].line,
        )
    if "source" in roles and "target" in roles:
        layout = Layout(roles.index("source"), roles.index("target"), at + 1)
        if "source_language" in roles and "target_language" in roles:
            return replace(
                layout, languages=(roles.index("source_language"), roles.index("target_language"))
            )
    else:
        # A "definition" in the other script is a translation, and "source language" may head the
        # text itself.
        others = {
            column
            for column, role in enumerate(roles)
            if role in ("other", "forbidden", "status", "note")
        }
        if len(roles) == 2 and script(source) != script(target):
            others = set()
        layout = _by_content(file, sample, at + 1, others, source, target)
    if (first and named[first] == layout.target) or (second and named[second] == layout.source):
        return replace(layout, source=layout.target, target=layout.source)
    return layout if first or second else _oriented(file, sample, layout, source, target)


def _by_content(
    file: Source, sample: list[Row], start: int, others: set[int], source: str, target: str
) -> Layout:
    rows = sample[start:]
    width = max(len(row.cells) for row in sample)
    texts = {
        column: [row.cell(column).strip() for row in rows]
        for column in range(width)
        if column not in others
    }
    columns = [column for column, cells in texts.items() if len(texts) == 2 or _is_text(cells)]
    if len(columns) < 2:
        cause = "it has no two columns of text. Set `columns` or `delimiter`, or name its other half with `second_file`."
        raise file.error(cause, sample[0].line)
    if len(columns) > 2 and script(source) != script(target):
        fitting = [
            next((column for column in columns if could_be(" ".join(texts[column]), code)), -1)
            for code in (source, target)
        ]
        columns = sorted(fitting) if -1 not in fitting and fitting[0] != fitting[1] else columns
    elif len(columns) > 2 and all(texts[columns[2]]):
        chosen = f"columns {columns[0] + 1} and {columns[1] + 1}"
        file.report.warn(f"{file.name}: it has no header, so {chosen} are read. {_REMEDY}")
    return _oriented(file, sample, Layout(columns[0], columns[1], start), source, target)


def _is_text(cells: list[str]) -> bool:
    """As against numbers, dates, keys and language codes."""
    filled = [cell for cell in cells if cell]
    worded = [
        cell
        for cell in filled
        if any(map(str.isalpha, cell)) and not re.fullmatch(r"\S*\d[\d:Z]*", cell)
    ]
    is_code = len(filled) > 1 and len(set(filled)) == 1 and named_language(filled[0])
    return len(worded) * 2 >= len(filled) > 0 and not is_code


def _oriented(file: Source, sample: list[Row], layout: Layout, source: str, target: str) -> Layout:
    first, second = (layout.source, layout.target)
    pairs = [(row.cell(first), row.cell(second)) for row in sample[layout.start :]]
    if pairs and is_reversed(file, pairs, source, target, _REMEDY):
        return replace(layout, source=second, target=first)
    return layout
