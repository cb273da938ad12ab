"""One query word's evidence as a table, a row a candidate and a column a channel."""

import numpy as np

from shared.arrays import Array, run_lengths, run_starts
from shared.contracts.query import Channel, Evidence, Word
from shared.pack.corpus import CONTENT
from shared.pack.vocabulary import Vocabulary

# Which way best explains a candidate: the highest of `standing + merit × weight` among those that
# it has.
_STANDING_AND_MERIT = {
    Channel.DIRECT: (9.0, 1),
    Channel.NEGATED_ANTONYM: (8.0, 1),
    Channel.ENTRY: (0.5, 2),
    Channel.MEMORY: (0.02, 20),
    Channel.COGNATE: (-3.5, 5),
    Channel.SOURCE_FAMILY: (0.1, 5),
    Channel.TARGET_FAMILY: (0.1, 5),
    Channel.MEMORY_FAMILY: (0.02, 2),
    Channel.GLOSS: (0.03, 4),
    Channel.SIMILAR_TARGET: (0.06, 5),
    Channel.SIMILAR_SOURCE: (0.06, 2),
    Channel.ROUND_TRIP: (0.05, 4),
    Channel.CROSS_LINGUAL: (0.04, 0.1),
}
_MOST_MERIT = 5  # so that nothing outshines a dictionary
_STANDING, _MERIT = np.array(
    [_STANDING_AND_MERIT.get(channel, (-99, 0)) for channel in Channel], np.float32
).T[..., None]


class Candidates:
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

    def usable(self, word: Word, source: Vocabulary, target: Vocabulary) -> Array:
        """Content words; for a function word, its direct translations too."""
        usable: Array = (target.flags.take(self.ids) & CONTENT > 0) & (
            np.maximum.reduce(self._weights) > 0
        )
        if len(word.readings.ids) and not any(
            source.flags.item(n) & CONTENT for n in word.readings.ids.tolist()
        ):
            usable |= self.weights[:, Channel.DIRECT] > 0
        return usable

    def explain(self, rows: Array) -> tuple[Array, Array]:
        """Each candidate's most telling channel, and the word that it leads through."""
        weights = self._weights.take(rows, 1)
        channels = np.where(
            weights > 0, _STANDING + np.minimum(_MERIT * weights, _MOST_MERIT), -100
        ).argmax(0)
        return channels.astype(np.int32), self._via.take(channels * len(self.ids) + rows)
