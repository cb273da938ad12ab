"""A memory, lemmatised, with its word links."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from services.terminology.learning.compounds import split_compounds
from services.terminology.learning.side import BitextSide
from shared.alignment.hmm import TokenLinks, align
from shared.formats.records import Unit


class Bitext:
    """The two sides of a memory, in one direction."""

    def __init__(self, source: BitextSide, target: BitextSide) -> None:
        self.source = source
        self.target = target

    @classmethod
    def of(cls, source: str, target: str, units: Sequence[Unit]) -> "Bitext":
        return cls(
            BitextSide(source, [unit.source for unit in units]),
            BitextSide(target, [unit.target for unit in units]),
        )

    @cached_property
    def links(self) -> TokenLinks:
        """Between tokens. A compound divides its one whole probability between the words that its
        parts come from."""
        source = split_compounds(self.source)
        target = split_compounds(self.target)
        by_part = align(source.sentences, target.sentences, source.words, target.words)
        width = max(len(self.target), 1)
        token_pairs = source.tokens[by_part.source] * width + target.tokens[by_part.target]
        keys, places = np.unique(token_pairs, return_inverse=True)
        sources, targets = np.divmod(keys, width)
        forward = np.bincount(places, by_part.forward, len(keys)) / target.counts[targets]
        backward = np.bincount(places, by_part.backward, len(keys)) / source.counts[sources]
        return TokenLinks(sources, targets, forward.astype(np.float32), backward.astype(np.float32))

    def reverse(self) -> "Bitext":
        other = Bitext(self.target, self.source)
        other.links = self.links.reverse()
        return other
