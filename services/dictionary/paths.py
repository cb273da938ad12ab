"""The ways that lead from a query word to target words through the dictionaries."""

import itertools

import numpy as np

from services.dictionary import store
from services.dictionary.analysis import Item
from services.dictionary.spelling import cognates
from services.dictionary.store import Lexicon
from shared.arrays import Array, best, merge, shares
from shared.contracts.dictionary import Relate
from shared.contracts.query import Channel, Evidence, Rows, SparseVector, Word, evidence
from shared.pack.sparse import Links
from shared.pack.vocabulary import UNKNOWN

# Links followed from each word on a longer way, and candidates that a way may bring. More finds
# rarer translations, and costs time on every later hop.
FAN_OUT, MOST_REACHED = 12, 110
# Words that the way there and back goes through at each turn.
TURNING_WORDS = 14
# What a name counts as, in place of a dictionary's probability, reverse probability, agreement and
# prominences.
_NAME_LINK = np.array([[1, 1, 2, 1, 1, 0]], np.float32)
_COLUMNS = {
    Channel.REVERSE: store.REVERSE,
    Channel.DICTIONARIES: store.DICTIONARIES,
    Channel.PROMINENCE: store.PROMINENCE,
    Channel.BACK_PROMINENCE: store.BACK_PROMINENCE,
}


def direct(lexicon: Lexicon, item: Item, word: Word) -> tuple[SparseVector, list[Rows]]:
    """Tr(q), the likeliest first, and all the evidence that is one step from the word."""
    if item.name != UNKNOWN:
        ids, probabilities, values = (
            np.array([item.name], np.int32),
            np.ones(1, np.float32),
            _NAME_LINK,
        )
    else:
        ids, probabilities, values = _links(lexicon.links, word.readings)
    translations = SparseVector(ids, shares(probabilities))
    rows: list[Rows] = [
        (Channel.DIRECT, ids, translations.weights, values[:, store.SAID_BY].astype(np.int32))
    ]
    rows += [(channel, ids, values[:, column], 0) for channel, column in _COLUMNS.items()]
    if item.name == UNKNOWN:
        rows.append((Channel.GLOSS, *follow(lexicon.glosses, word.readings, MOST_REACHED)))
        rows.append(
            (
                Channel.COGNATE,
                *cognates(lexicon, max(item.readings, key=item.readings.__getitem__)),
                0,
            )
        )
    return translations, rows


def _links(links: Links, readings: SparseVector) -> tuple[Array, Array, Array]:
    """The readings' translations, the likeliest first: their ids, probabilities, and the values of
    each one's best link, which count for less under a doubtful reading."""
    if len(readings.ids) == 1:
        row = links.row(readings.ids.item())
        return links.targets[row], links.values[row, store.PROBABILITY], links.values[row]
    numbers, reading = links.follow(readings.ids)
    values, weights = links.values.take(numbers, 0), readings.weights.take(reading)
    ids, probabilities, strongest = merge(
        links.targets.take(numbers), values[:, store.PROBABILITY] * weights
    )
    order = best(probabilities, len(ids))
    strongest = strongest.take(order)
    values = values.take(strongest, 0)
    values[:, : store.SAID_BY] *= np.sqrt(weights.take(strongest) / weights.max(initial=1e-9))[
        :, None
    ]
    return ids.take(order), probabilities.take(order), values


def flipped(lexicon: Lexicon, word: Word, translations: SparseVector) -> SparseVector:
    """Words that say the opposite, and so serve with a negation added, or without the query's."""
    ids, weights, _ = follow(lexicon.negated, word.readings, FAN_OUT)
    if not word.negated:
        return SparseVector(ids, weights)
    target = lexicon.target
    likely = zip(translations.ids[:FAN_OUT].tolist(), translations.weights.tolist(), strict=False)
    prefixed = {
        target.id(p + target.lemma(n)): weight
        for n, weight in likely
        for p in target.language.negative_prefixes
    }
    prefixed = {
        n: weight for n, weight in prefixed.items() if target.is_attested(n) and weight > 0.1
    }
    return SparseVector(
        np.append(ids, list(prefixed)).astype(np.int32),
        np.append(weights, list(prefixed.values())).astype(np.float32),
    )


