"""TermBase eXchange: the 2008 edition (`martif`) and the 2019 one, in either of its styles."""

from collections.abc import Iterator
from typing import NamedTuple

from shared.formats.files.source import Source
from shared.formats.files.xmlstream import (
    Element,
    children,
    descendants,
    inner_text,
    language_of,
    local_name,
    records,
)
from shared.formats.memory.tmx import Sides
from shared.formats.records import Term
from shared.formats.tables.columns import FORBIDDEN

_STATUSES = ("administrativeStatus", "normativeAuthorization", "usageStatus", "status")
_NOTES = ("note", "usageNote", "definition")
# Holders of a part with its own notes, and wrappers that only group a note with its source.
_PARTS = ("langSet", "langSec", "tig", "ntig", "termSec")
_GROUPS = ("termGrp", "descripGrp", "termNoteGrp")


class _Designation(NamedTuple):
    text: str
    status: str
    notes: list[str]


def read_tbx(file: Source, source: str, target: str) -> Iterator[Term]:
    """Each source term of a concept with each of its target terms, the preferred first."""
    sides = Sides(source, target)
    for concept in records(file, "termEntry", "conceptEntry"):
        sections: dict[str, list[Element]] = {}
        for section in children(concept, "langSet", "langSec"):
            sections.setdefault(language_of(section), []).append(section)
        first, second = sides.choose(tuple(sections))
        if first is None or second is None:
            file.skip(f"without {source if first is None else target}")
            continue
        shared = [
            note
            for holder in (concept, *sections[second], *sections[first])
            for note in _facts(holder, _NOTES)
        ]
        # Weblate marks a whole entry.
        banned = "forbidden" in concept.get("weblate-flags", "") or FORBIDDEN.search(
            " ".join(_facts(concept, _STATUSES))
        )
        for one in _designations(sections[first]):
            for other in _designations(sections[second]):
                note = next(iter([*other.notes, *shared, *one.notes]), "")
                forbidden = bool(banned or FORBIDDEN.search(other.status))
                yield Term(
                    one.text,
                    other.text,
                    forbidden,
                    note,
                    outdated=bool(FORBIDDEN.search(one.status)),
                )
    sides.check(file)


def _designations(sections: list[Element]) -> list[_Designation]:
    found = [
        _Designation(inner_text(term), " ".join(_facts(holder, _STATUSES)), _facts(holder, _NOTES))
        for section in sections
        for holder in children(section, "tig", "ntig", "termSec")
        for term in descendants(holder, "term")[:1]
    ]
    return sorted(found, key=lambda designation: "preferred" not in designation.status.lower())


def _facts(holder: Element, kinds: tuple[str, ...]) -> list[str]:
    """A part's own data of these kinds, in their order. The kind is a `type` attribute, or the tag
    itself."""
    own = [
        fact for child in holder for fact in (child if local_name(child) in _GROUPS else [child])
    ]
    named = [
        ((fact.get("type") or local_name(fact)).lower(), fact)
        for fact in own
        if local_name(fact) not in _PARTS
    ]
    texts = (
        inner_text(fact).strip() for kind in kinds for name, fact in named if name == kind.lower()
    )
    return list(filter(None, texts))
