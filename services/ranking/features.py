"""What the ranker sees. No feature names a language or a word, so one set of weights serves every pair."""

import numpy as np

from services.ranking.candidates import Candidates
from shared.arrays import Array, shares
from shared.contracts.bigrams import ADJACENT, FORWARD, TIGHT, share
from shared.contracts.query import Channel, Word
from shared.contracts.ranking import Rank
from shared.contracts.similarity import MEASURES
from shared.pack.vocabulary import Vocabulary

# A channel's weight w is seen as log(1 + scale × w): the scale is about one over the least weight that matters.
_SCALES = {
    Channel.DICTIONARIES: 1,
    Channel.PROMINENCE: 5,
    Channel.BACK_PROMINENCE: 5,
    Channel.FLIPPED: 5,
    Channel.ENTRY: 30,
    Channel.COGNATE: 1,
    Channel.MEMORY_LINKS: 3,
    Channel.ROUND_TRIP: 1000,
    Channel.SIMILAR_TARGET: 1000,
}
_SCALE = np.array([_SCALES.get(channel, 300) for channel in Channel], np.float32)

WORD_FEATURES = (
    *(channel.name.lower() for channel in Channel if channel != Channel.ACROSS),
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
    *("count", "seen", "association", "adjacent", "same_order", "tight", "tight_count", "shape_agreement"),
    *("listed", "remembered", "remembered_share", "lag"),
)
PAIR_FEATURES = (
    *(f"{which}.{name}" for which in ("stronger", "weaker") for name in (*WORD_FEATURES, *_FIT_FEATURES)),
    *_CELL_FEATURES,
)
# The cells of a crossing that the pair network scores, chosen by their words' scores and their association.
SHORTLIST = 700
SHORTLIST_ASSOCIATION, SHORTLIST_COUNT = 0.5, 0.25

_CHANNEL_COLUMNS = [*(channel for channel in Channel if channel != Channel.ACROSS), Channel.ACROSS]
_AS_DIRECT = [Channel.DIRECT, Channel.REVERSE, Channel.DICTIONARIES, Channel.PROMINENCE]


def word_features(
    candidates: Candidates,
    measures: Array | None,
    word: Word,
    remembered: float,
    source: Vocabulary,
    target: Vocabulary,
) -> Array:
    weights, ids = candidates.weights.copy(), candidates.ids
    if word.negated:
        # "lack" for "не хватает" is as direct a translation as any, and an entry of its own beats the word's.
        absorbing = np.sqrt(np.minimum(weights[:, [Channel.FLIPPED]], 1))
        weights[:, : Channel.ENTRY] *= 1 - 0.9 * (absorbing[:, 0] * (weights[:, Channel.ENTRY] > 0)).max(initial=0)
        weights[:, _AS_DIRECT] = np.maximum(weights[:, _AS_DIRECT], absorbing * [0.5, 0.5, 3, 1])
    rows = np.zeros((len(ids), len(WORD_FEATURES)), np.float32)
    rows[:, : len(Channel)] = np.log1p(weights * _SCALE)[:, _CHANNEL_COLUMNS]
    across = rows[:, len(Channel)]
    if measures is not None:
        rows[:, len(Channel) : len(Channel) + len(MEASURES)] = measures
    source_zipf = float(source.zipf[word.readings.ids].max(initial=1.5))
    rest = (
        across.max(initial=0) - across,
        target.zipf[ids],
        np.abs(target.zipf[ids] - source_zipf),
        source_zipf,
        np.log1p(np.count_nonzero(weights[:, Channel.DIRECT])),
        np.log1p(remembered),
        np.clip(np.log10(target.words + 1), 5.5, 8),
    )
    for column, values in enumerate(rest, len(Channel) + len(MEASURES)):
        rows[:, column] = values
    return rows


