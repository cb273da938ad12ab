"""One query word's evidence as a table, a row a candidate and a column a channel."""

import numpy as np

from shared.arrays import Array
from shared.contracts.query import Channel, Evidence, Word
from shared.pack.corpus import CONTENT
from shared.pack.vocabulary import Vocabulary

# Which way best explains a candidate: the highest of `standing + merit × weight` among those that it has.
_STANDING_AND_MERIT = {
    Channel.DIRECT: (9.0, 1),
    Channel.FLIPPED: (8.0, 1),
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
    Channel.ACROSS: (0.04, 0.1),
}
_MOST_MERIT = 5  # so that nothing outshines a dictionary
_STANDING, _MERIT = np.array([_STANDING_AND_MERIT.get(channel, (-99, 0)) for channel in Channel], np.float32).T


class Candidates:
    def __init__(self, evidence: Evidence) -> None:
        self.ids, rows = np.unique(evidence.ids, return_inverse=True)
        self.weights = np.zeros((len(self.ids), len(Channel)), np.float32)
        self.weights[rows, evidence.channels] = evidence.weights
        self._via = np.zeros(self.weights.shape, np.int32)
        self._via[rows, evidence.channels] = evidence.via

    def usable(self, word: Word, source: Vocabulary, target: Vocabulary) -> Array:
        """Content words; for a function word, its direct translations too."""
        usable: Array = (target.flags[self.ids] & CONTENT > 0) & self.weights.any(1)
        if not (source.flags[word.readings.ids] & CONTENT).any() and len(word.readings.ids):
            usable |= self.weights[:, Channel.DIRECT] > 0
        return usable

    def explain(self, rows: Array) -> tuple[Array, Array]:
        """Each candidate's most telling channel, and the word that it leads through."""
        weights = self.weights[rows]
        channels = (
            np.where(weights > 0, _STANDING + np.minimum(_MERIT * weights, _MOST_MERIT), -100)
            .argmax(1)
            .astype(np.int32)
        )
        return channels, self._via[rows, channels]
