"""One side's phrases, grouped into terms: those that differ only in inflection, capitals or
articles are one."""

from functools import cached_property

import numpy as np

from services.terminology.learning.extraction.citation import Citer
from services.terminology.learning.extraction.noun_phrases import Phrases
from services.terminology.learning.side import ADJ, Side
from services.terminology.learning.wordings import commonest_wordings, fingerprints
from shared.alignment.sentences import Sentences
from shared.arrays import Array, starts_of

# Occurrences on each side that show a term to be plural by nature, and not by chance.
PLURAL_COUNT = 3


def term_keys(side: Side, phrases: Phrases) -> Array:
    ids, words = side.senses
    if side.code == "en" and side.tags is not None:
        # English adjectives do not agree, so each form is a word of its own: "higher education" is
        # not "high".
        folded, _ = Sentences.intern([side.folded])
        ids = np.where(side.tags == ADJ, len(words) + folded.ids[side.forms.ids], ids)
    kept = ~side.among(side.rules.articles) | side.is_content
    places = starts_of(kept)
    return fingerprints(ids[kept], places[phrases.starts], places[phrases.ends])


class Candidates:
    def __init__(self, side: Side, phrases: Phrases) -> None:
        self.side, self.phrases = side, phrases
        _, self.terms, self.counts = np.unique(
            term_keys(side, phrases), return_inverse=True, return_counts=True
        )
        self.units = side.owners[phrases.starts]
        self._citer = side.once(Citer)
        self._texts: dict[tuple[int, bool], str] = {}

    def __len__(self) -> int:
        """The number of terms. `terms` gives the term of each occurrence."""
        return len(self.counts)

    @cached_property
    def models(self) -> Array:
        """By term: an occurrence to make the citation form from. One that is nearest to it already
        is preferred."""
        starts, ends, heads, _ = self.phrases
        flaws = self._citer.flaws(starts, heads)
        least = np.full(len(self), flaws.max(initial=0))
        np.minimum.at(least, self.terms, flaws)
        good = np.flatnonzero(flaws == least[self.terms])
        chosen = good[
            commonest_wordings(self.side, self.terms[None, good], starts[good], ends[good])[1]
        ]
        return np.asarray(chosen[np.argsort(self.terms[chosen])])

    @cached_property
    def singulars(self) -> Array:
        """By term: the share of its occurrences that may be singular."""
        singular = self._citer.are_singular(self.phrases.starts, self.phrases.heads)
        return np.asarray(np.bincount(self.terms, singular) / self.counts)

    def text(self, term: int, other: "Candidates", counterpart: int) -> str:
        """Russian stays plural if it always is and its counterpart never, as "дыхательные пути"
        does."""
        plural = self.side.code == "ru" and bool(
            self.counts[term] >= PLURAL_COUNT and not self.singulars[term]
        )
        plural = plural and bool(
            other.counts[counterpart] >= PLURAL_COUNT and other.singulars[counterpart] == 1
        )
        if (term, plural) not in self._texts:
            start, end, head = (int(column[self.models[term]]) for column in self.phrases[:3])
            self._texts[term, plural] = self._citer.cite(start, end, head, plural)
        return self._texts[term, plural]
