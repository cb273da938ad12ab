"""Wordfast's memories: a unit on each line, with tabs between its fields."""

import re
from collections.abc import Iterator

from shared.formats.files.source import Source
from shared.formats.inline import CodeRole, Content, InlineCode, coded_text
from shared.formats.memory.times import timestamp
from shared.formats.records import TranslationUnit
from shared.formats.tables.delimited import delimited_rows
from shared.formats.tables.rows import TableRow
from shared.formats.variants import VariantChooser, oriented

# The time, the user, a counter, and a language and a text for each side. Attributes may follow.
_FIELDS = 7
_TIME = "%Y%m%d~%H%M%S"
_AS_WRITTEN = re.compile(r"\d~\d{6}\t")
_TAG = re.compile(r"(&t[^\s&;]{1,4};)")
_CHARACTER = re.compile(r"&'([0-9A-Fa-f]{2});")
# Wordfast numbers the main region of a language, as in `DE-01`.
_NUMBERED_REGION = re.compile(r"-\d\d$")


def read_wordfast(file: Source, source: str, target: str) -> Iterator[TranslationUnit]:
    chooser = VariantChooser(file, source, target)
    for number, fields in _rows(file):
        fields = list(map(str.strip, fields))
        if not any(fields) or fields[0].startswith("%"):
            continue
        if len(fields) < _FIELDS:
            file.skip("damaged", number, f"it lacks some of a Wordfast unit's {_FIELDS} fields.")
            continue
        time, user, _, first_tag, original, second_tag, translation = fields[:_FIELDS]
        if time.startswith("x"):
            file.skip("marked for deletion")
            continue
        tags = tuple(_NUMBERED_REGION.sub("", tag) for tag in (first_tag, second_tag))
        sides = chooser.choose(tags)
        if not sides.is_pair:
            file.skip("in other languages")
            continue
        text = coded_text(_content(original), _content(translation))
        changed = timestamp(time, _TIME)
        unit = TranslationUnit(
            text.source, text.target, author=user, changed=changed, uncoded=text.uncoded
        )
        yield oriented(unit, sides)
    chooser.finish()
    chooser.warn_of_mislabelled()


def _rows(file: Source) -> Iterator[TableRow]:
    """Wordfast never quotes a field, but its memories are often edited in a spreadsheet."""
    if not _AS_WRITTEN.search(file.opening):
        return delimited_rows(file, "csv")
    numbered = enumerate(file.lines(), 1)
    return (TableRow(number, line.split("\t", _FIELDS)) for number, line in numbered)


def _content(segment: str) -> Content:
    return [
        InlineCode(CodeRole.ALONE, piece) if place % 2 else _CHARACTER.sub(_character, piece)
        for place, piece in enumerate(_TAG.split(segment))
    ]


def _character(escape: re.Match[str]) -> str:
    return bytes.fromhex(escape[1]).decode("cp1252", "ignore")
