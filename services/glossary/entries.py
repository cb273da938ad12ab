"""An entry on its way into the store: checked, keyed and analysed, all before the write lock is
taken."""

import hashlib
from collections.abc import Iterable
from typing import NamedTuple

from services.glossary import index
from services.glossary.words import pattern_of
from shared.contracts.glossary import LONGEST_NOTE, LONGEST_TERM
from shared.errors import BadRequest
from shared.formats.records import Term
from shared.text import clean

# Characters of the source that order the entries. Part of the stored format.
SORTED_BY = 40


class Prepared(NamedTuple):
    key: bytes
    term: Term
    postings: list[index.Posting]


def prepare(terms: Iterable[Term], source: str, target: str) -> list[Prepared]:
    """An entry given twice keeps its first place, stays forbidden if either is, and keeps both
    notes."""
    merged: dict[bytes, Term] = {}
    for number, term in enumerate(map(tidy, terms), 1):
        key = key_of(term)
        if earlier := merged.get(key):
            note = (
                earlier.note
                if term.note in earlier.note
                else f"{earlier.note}; {term.note}".removeprefix("; ")
            )
            term = Term(term.source, term.target, term.forbidden or earlier.forbidden, note)
        _check(term, number)
        merged[key] = term
    return [
        Prepared(key, term, postings_of(key, term, source, target)) for key, term in merged.items()
    ]


def tidy(term: Term) -> Term:
    return Term(clean(term.source), clean(term.target), term.forbidden, clean(term.note))


def key_of(term: Term) -> bytes:
    """Depends on none of the language rules, which change between releases."""
    digest = hashlib.blake2b(
        f"{term.source}\t{term.target}".encode(), digest_size=index.DIGEST_BYTES
    ).digest()
    return term.source.casefold()[:SORTED_BY].encode() + b"\0" + digest


def postings_of(key: bytes, term: Term, source: str, target: str) -> list[index.Posting]:
    """A preferred entry is found by its source, and a forbidden one by its target."""
    if term.forbidden:
        side, pattern = index.FORBIDDEN, pattern_of(term.target, target)
    else:
        side, pattern = index.PREFERRED, pattern_of(term.source, source)
    return [(side + path, value) for path, value in index.postings(pattern, key)]


def _check(term: Term, number: int) -> None:
    if not term.target:
        fault = "has no target"
    elif not term.source and not term.forbidden:
        fault = "has no source, which only a forbidden entry may lack"
    elif max(len(term.source), len(term.target)) > LONGEST_TERM:
        fault = f"has a term of more than {LONGEST_TERM} characters"
    elif len(term.note) > LONGEST_NOTE:
        fault = f"has a note of more than {LONGEST_NOTE} characters"
    else:
        return
    shown = (term.source or term.target)[:SORTED_BY]
    raise BadRequest(f"Entry {number} ({shown!r}) {fault}. Nothing was changed.", code="bad_entry")
