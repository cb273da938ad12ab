"""Which row of a table names its columns, and what each name means."""

import re
from itertools import pairwise
from typing import NamedTuple

from shared.formats.files.source import Source
from shared.formats.languages import leading_language, named_language
from shared.formats.tables.rows import TableRow
from shared.languages import base_language, same_language
from shared.text import clean

# Rows of title and remarks that may stand above a header.
TITLE_ROWS = 10
# Characters in a column's name. A longer cell is text.
LONGEST_NAME = 60

_TEXT = "(string|term|text|segment|word|sentence|phrase)"
_ROLES = {
    "source_language": r"(source|src) ?(lang(uage)?|locale)( code)?",
    "target_language": r"(target|tgt|trg) ?(lang(uage)?|locale)( code)?",
    "language": r"lang(uage)?( code)?|l code|locale|sprache",
    "source": rf"(source|src|original) ?{_TEXT}?|(t )?term|word|headword|msgid|термин|слово|"
    r"оригинал|источник|исходный текст|begriff|benennung|quelle|ausgangstext|quelltext|terme|bron|"
    r"原文|术语|用語",
    "target": rf"(target|tgt|trg|translated) ?{_TEXT}?|translations?|equivalent|msgstr|перевод|"
    r"übersetzung|ziel|zieltext|traduction|cible|vertaling|doel|译文|譯文|訳文|訳語",
    "synonym": r"synonym[se]?|alternatives?|variants?|abbreviation|acronym|синоним|abkürzung",
    "definition": r"(concept |entry )?(def|definition|description)|explanation|определение|"
    r"définition|beschreibung",
    "note": r"(concept |entry |translator |developer )?(notes?|comments?)|remarks?|примечани[ея]|"
    r"комментарий|kommentar|anmerkung|notiz|commentaire|remarque|opmerking|备注|備註|備考",
    "forbidden": r"(forbidden|banned|deprecated)( terms?| translations?)?|do not use|"
    r"запрещ[её]н\w*|verboten|interdit|verboden",
    "status": r"(term |usage |administrative |translation |review )?(status|state)|usage|flags?|"
    r"статус|statut",
    # memoQ's and IATE's, which hold much besides a status.
    "term_info": r"term info|t evaluation",
    "fuzzy": r"(is )?(fuzzy|draft|stale|outdated|rejected)|needs (review|editing|work)",
    "approved": r"(is )?(approved|reviewed|proofread|verified)",
    "key": r"key|(string|resource) ?(id|key|name)|identifier|msgctxt|context",
    "concept": r"(e|entry|concept|iate) ?id|concept",
    "other": r"#|№|n[or]\.?|(\w+ ?)?id|pos|part of speech|domain|subject|category|date|author|"
    r"count|score|location|gender|type|url|translatable|(term )?examples?|(entry|concept|e|t) \w+",
}
_DESCRIBING_ROLES = set(_ROLES) - {"source", "target", "source_language", "target_language"}


class ColumnLabel(NamedTuple):
    """What a header's cell says: `Source (en-US)` has both a role and a language."""

    role: str = ""
    language: str = ""
    is_vague: bool = False  # the language's name is followed by words that are not understood

    @property
    def holds_text(self) -> bool:
        """Whether the column may have the source or the target, and not something about them."""
        return self.role not in _DESCRIBING_ROLES


def column_labels(file: Source, row: TableRow) -> list[ColumnLabel]:
    return [_label(clean(cell), file) for cell in row.cells]


def _label(name: str, file: Source) -> ColumnLabel:
    if len(name) > LONGEST_NAME:
        return ColumnLabel()
    role = _role(name)
    language = named_language(name, file.languages)
    # `id` and `no` are numbers, unless Indonesian or Norwegian is asked for.
    is_asked = language and any(same_language(language, code) for code in file.languages)
    if language and (is_asked or not role):
        return ColumnLabel(language=language)
    # As in `German 2` and `Synonym 2`.
    unnumbered = re.sub(r"[\s_.]*\(?(?<!\d)\d\)?$", "", name)
    if unnumbered != name:
        return _label(unnumbered, file)
    if compound := _role_with_language(name, file):
        return compound
    if role:
        return ColumnLabel(role)
    language = leading_language(name)
    return ColumnLabel(language=language, is_vague=True) if language else ColumnLabel()