def follow(
    links: Links, words: SparseVector, fan_out: int, most: int = MOST_REACHED
) -> tuple[Array, Array, Array]:
    """The words one link away, each with the sum of its ways' weights, and the word that its best
    way starts from."""
    values = _values(links)
    if len(words.ids) < 2:  # one word's links are distinct, and in order already
        row = links.row(words.ids.item()) if len(words.ids) else slice(0, 0)
        row = slice(row.start, min(row.stop, row.start + fan_out, row.start + most))
        return (
            links.targets[row],
            values[row] * words.weights,
            words.ids.repeat(row.stop - row.start),
        )
    numbers, which = links.follow(words.ids, fan_out)
    ids, weights, strongest = merge(
        links.targets.take(numbers), values[numbers] * words.weights.take(which)
    )
    kept = best(weights, most)
    return ids.take(kept), weights.take(kept), words.ids.take(which.take(strongest.take(kept)))


def _follow_each(
    links: Links, groups: list[SparseVector], most: int
) -> list[tuple[Array, Array, Array]]:
    """`follow` for several groups of words at once, which takes little longer than for one."""
    sources = np.concatenate([each.ids for each in groups])
    numbers, which = links.follow(sources, FAN_OUT)
    group = np.arange(len(groups)).repeat([len(each.ids) for each in groups]).take(which)
    weights = _values(links)[numbers] * np.concatenate([each.weights for each in groups]).take(
        which
    )
    keys, weights, strongest = merge(group << 32 | links.targets.take(numbers), weights)
    order = np.lexsort((-weights, (keys >> 32).astype(np.uint8)))
    ids, weights, via = (
        keys.take(order).astype(np.int32),
        weights.take(order),
        sources.take(which.take(strongest)),
    )
    via, starts = via.take(order), keys.searchsorted(np.arange(len(groups) + 1) << 32).tolist()
    kept = (slice(start, min(end, start + most)) for start, end in itertools.pairwise(starts))
    return [(ids[rows], weights[rows], via[rows]) for rows in kept]


def _values(links: Links) -> Array:
    return links.values if links.values.ndim == 1 else links.values[:, 0]


def indirect(lexicon: Lexicon, request: Relate) -> list[Evidence]:
    likely = [
        SparseVector(each.ids[:TURNING_WORDS], each.weights[:TURNING_WORDS])
        for each in request.translations
    ]
    synonyms = []
    for own, (ids, weights, _) in zip(
        request.readings, _follow_each(lexicon.back, likely, TURNING_WORDS + 2), strict=True
    ):
        others = np.logical_and.reduce(own.ids[:, None] != ids)
        synonyms.append(SparseVector(ids[others], weights[others]))
    families = _follow_each(lexicon.target_families, likely, MOST_REACHED // 2)
    onward = _follow_each(
        lexicon.links, request.relatives + synonyms + request.similar, MOST_REACHED
    )
    found = []
    for number, family in enumerate(families):
        (ids, weights, via), round_trip, similar = onward[number :: len(likely)]
        rows = slice(MOST_REACHED // 2)
        found.append(
            evidence(
                (Channel.SOURCE_FAMILY, ids[rows], weights[rows], via[rows]),
                (Channel.TARGET_FAMILY, *family),
                (Channel.ROUND_TRIP, *round_trip),
                (Channel.SIMILAR_SOURCE, *similar),
            )
        )
    return found


def relatives(lexicon: Lexicon, readings: SparseVector) -> SparseVector:
    return SparseVector(*follow(lexicon.source_families, readings, FAN_OUT, FAN_OUT)[:2])


def published(lexicon: Lexicon, similar: SparseVector) -> Evidence:
    """Tr(S(q)) as in Babych, Sharoff and Hartley, "ASSIST" (2007): a word weighs the best cosine
    that brought it."""
    numbers, which = lexicon.links.follow(similar.ids)
    ids, _, strongest = merge(lexicon.links.targets[numbers], similar.weights[which])
    return evidence(
        (
            Channel.SIMILAR_SOURCE,
            ids,
            similar.weights[which[strongest]],
            similar.ids[which[strongest]],
        )
    )
