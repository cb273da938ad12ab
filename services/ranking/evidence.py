"""One query word's evidence as a table, a row a candidate and a column a channel."""

from typing import NamedTuple

import numpy as np

from shared.arrays import BoolArray, IntArray, run_lengths, run_starts
from shared.contracts.query import Channel, Evidence, QueryWord
from shared.pack.corpus import CONTENT
from shared.pack.vocabulary import Vocabulary


class _Priority(NamedTuple):
    """The channel that explains a candidate is that with the highest `base + slope × weight`."""

    base: float
    slope: float


_PRIORITIES = {
    Channel.DIRECT: _Priority(9.0, 1),
    Channel.NEGATED_ANTONYM: _Priority(8.0, 1),
    Channel.ENTRY: _Priority(0.5, 2),
    Channel.MEMORY: _Priority(0.02, 20),
    Channel.COGNATE: _Priority(-3.5, 5),
    Channel.SOURCE_FAMILY: _Priority(0.1, 5),
    Channel.TARGET_FAMILY: _Priority(0.1, 5),
    Channel.MEMORY_FAMILY: _Priority(0.02, 2),
    Channel.GLOSS: _Priority(0.03, 4),
    Channel.SIMILAR_TARGET: _Priority(0.06, 5),
    Channel.SIMILAR_SOURCE: _Priority(0.06, 2),
    Channel.ROUND_TRIP: _Priority(0.05, 4),
    Channel.CROSS_LINGUAL: _Priority(0.04, 0.1),
}
_NO_EXPLANATION = _Priority(-99, 0)  # for the channels that only describe another
_MOST_RISE = 5  # so that nothing outshines a dictionary
_BY_CHANNEL = [_PRIORITIES.get(channel, _NO_EXPLANATION) for channel in Channel]
_BASES = np.array([[priority.base] for priority in _BY_CHANNEL], np.float32)
_SLOPES = np.array([[priority.slope] for priority in _BY_CHANNEL], np.float32)


class Explanations(NamedTuple):
    """Each candidate's most telling channel, and the word that it leads through."""

    channels: IntArray
    via: IntArray


class EvidenceTable:
    """The distinct candidates in order of id, each with a weight for every channel."""

    def __init__(self, evidence: Evidence) -> None:
        order = evidence.ids.argsort()
        ordered = evidence.ids.take(order)
        firsts = run_starts(ordered)
        self.ids = ordered.take(firsts)
        cells = evidence.channels.astype(np.intp) * len(firsts)
        cells[order] += np.arange(len(firsts)).repeat(run_lengths(firsts, len(order)))
        # Stored by column, since that is how they are read.
        self._weights = np.zeros((len(Channel), len(self.ids)), np.float32)
        self._via = np.zeros(self._weights.shape, np.int32)
        self._weights.put(cells, evidence.weights)
        self._via.put(cells, evidence.via)
        self.weights = self._weights.T

    def usable(self, word: QueryWord, source: Vocabulary, target: Vocabulary) -> BoolArray:
        """Content words; for a function word, its direct translations too."""
        content = target.flags.take(self.ids) & CONTENT > 0
        usable: BoolArray = content & (np.maximum.reduce(self._weights) > 0)
        readings = word.readings.ids.tolist()
        if readings and not any(source.flags.item(lemma) & CONTENT for lemma in readings):
            usable |= self._weights[Channel.DIRECT] > 0
        return usable

    def explain(self, rows: IntArray) -> Explanations:
        weights = self._weights.take(rows, 1)
        priorities = _BASES + np.minimum(_SLOPES * weights, _MOST_RISE)
        channels = np.where(weights > 0, priorities, -np.inf).argmax(0)
        via = self._via.take(channels * len(self.ids) + rows)
        return Explanations(channels.astype(np.int32), via)
