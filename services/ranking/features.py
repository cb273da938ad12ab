"""What the ranker sees. No feature names a language or a word, so one set of weights serves every
pair."""

import math
from dataclasses import dataclass

import numpy as np

from services.ranking.candidates import Candidates
from shared.arrays import Array, best, shares
from shared.contracts.bigrams import ADJACENT, FORWARD, TIGHT, share
from shared.contracts.query import Channel, Word
from shared.contracts.ranking import Rank
from shared.contracts.similarity import MEASURES
from shared.learning.network import Network
from shared.pack.vocabulary import Vocabulary

# A channel's weight w is seen as log(1 + scale × w): the scale is about one over the least weight
# that matters.
_SCALES = {
    Channel.DICTIONARIES: 1,
    Channel.PROMINENCE: 5,
    Channel.BACK_PROMINENCE: 5,
    Channel.NEGATED_ANTONYM: 5,
    Channel.ENTRY: 30,
    Channel.COGNATE: 1,
    Channel.MEMORY_LINKS: 3,
    Channel.ROUND_TRIP: 1000,
    Channel.SIMILAR_TARGET: 1000,
}
_STORED_NAMES = {Channel.NEGATED_ANTONYM: "flipped"}  # as weights files call it
_SCALE = np.array([_SCALES.get(channel, 300) for channel in Channel], np.float32)[:, None]

WORD_FEATURES = (
    *(
        _STORED_NAMES.get(channel, channel.name.lower())
        for channel in Channel
        if channel != Channel.CROSS_LINGUAL
    ),
    "across_rank",
    *MEASURES,
    "across_lag",
    "frequency",
    "frequency_gap",
    "source_frequency",
    "source_translations",
    "source_memory",
    "corpus_size",
)
_FIT_FEATURES = ("score", "class_fit", "class_mass", "surroundings")
_CELL_FEATURES = (
    *(
        "count",
        "seen",
        "association",
        "adjacent",
        "same_order",
        "tight",
        "tight_count",
        "shape_agreement",
    ),
    *("listed", "remembered", "remembered_share", "lag"),
)
PAIR_FEATURES = (
    *(
        f"{which}.{name}"
        for which in ("stronger", "weaker")
        for name in (*WORD_FEATURES, *_FIT_FEATURES)
    ),
    *_CELL_FEATURES,
)
# The cells of a crossing that the pair network scores, chosen by their words' scores and their
# association.
SHORTLIST = 700
SHORTLIST_ASSOCIATION, SHORTLIST_COUNT = 0.5, 0.25

_CHANNEL_COLUMNS = np.array(
    [*(channel for channel in Channel if channel != Channel.CROSS_LINGUAL), Channel.CROSS_LINGUAL]
)
_AS_DIRECT = [Channel.DIRECT, Channel.REVERSE, Channel.DICTIONARIES, Channel.PROMINENCE]


def word_features(
    candidates: Candidates,
    measures: Array | None,
    word: Word,
    remembered: float,
    source: Vocabulary,
    target: Vocabulary,
) -> Array:
    weights = candidates.weights
    if word.negated:
        # "lack" for "не хватает" is as direct a translation as any, and an entry of its own beats
        # the word's.
        weights, absorbing = (
            weights.copy(),
            np.sqrt(np.minimum(weights[:, [Channel.NEGATED_ANTONYM]], 1)),
        )
        weights[:, : Channel.ENTRY] *= 1 - 0.9 * (
            absorbing[:, 0] * (weights[:, Channel.ENTRY] > 0)
        ).max(initial=0)
        weights[:, _AS_DIRECT] = np.maximum(weights[:, _AS_DIRECT], absorbing * [0.5, 0.5, 3, 1])
    columns = np.zeros((len(WORD_FEATURES), len(weights)), np.float32)
    np.log1p((weights.T * _SCALE).take(_CHANNEL_COLUMNS, 0), out=columns[: len(Channel)])
    across, zipf = columns[len(Channel)], target.zipf.take(candidates.ids)
    if measures is not None:
        columns[len(Channel) : len(Channel) + len(MEASURES)] = measures.T
    source_zipf = max([1.5, *source.zipf.take(word.readings.ids).tolist()])
    rest = (
        across.max(initial=0) - across,
        zipf,
        np.abs(zipf - source_zipf),
        source_zipf,
        math.log1p(np.count_nonzero(weights[:, Channel.DIRECT])),
        math.log1p(remembered),
        min(max(math.log10(target.words + 1), 5.5), 8),
    )
    for column, values in enumerate(rest, len(Channel) + len(MEASURES)):
        columns[column] = values
    return columns.T


