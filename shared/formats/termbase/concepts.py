"""From a concept with several terms in each language to the pairs of a glossary."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from shared.formats.records import Term

FORBIDDEN = re.compile(
    r"(?i)forbidden|prohibited|deprecated|superseded|obsol[eè]te|not[ _-]?(recommended|allowed)|"
    r"do not use|don't use|banned|rejected|blacklist|nonterm|avoid|"
    r"запрещ|устарев|не использ|verbot|veraltet|abgelehnt|unzulässig|nicht (zugelassen|verwenden)|"
    r"interdit|déconseillé|proscrit|verboden|verouderd|prohibid|proibid|vietat"
)
_PREFERRED = re.compile("(?i)preferred|bevorzugt|vorzug")


class Designation(NamedTuple):
    """One of a concept's terms, with what is said of that term alone."""

    text: str
    status: str = ""
    definitions: Sequence[str] = ()
    notes: Sequence[str] = ()

    @property
    def is_forbidden(self) -> bool:
        return bool(self.status and FORBIDDEN.search(self.status))


def concept_terms(
    sources: Sequence[Designation], targets: Sequence[Designation], concept: Designation
) -> Iterator[Term]:
    """Each source term with each target term, the preferred first.

    `concept` has no text, and holds what is said of them all.
    """
    for one in _preferred_first(sources):
        for other in _preferred_first(targets):
            note = full_note(
                [*other.definitions, *concept.definitions, *one.definitions],
                [*other.notes, *concept.notes, *one.notes],
            )
            forbidden = concept.is_forbidden or other.is_forbidden
            yield Term(one.text, other.text, forbidden, note, outdated=one.is_forbidden)


def full_note(definitions: Iterable[str], notes: Iterable[str]) -> str:
    """The first definition and the first note, so that neither hides the other."""
    firsts = (next(filter(str.strip, texts), "") for texts in (definitions, notes))
    return " — ".join(dict.fromkeys(filter(None, firsts)))


def _preferred_first(designations: Sequence[Designation]) -> list[Designation]:
    return sorted(designations, key=lambda designation: not _PREFERRED.search(designation.status))
