"""TermBase eXchange: the 2008 edition (`martif`) and the 2019 one, in either of its styles."""

from collections.abc import Iterator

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
from shared.formats.records import Term
from shared.formats.termbase.concepts import Designation, concept_terms
from shared.formats.variants import VariantChooser
from shared.languages import Fit, fit

_STATUSES = ("administrativeStatus", "normativeAuthorization", "usageStatus", "status")
_DEFINITIONS = ("definition",)
_NOTES = ("note", "usageNote")
# Holders of a part with its own notes, and wrappers that only group a note with its source.
_PARTS = ("langSet", "langSec", "tig", "ntig", "termSec")
_GROUPS = ("termGrp", "descripGrp", "termNoteGrp")


def read_tbx(file: Source, source: str, target: str) -> Iterator[Term]:
    chooser = VariantChooser(file, source, target)
    for entry in records(file, "termEntry", "conceptEntry"):
        sections: dict[str, list[Element]] = {}
        for section in children(entry, "langSet", "langSec"):
            sections.setdefault(language_of(section), []).append(section)
        if banned := _banned_outright(entry, sections, target):
            yield from banned
            continue
        sides = chooser.choose(tuple(sections))
        if sides.source is None or sides.target is None:
            file.skip(f"without {source if sides.source is None else target}")
            continue
        originals = list(sections.values())[sides.source]
        translations = list(sections.values())[sides.target]
        concept = _concept(entry, [*translations, *originals])
        yield from concept_terms(_designations(originals), _designations(translations), concept)
    chooser.finish()


def _banned_outright(entry: Element, sections: dict[str, list[Element]], target: str) -> list[Term]:
    """An entry with nothing but forbidden terms of the target forbids them whatever the source."""
    if len(sections) != 1:
        return []
    ((tag, own),) = sections.items()
    terms = list(concept_terms([Designation("")], _designations(own), _concept(entry, own)))
    is_ban = fit(target, tag) > Fit.SIBLING and all(term.forbidden for term in terms)
    return terms if is_ban else []


def _concept(entry: Element, sections: list[Element]) -> Designation:
    # Weblate marks a whole entry.
    flag = "forbidden" if "forbidden" in entry.get("weblate-flags", "") else ""
    holders = [entry, *sections]
    return Designation(
        "",
        " ".join([flag, *_facts(entry, _STATUSES)]),
        [text for holder in holders for text in _facts(holder, _DEFINITIONS)],
        [text for holder in holders for text in _facts(holder, _NOTES)],
    )


def _designations(sections: list[Element]) -> list[Designation]:
    return [
        Designation(
            inner_text(term),
            " ".join(_facts(holder, _STATUSES)),
            _facts(holder, _DEFINITIONS),
            _facts(holder, _NOTES),
        )
        for section in sections
        for holder in children(section, "tig", "ntig", "termSec")
        for term in descendants(holder, "term")[:1]
    ]


def _facts(holder: Element, kinds: tuple[str, ...]) -> list[str]:
    """A part's own data of these kinds, in their order. The kind is a `type`, or the tag itself."""
    facts: dict[str, list[str]] = {kind.lower(): [] for kind in kinds}
    for element in holder:
        for fact in element if local_name(element) in _GROUPS else [element]:
            kind = (fact.get("type") or local_name(fact)).lower()
            if kind in facts and local_name(fact) not in _PARTS:
                facts[kind].append(inner_text(fact).strip())
    return [text for texts in facts.values() for text in texts if text]