def _role(name: str) -> str:
    name = re.sub(r"[\s_-]+", " ", name.lower()).strip(" :*")
    return next((role for role, names in _ROLES.items() if re.fullmatch(names, name)), "")


def _role_with_language(name: str, file: Source) -> ColumnLabel | None:
    words = re.split(r"[\s_:()\[\]]+", name.strip(" )]"))
    for cut in range(1, len(words)):
        for role_words, language_words in ((words[:cut], words[cut:]), (words[cut:], words[:cut])):
            role = _role(re.sub(r"(?i)^text$", "term", " ".join(role_words)))
            language = named_language("-".join(language_words), file.languages)
            # In `Term ID`, the language is not Indonesian.
            is_number = language in ("id", "no") and language not in file.languages
            if role and language and not is_number:
                return ColumnLabel(role, language)
    return None


def find_header(file: Source, sample: list[TableRow]) -> int | None:
    """The row that names two things, as a rule with no row of data above it."""
    if file.options.header is False:
        return None
    # A row that states its own languages, as the next one does too, is data.
    repeats = (_languages_repeat(file, *rows) for rows in pairwise(sample[: TITLE_ROWS + 1]))
    end = next((place for place, repeat in enumerate(repeats) if repeat), TITLE_ROWS)
    top = sample[:end]
    for place, row in enumerate(top):
        if _names_both_sides(file, row):
            return place
    usual = sorted(row.filled for row in sample)[len(sample) // 2]
    for place, row in enumerate(top):
        names = {label.language or label.role for label in column_labels(file, row)} - {""}
        if len(names) >= 2 and not _is_translation(file, row):
            return place
        if row.filled >= max(usual, 2) and not row.cells[0].rstrip().endswith(":"):
            return place if file.options.header else None
    return 0 if file.options.header else None


def _languages_repeat(file: Source, row: TableRow, following: TableRow) -> bool:
    labels = column_labels(file, row)
    named = [column for column, label in enumerate(labels) if label.language]
    has_text = row.filled >= 2 * len(named)
    is_alike = all(row.cell(column) == following.cell(column) for column in named)
    return len(named) > 1 and is_alike and row.cells != following.cells and has_text


def _names_both_sides(file: Source, row: TableRow) -> bool:
    """Both languages, or both roles, are a header whatever stands above them."""
    labels = column_labels(file, row)
    asked = set(map(base_language, file.languages))
    if len(asked) == 2 and asked <= {base_language(label.language) for label in labels}:
        return True
    roles = {label.role for label in labels if not label.language}
    return {"source", "target"} <= roles and not _is_translation(file, row)


def _is_translation(file: Source, row: TableRow) -> bool:
    """`source, источник` is a pair of a glossary; `Термин, Перевод` is a header."""
    has_language = any(label.language for label in column_labels(file, row))
    has_two_scripts = row.cells[0].isascii() != "".join(row.cells).isascii()
    return row.filled == 2 and has_two_scripts and not has_language


def first_data_row(sample: list[TableRow]) -> int:
    """In a table with no header. A title fills one cell."""
    return next((place for place, row in enumerate(sample[:TITLE_ROWS]) if row.filled > 1), 0)


class NamedColumns(NamedTuple):
    """The columns that the options name, and the header's row, which a name gives away."""

    header: int | None
    columns: list[int]


def find_columns(file: Source, sample: list[TableRow], header: int | None) -> NamedColumns:
    wanted = [column.lower() for column in file.options.columns]
    if all(column.isdecimal() for column in wanted):
        width = max(len(row.cells) for row in sample)
        if not all(0 < int(column) <= width for column in wanted):
            cause = f"`columns` must be numbers from 1 to {width}, or names from the header."
            raise file.error(cause)
        return NamedColumns(header, [int(column) - 1 for column in wanted])
    for place, row in enumerate(sample[:TITLE_ROWS]):
        names = [clean(cell).lower() for cell in row.cells]
        if all(column in names for column in wanted):
            return NamedColumns(place, [names.index(column) for column in wanted])
    first_row = sample[header or first_data_row(sample)]
    listed = ", ".join(clean(cell)[:30] for cell in first_row.cells)
    asked = ", ".join(file.options.columns)
    raise file.error(f"it has no columns named {asked}. Its first row is: {listed}.")