def pair_features(request: Rank, number: int, allowed: Array, target: Vocabulary) -> tuple[Array, Array, Array]:
    """The shortlisted cells of one crossing: the row and column of each, and its features."""
    crossing, numbers = request.verified.crossings[number], request.chosen.pairs[number]
    first, second = (request.chosen.classes[each] for each in numbers)
    association = target.association(crossing.counts, first.ids[:, None], second.ids)
    log_counts = np.log1p(crossing.counts, dtype=np.float32)
    promise = first.scores[:, None] + second.scores + SHORTLIST_ASSOCIATION * association + SHORTLIST_COUNT * log_counts
    known = _known_pairs(request, numbers)
    for cell in known:
        promise[cell] += 20
    cells = allowed.ravel().nonzero()[0]
    if len(cells) > SHORTLIST:
        cells = np.sort(cells[np.argpartition(promise.ravel()[cells], -SHORTLIST)[-SHORTLIST:]])
    rows, columns = np.divmod(cells, max(len(second.ids), 1))

    words = np.vstack(
        [
            _with_fit(request, numbers[0], association, log_counts, second.scores, target),
            _with_fit(request, numbers[1], association.T, log_counts.T, first.scores, target),
        ]
    )
    both = np.stack([rows, columns + len(first.ids)], axis=1)
    both = np.where((first.scores[rows] >= second.scores[columns])[:, None], both, both[:, ::-1])
    features = np.empty((len(cells), len(PAIR_FEATURES)), np.float32)
    features[:, : 2 * words.shape[1]] = words.take(both, 0).reshape(len(cells), 2 * words.shape[1])

    counts, shapes = crossing.counts[rows, columns], crossing.shapes[rows, columns]
    # A share of few occurrences says little, so it is drawn towards zero.
    trust = counts / (counts + np.float32(1.5))
    listed = np.zeros((3, len(cells)), np.float32)
    for (row, column), values in known.items():
        listed[:, (rows == row) & (columns == column)] = np.array(values)[:, None]
    joint, scores = request.words[numbers[1]].joint, first.scores[rows] + second.scores[columns]
    named = {
        "count": log_counts[rows, columns],
        "seen": counts > 0,
        "association": association[rows, columns],
        "adjacent": share(shapes, ADJACENT) * trust,
        "same_order": (share(shapes, FORWARD) - 0.5) * trust,
        "tight": share(shapes, TIGHT) * trust,
        "tight_count": np.log1p(share(shapes, TIGHT) * counts),
        "shape_agreement": (share(shapes, ADJACENT) - 0.4) * trust * (-1 if joint else 1),
        "listed": listed[0],
        "remembered": listed[1],
        "remembered_share": listed[2],
        "lag": scores.max(initial=-99) - scores,
    }
    for column, name in enumerate(_CELL_FEATURES, 2 * words.shape[1]):
        features[:, column] = named[name]
    return rows, columns, features


def _with_fit(
    request: Rank, number: int, association: Array, log_counts: Array, others: Array, target: Vocabulary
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
    return np.hstack([own.features, np.stack(fit, axis=1, dtype=np.float32)])


def _known_pairs(request: Rank, numbers: tuple[int, int]) -> dict[tuple[int, int], list[float]]:
    """The cells that a dictionary lists or the memory holds as a translation of the two words together."""
    places = [{lemma: place for place, lemma in enumerate(request.chosen.classes[n].ids.tolist())} for n in numbers]
    known: dict[tuple[int, int], list[float]] = {}
    for equivalent in request.equivalents:
        if tuple(equivalent.words) != tuple(numbers) or len(equivalent.ids) != 2:
            continue
        for first, second in (equivalent.ids, equivalent.ids[::-1]):
            if first in places[0] and second in places[1]:
                values = known.setdefault((places[0][first], places[1][second]), [0.0, 0.0, 0.0])
                if equivalent.origin == "memory":
                    values[1:] = float(np.log1p(equivalent.count)), equivalent.share
                else:
                    values[0] = max(values[0], equivalent.share**0.5)
    return known
