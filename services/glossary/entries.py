"""An entry on its way into the store: checked, keyed and analysed before the write lock."""

import hashlib
from collections.abc import Iterable
from typing import NamedTuple

from services.glossary import index
from services.glossary.words import pattern_of
from shared.contracts.glossary import LONGEST_NOTE, LONGEST_TERM
from shared.errors import BadRequest
from shared.formats.records import Term
from shared.storage.cursors import KeyValue
from shared.text import clean

# Characters of the source that order the entries. Part of the stored format.
SORTED_BY = 40


class PreparedEntry(NamedTuple):
    """An entry with its key and its rows of the index."""

    key: bytes
    term: Term
    postings: list[KeyValue]


def prepare(terms: Iterable[Term], source: str, target: str) -> list[PreparedEntry]:
    """An entry that is given twice keeps its first place."""
    merged: dict[bytes, Term] = {}
    for number, term in enumerate(map(tidy, terms), 1):
        key = key_of(term)
        merged[key] = _merge(merged[key], term) if key in merged else term
        _check(merged[key], number)
    return [
        PreparedEntry(key, term, postings_of(key, term, source, target))
        for key, term in merged.items()
    ]


def _merge(earlier: Term, later: Term) -> Term:
    """Forbidden if either is, and with both notes."""
    note = earlier.note
    if later.note not in note:
        note = f"{note}; {later.note}".removeprefix("; ")
    return Term(later.source, later.target, earlier.forbidden or later.forbidden, note)


def tidy(term: Term) -> Term:
    return Term(clean(term.source), clean(term.target), term.forbidden, clean(term.note))


def key_of(term: Term) -> bytes:
    """Depends on none of the language rules, which change between releases."""
    pair = f"{term.source}\t{term.target}".encode()
    digest = hashlib.blake2b(pair, digest_size=index.DIGEST_BYTES).digest()
    return term.source.casefold()[:SORTED_BY].encode() + b"\0" + digest


def postings_of(key: bytes, term: Term, source: str, target: str) -> list[KeyValue]:
    """A preferred entry is found by its source, and a forbidden one by its target."""
    if term.forbidden:
        return index.postings(index.FORBIDDEN, pattern_of(term.target, target), key)
    return index.postings(index.PREFERRED, pattern_of(term.source, source), key)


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
