"""One side's phrases, grouped into terms: those that differ only in inflection, capitals or
articles are one."""

from functools import cached_property

import numpy as np

from services.terminology.learning.extraction.citation import Citer
from services.terminology.learning.extraction.noun_phrases import NounPhrases
from services.terminology.learning.side import ADJ, BitextSide
from services.terminology.learning.wordings import commonest_wordings, fingerprints
from shared.alignment.sentences import Sentences
from shared.arrays import FloatArray, IntArray, starts_of

# Occurrences on each side that show a term to be plural by nature, and not by chance.
PLURAL_COUNT = 3


def term_keys(side: BitextSide, phrases: NounPhrases) -> IntArray:
    """For each occurrence, a number that is the same for all those of one term."""
    ids = side.senses.ids
    if not side.grammar.adjectives_agree and side.tags is not None:
        folded, _ = Sentences.intern([side.folded])
        ids = np.where(side.tags == ADJ, len(side.senses.strings) + folded.ids[side.forms.ids], ids)
    kept = ~side.among(side.rules.articles) | side.is_content
    places = starts_of(kept)
    return fingerprints(ids[kept], places[phrases.starts], places[phrases.ends])


class TermCandidates:
    """`terms` and `units` are by occurrence, and `counts` by term."""

    def __init__(self, side: BitextSide, phrases: NounPhrases) -> None:
        self.side = side
        self.phrases = phrases
        keys = term_keys(side, phrases)
        _, self.terms, self.counts = np.unique(keys, return_inverse=True, return_counts=True)
        self.units = side.owners[phrases.starts]
        self._citer = side.once(Citer)
        self._texts: dict[tuple[int, bool], str] = {}

    def __len__(self) -> int:
        """The number of terms."""
        return len(self.counts)

    @cached_property
    def models(self) -> IntArray:
        """By term: an occurrence to make the citation form from. One that is nearest to it already
        is preferred."""
        flaws = self._citer.flaws(self.phrases)
        least = np.full(len(self), flaws.max(initial=0))
        np.minimum.at(least, self.terms, flaws)
        good = np.flatnonzero(flaws == least[self.terms])
        phrases = self.phrases.where(good)
        groups = commonest_wordings(self.side, self.terms[None, good], phrases.starts, phrases.ends)
        chosen = good[groups.examples]
        return np.asarray(chosen[np.argsort(self.terms[chosen])])

    @cached_property
    def singular_shares(self) -> FloatArray:
        """By term: the share of its occurrences that may be singular."""
        singular = self._citer.may_be_singular(self.phrases)
        return np.asarray(np.bincount(self.terms, singular) / self.counts)

    def text(self, term: int, other: "TermCandidates", counterpart: int) -> str:
        """The citation form. It stays plural if the term always is and its counterpart never, as
        "дыхательные пути" does."""
        plural = (
            self.side.grammar.shows_number
            and self._always_has(term, singular_share=0)
            and other._always_has(counterpart, singular_share=1)
        )
        if (term, plural) not in self._texts:
            self._texts[term, plural] = self._citer.cite(self.phrases.at(self.models[term]), plural)
        return self._texts[term, plural]

    def _always_has(self, term: int, singular_share: int) -> bool:
        is_known = self.counts[term] >= PLURAL_COUNT
        return bool(is_known and self.singular_shares[term] == singular_share)