@dataclass(frozen=True)
class Shortlist:
    """The most promising cells of one crossing. Most of a cell's features are those of its two
    words, kept once."""

    rows: Array
    columns: Array
    words: Array  # a row for each word of both classes
    stronger: Array  # each cell's rows in that
    weaker: Array
    own: Array  # a row for each of _CELL_FEATURES

    def feature(self, name: str) -> Array:
        which, column = divmod(PAIR_FEATURES.index(name), self.words.shape[1])
        return (
            self.own[column]
            if which == 2
            else self.words[:, column].take((self.stronger, self.weaker)[which])
        )

    def table(self) -> Array:
        """A row a cell, and a column for each of PAIR_FEATURES."""
        return np.hstack([self.words[self.stronger], self.words[self.weaker], self.own.T])

    def logits(self, network: Network) -> Array:
        """As of `table()`, with each word weighed once and not once a cell."""
        width = self.words.shape[1]
        layer = (self.words @ network.inputs[:width]).take(self.stronger, 0)
        layer += (self.words @ network.inputs[width : 2 * width]).take(self.weaker, 0)
        return network.finish(network.inputs[2 * width :].T @ self.own + layer.T)


def pair_features(request: Rank, number: int, allowed: Array, target: Vocabulary) -> Shortlist:
    crossing, numbers = request.verified.crossings[number], request.chosen.pairs[number]
    first, second = (request.chosen.classes[each] for each in numbers)
    counts = crossing.counts.astype(np.float32)
    association, log_counts = (
        target.association(counts, first.ids[:, None], second.ids),
        np.log1p(counts),
    )
    scores = first.scores[:, None] + second.scores
    promise = scores + SHORTLIST_ASSOCIATION * association + SHORTLIST_COUNT * log_counts
    known = _known_pairs(request, numbers)
    for cell in known:
        promise[cell] += 20
    cells = allowed.ravel().nonzero()[0]
    cells = np.sort(cells.take(best(promise.take(cells), SHORTLIST)))
    rows = cells // max(len(second.ids), 1)
    columns = cells - rows * len(second.ids)

    words = np.concatenate(
        [
            _with_fit(request, numbers[0], association, log_counts, second.scores, target),
            _with_fit(request, numbers[1], association.T, log_counts.T, first.scores, target),
        ]
    )
    others, leading = (
        columns + len(first.ids),
        first.scores.take(rows) >= second.scores.take(columns),
    )

    counts, shapes, scores = counts.take(cells), crossing.shapes.take(cells), scores.take(cells)
    adjacent, tight = share(shapes, ADJACENT), share(shapes, TIGHT)
    # A share of few occurrences says little, so it is drawn towards zero.
    trust = counts / (counts + 1.5)
    listed = np.zeros((3, len(cells)), np.float32)
    for (row, column), values in known.items():
        listed.T[cells == row * len(second.ids) + column] = values
    named = {
        "count": log_counts.take(cells),
        "seen": counts > 0,
        "association": association.take(cells),
        "adjacent": adjacent * trust,
        "same_order": (share(shapes, FORWARD) - 0.5) * trust,
        "tight": tight * trust,
        "tight_count": np.log1p(tight * counts),
        "shape_agreement": (0.4 - adjacent if request.words[numbers[1]].joint else adjacent - 0.4)
        * trust,
        "listed": listed[0],
        "remembered": listed[1],
        "remembered_share": listed[2],
        "lag": scores.max(initial=-99) - scores,
    }
    own = np.array([named[name] for name in _CELL_FEATURES], np.float32)
    return Shortlist(
        rows, columns, words, np.where(leading, rows, others), np.where(leading, others, rows), own
    )


def _with_fit(
    request: Rank,
    number: int,
    association: Array,
    log_counts: Array,
    others: Array,
    target: Vocabulary,
) -> Array:
    """A class's own features, then how each of its words fits the other class and the sentence."""
    own, around = request.chosen.classes[number], request.surroundings
    likely = shares(np.exp(others))
    nearby = target.association(request.verified.surroundings[number], around.ids[:, None], own.ids)
    fit = (
        own.scores,
        association @ likely,
        log_counts @ likely,
        around.weights @ nearby,
    )
    return np.concatenate([own.features, np.array(fit, np.float32).T], 1)


def _known_pairs(request: Rank, numbers: tuple[int, int]) -> dict[tuple[int, int], list[float]]:
    """The cells that a dictionary lists or the memory holds as a translation of the two words
    together."""
    known: dict[tuple[int, int], list[float]] = {}
    firsts, seconds = (request.chosen.classes[number].ids.tolist() for number in numbers)
    for equivalent in request.equivalents:
        if tuple(equivalent.words) != tuple(numbers) or len(equivalent.ids) != 2:
            continue
        for first, second in (equivalent.ids, equivalent.ids[::-1]):
            if first in firsts and second in seconds:
                values = known.setdefault(
                    (firsts.index(first), seconds.index(second)), [0.0, 0.0, 0.0]
                )
                if equivalent.origin == "memory":
                    values[1:] = math.log1p(equivalent.count), equivalent.share
                else:
                    values[0] = max(values[0], equivalent.share**0.5)
    return known
