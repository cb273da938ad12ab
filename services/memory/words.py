"""Texts as the index sees them: each word is a term, a 64-bit digest of its lemma and its side."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np
from xxhash import xxh3_64_intdigest

from shared.arrays import IntArray, run_starts
from shared.contracts.memory import LiveUnit
from shared.text import language
from shared.text.tokens import MAY_HOLD_PLACEHOLDER, PLACEHOLDER

SOURCE = 0
TARGET = 1
# Pieces of text whose terms a server keeps, for each side of a memory: more saves a little time,
# at about 400 bytes each.
CACHED_PIECES = 20_000
CACHED_LANGUAGES = 16
# A longer piece between spaces is a clause of an unspaced script, and will not come again.
LONGEST_CACHED_PIECE = 40
# A reading less likely than this is not searched for.
LEAST_READING = 0.05


class IndexedWord(NamedTuple):
    """A word of a text, with its place and its term."""

    text: str
    start: int
    end: int
    term: int
    is_content: bool


class Analyser:
    """Finds the terms of one side of a memory."""

    def __init__(self, code: str, side: int, cached: int = CACHED_PIECES) -> None:
        self.rules = language(code)
        self._side = side
        self._term = lru_cache(cached)(self._find_term)
        self._cached_piece = lru_cache(cached)(self._piece)
        self._is_content = lru_cache(cached)(self.rules.is_content)

    def terms(self, text: str) -> list[int]:
        """Those of `words`, several times faster."""
        if MAY_HOLD_PLACEHOLDER.search(text):
            text = PLACEHOLDER.sub(" ", text)
        pieces = text.split()
        cacheable = max(map(len, pieces), default=0) <= LONGEST_CACHED_PIECE
        analyse = self._cached_piece if cacheable else self._piece
        return list(chain.from_iterable(map(analyse, pieces)))

    def words(self, text: str) -> list[IndexedWord]:
        return [
            IndexedWord(form, start, end, self._term(form), self._is_content(form))
            for form, start, end in self.rules.term_tokens(text)
            if form[0].isalnum()
        ]

    def possible_terms(self, form: str) -> frozenset[int]:
        """Every term under which an inflection of a query's word may be listed."""
        folded = self.rules.fold(form)
        # A lemma can depend on the capital, which a query may lack.
        spellings = {form, folded, self.rules.capitalise(folded)}
        readings = [reading for spelling in spellings for reading in self.rules.readings(spelling)]
        lemmas = {reading.lemma for reading in readings if reading.weight >= LEAST_READING}
        return frozenset([self._term(form), *map(self._digest, lemmas | {folded})])

    def _piece(self, piece: str) -> tuple[int, ...]:
        tokens = self.rules.term_tokens(piece)
        return tuple(self._term(token.text) for token in tokens if token.is_word)

    def _find_term(self, form: str) -> int:
        return self._digest(self.rules.lemma(form))

    def _digest(self, lemma: str) -> int:
        return xxh3_64_intdigest(lemma.encode(), seed=self._side) >> 1


class Analysers(NamedTuple):
    """For both sides of a memory."""

    source: Analyser
    target: Analyser


@lru_cache(CACHED_LANGUAGES)
def analysers_for(source: str, target: str) -> Analysers:
    return Analysers(Analyser(source, SOURCE), Analyser(target, TARGET))


class InvertedUnits(NamedTuple):
    """Some units, listed by term. A unit is known by its place among them."""

    lengths: IntArray  # of each source, in words
    terms: IntArray  # distinct, in ascending order
    starts: IntArray  # of each term's run in `places`, and the end of the last
    places: IntArray


def invert(units: Sequence[LiveUnit], analysers: Analysers) -> InvertedUnits:
    lengths = []
    counts = []
    all_terms: list[int] = []
    for unit in units:
        source_terms = analysers.source.terms(unit.source)
        distinct = {*source_terms, *analysers.target.terms(unit.target)}
        lengths.append(len(source_terms))
        counts.append(len(distinct))
        all_terms += distinct
    terms = np.array(all_terms, np.int64)
    order = terms.argsort(stable=True)
    terms = terms[order]
    starts = run_starts(terms)
    return InvertedUnits(
        lengths=np.array(lengths, np.int64),
        terms=terms[starts],
        starts=np.append(starts, len(terms)),
        places=np.repeat(np.arange(len(units)), counts)[order],
    )
