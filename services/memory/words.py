"""Texts as the index sees them: each word is a term, a 64-bit digest of its lemma and its side."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, count
from typing import NamedTuple

import numpy as np
from xxhash import xxh3_64_intdigest

from shared.arrays import IntArray, distinct, ranges, run_starts, starts_of
from shared.contracts.memory import LiveUnit
from shared.text import language
from shared.text.tokens import blank_placeholders

SOURCE = 0
TARGET = 1
# Word forms whose terms a server keeps, for each side of a memory: more saves lemmatising, at
# about 200 bytes each.
CACHED_FORMS = 20_000
CACHED_LANGUAGES = 16
# A reading less likely than this is not searched for.
LEAST_READING = 0.05

_OUTER_PUNCTUATION = '.,;:!?()"«»“”„'


class IndexedWord(NamedTuple):
    """A word of a text, with its place and its term."""

    text: str
    start: int
    end: int
    term: int
    is_content: bool


class TermsOfTexts(NamedTuple):
    """The words of some texts. The last two arrays have an item for each."""

    terms: IntArray  # far fewer than the words, but not distinct
    places: IntArray  # among `terms`
    owners: IntArray  # the number of its text


class Analyser:
    """Finds the terms of one side of a memory."""

    def __init__(self, code: str, side: int, cached: int = CACHED_FORMS) -> None:
        self.rules = language(code)
        self._side = side
        self._most_cached = cached
        self._terms: dict[str, int] = {}  # half the size of an lru_cache
        self._is_content = lru_cache(CACHED_FORMS)(self.rules.is_content)

    def terms(self, text: str) -> list[int]:
        word = text.strip(_OUTER_PUNCTUATION)
        # One plain word needs no tokeniser. Unicode counts the apostrophe ʼ as a letter.
        if word.isalpha() and self.rules.spaced and "ʼ" not in word:
            return [self._term(word)]
        return [self._term(token.text) for token in self.rules.term_tokens(text) if token.is_word]

    def terms_of_all(self, texts: Sequence[str]) -> TermsOfTexts:
        """The same for many texts. Each distinct piece between spaces is analysed only once."""
        numbers: dict[str, int] = defaultdict(count().__next__)
        piece_ids: list[int] = []
        piece_counts = []
        for text in texts:
            pieces = blank_placeholders(text).split()
            piece_ids += map(numbers.__getitem__, pieces)
            piece_counts.append(len(pieces))
        by_piece = [self.terms(piece) for piece in numbers]
        sizes = np.fromiter(map(len, by_piece), np.int64)
        ids = np.array(piece_ids, np.int64)
        terms = np.fromiter(chain.from_iterable(by_piece), np.int64)
        return TermsOfTexts(
            terms=terms,
            places=ranges(starts_of(sizes)[ids], sizes[ids]),
            owners=np.arange(len(texts)).repeat(piece_counts).repeat(sizes[ids]),
        )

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

    def _term(self, form: str) -> int:
        term = self._terms.get(form)
        if term is None:
            if len(self._terms) >= self._most_cached:
                self._terms.clear()
            term = self._find_term(form)
            self._terms[form] = term
        return term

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
    sources = analysers.source.terms_of_all([unit.source for unit in units])
    targets = analysers.target.terms_of_all([unit.target for unit in units])
    terms, numbers = np.unique(np.concatenate([sources.terms, targets.terms]), return_inverse=True)
    numbers = numbers[np.concatenate([sources.places, targets.places + len(sources.terms)])]
    owners = np.concatenate([sources.owners, targets.owners])
    listed, places = np.divmod(distinct(numbers * len(units) + owners), max(len(units), 1))
    return InvertedUnits(
        lengths=np.bincount(sources.owners, minlength=len(units)),
        terms=terms,
        starts=np.append(run_starts(listed), len(places)),
        places=places,
    )
