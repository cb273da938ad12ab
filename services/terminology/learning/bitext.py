"""A memory, lemmatised, with its word links."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from services.terminology.learning.pieces import pieces
from services.terminology.learning.side import Side
from shared.alignment.hmm import Links, align
from shared.formats.records import Unit


class Bitext:
    def __init__(self, source: Side, target: Side) -> None:
        self.source, self.target = source, target

    @classmethod
    def of(cls, source: str, target: str, units: Sequence[Unit]) -> "Bitext":
        return cls(
            Side(source, [unit.source for unit in units]),
            Side(target, [unit.target for unit in units]),
        )

    @cached_property
    def links(self) -> Links:
        """Between tokens. A compound divides its one whole probability between the words that its
        parts come from."""
        source, target = pieces(self.source), pieces(self.target)
        found = align(source.sentences, target.sentences, source.words, target.words)
        width = max(len(self.target), 1)
        keys, places = np.unique(
            source.tokens[found.source] * width + target.tokens[found.target], return_inverse=True
        )
        sources, targets = np.divmod(keys, width)
        forward = np.bincount(places, found.forward, len(keys)) / target.counts[targets]
        backward = np.bincount(places, found.backward, len(keys)) / source.counts[sources]
        return Links(sources, targets, forward.astype(np.float32), backward.astype(np.float32))

    def reverse(self) -> "Bitext":
        other = Bitext(self.target, self.source)
        other.links = self.links.reverse()
        return other
