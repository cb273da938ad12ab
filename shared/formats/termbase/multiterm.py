"""MultiTerm's XML export. Each termbase names its own fields, so they are known by their words."""

import re
from collections.abc import Iterator

from shared.formats.files.source import Source
from shared.formats.files.xmlstream import (
    Element,
    child,
    child_text,
    children,
    inner_text,
    text_records,
)
from shared.formats.languages import leading_language, named_language
from shared.formats.records import Term
from shared.formats.termbase.concepts import Designation, concept_terms
from shared.formats.variants import VariantChooser

_STATUS = re.compile(r"(?i)stat[uo]|usage|verwendung|acceptab|normative|статус")
_DEFINITION = re.compile(r"(?i)d[eé]fini|определение")
_NOTE = re.compile(r"(?i)not[ea]|comment|remar[kq]|anmerkung|kommentar|примечание")


def read_multiterm(file: Source, source: str, target: str) -> Iterator[Term]:
    chooser = VariantChooser(file, source, target)
    for entry in text_records(file, "conceptGrp"):
        sections = children(entry, "languageGrp")
        sides = chooser.choose(tuple(map(_language, sections)))
        if sides.source is None or sides.target is None:
            file.skip(f"without {source if sides.source is None else target}")
            continue
        original = sections[sides.source]
        translation = sections[sides.target]
        holders = [entry, translation, original]
        concept = Designation(
            "", " ".join(_statuses(entry)), _fields(holders, _DEFINITION), _fields(holders, _NOTE)
        )
        yield from concept_terms(_designations(original), _designations(translation), concept)
    chooser.finish()


def _language(section: Element) -> str:
    label = child(section, "language")
    if label is None:
        return ""
    name = label.get("type", "")
    return label.get("lang") or named_language(name) or leading_language(name) or name or ""


def _designations(section: Element) -> list[Designation]:
    return [
        Designation(
            child_text(group, "term"),
            " ".join(_statuses(group)),
            _fields([group], _DEFINITION),
            _fields([group], _NOTE),
        )
        for group in children(section, "termGrp")
    ]


def _statuses(holder: Element) -> list[str]:
    """A usage note is prose, in which "avoid" may be said of something else."""
    notes = _fields([holder], _NOTE)
    return [text for text in _fields([holder], _STATUS) if text not in notes]


def _fields(holders: list[Element], names: re.Pattern[str]) -> list[str]:
    return [
        inner_text(field)
        for holder in holders
        for field in holder.iterfind("{*}descripGrp/{*}descrip")
        if names.search(field.get("type", ""))
    ]
