"""The paths that lead from a query word to target words through the dictionaries."""

import itertools
from typing import NamedTuple

import numpy as np

from services.dictionary import store
from services.dictionary.parsed import ParsedWord
from services.dictionary.spelling import cognates
from services.dictionary.store import Lexicon
from shared.arrays import EPSILON, FloatArray, IntArray, best, merge, shares
from shared.contracts.query import Channel, Evidence, QueryWord, ReachedWords, Seeds, SparseVector
from shared.pack.sparse import Links
from shared.pack.vocabulary import UNKNOWN

# Links followed from each word on a longer path, and candidates that a path may bring. More finds
# rarer translations, and costs time on every later hop.
FAN_OUT = 12
MOST_REACHED = 110
MOST_BY_DERIVATION = 55
# The translations that a round trip goes out through, and the source words that it comes back to.
MOST_PIVOTS = 14
MOST_SYNONYMS = 16
# A translation this likely also serves with a negative prefix. Lower brings in unrelated words.
LEAST_PREFIXED = 0.1
# What a name counts as, in the columns of a dictionary's link.
_NAME_LINK = np.array([[1, 1, 2, 1, 1, 0]], np.float32)
_COLUMNS = {
    Channel.REVERSE: store.REVERSE,
    Channel.DICTIONARIES: store.DICTIONARIES,
    Channel.PROMINENCE: store.PROMINENCE,
    Channel.BACK_PROMINENCE: store.BACK_PROMINENCE,
}


class DirectPaths(NamedTuple):
    """Tr(q), the likeliest first, and all the evidence that is one step from the word."""

    translations: SparseVector
    channels: dict[Channel, SparseVector | ReachedWords]


class _DirectLinks(NamedTuple):
    ids: IntArray
    probabilities: FloatArray
    values: FloatArray  # a row a link, in the store's columns


def direct(lexicon: Lexicon, parsed: ParsedWord, word: QueryWord) -> DirectPaths:
    if parsed.name == UNKNOWN:
        links = _direct_links(lexicon.links, word.readings)
    else:
        links = _DirectLinks(np.array([parsed.name], np.int32), np.ones(1, np.float32), _NAME_LINK)
    translations = SparseVector(links.ids, shares(links.probabilities))
    said_by = links.values[:, store.SAID_BY].astype(np.int32)
    channels: dict[Channel, SparseVector | ReachedWords] = {
        Channel.DIRECT: ReachedWords(links.ids, translations.weights, via=said_by)
    }
    for channel, column in _COLUMNS.items():
        channels[channel] = SparseVector(links.ids, links.values[:, column])
    if parsed.name == UNKNOWN:
        channels[Channel.GLOSS] = follow(lexicon.glosses, word.readings, MOST_REACHED)
        channels[Channel.COGNATE] = cognates(lexicon, parsed.lemma)
    return DirectPaths(translations, channels)


def _direct_links(links: Links, readings: SparseVector) -> _DirectLinks:
    """Each translation has the values of its best link, less under a doubtful reading."""
    if len(readings.ids) == 1:
        row = links.row(readings.ids.item())
        values = links.values[row]
        return _DirectLinks(links.targets[row], values[:, store.PROBABILITY], values)
    numbers, reading = links.follow(readings.ids)
    values = links.values.take(numbers, 0)
    weights = readings.weights.take(reading)
    merged = merge(links.targets.take(numbers), values[:, store.PROBABILITY] * weights)
    order = best(merged.sums, len(merged.keys))
    strongest = merged.heaviest.take(order)
    values = values.take(strongest, 0)
    confidence = np.sqrt(weights.take(strongest) / weights.max(initial=EPSILON))
    values[:, : store.SAID_BY] *= confidence[:, None]
    return _DirectLinks(merged.keys.take(order), merged.sums.take(order), values)


def negated_antonyms(lexicon: Lexicon, word: QueryWord, translations: SparseVector) -> SparseVector:
    """Words that say the opposite, and so serve with a negation added, or without the query's."""
    listed = follow(lexicon.negated, word.readings, FAN_OUT).vector()
    if not word.negated:
        return listed
    target = lexicon.target
    likely = translations.first(FAN_OUT)
    prefixed = {
        target.id(prefix + target.lemma(lemma)): weight
        for lemma, weight in zip(likely.ids.tolist(), likely.weights.tolist(), strict=True)
        for prefix in target.language.negative_prefixes
    }
    attested = SparseVector.from_weights(
        {
            lemma: weight
            for lemma, weight in prefixed.items()
            if target.is_attested(lemma) and weight > LEAST_PREFIXED
        }
    )
    return SparseVector(
        np.append(listed.ids, attested.ids), np.append(listed.weights, attested.weights)
    )


def relatives(lexicon: Lexicon, readings: SparseVector) -> SparseVector:
    """A word's derivational family."""
    return follow(lexicon.source_families, readings, FAN_OUT, most=FAN_OUT).vector()


def indirect(lexicon: Lexicon, words: list[Seeds]) -> list[Evidence]:
    """For each word, what the dictionaries reach in more than one step."""
    pivots = [word.translations.first(MOST_PIVOTS) for word in words]
    returned = _follow_groups(lexicon.back, pivots, MOST_SYNONYMS)
    synonyms = list(map(_without_readings, returned, words))
    target_families = _follow_groups(lexicon.target_families, pivots, MOST_BY_DERIVATION)
    groups = [word.relatives for word in words] + synonyms
    onward = _follow_groups(lexicon.links, groups, MOST_REACHED)
    evidence = []
    for number, target_family in enumerate(target_families):
        source_family, round_trip = onward[number :: len(words)]
        channels = {
            Channel.SOURCE_FAMILY: source_family.first(MOST_BY_DERIVATION),
            Channel.TARGET_FAMILY: target_family,
            Channel.ROUND_TRIP: round_trip,
        }
        evidence.append(Evidence.from_channels(channels))
    return evidence


def _without_readings(reached: ReachedWords, word: Seeds) -> SparseVector:
    others = np.logical_and.reduce(word.readings.ids[:, None] != reached.ids)
    return SparseVector(reached.ids[others], reached.weights[others])


def published(lexicon: Lexicon, similar: SparseVector) -> Evidence:
    """Tr(S(q)) as in Babych, Sharoff and Hartley, "ASSIST" (2007).

    A word weighs the best cosine that brought it.
    """
    numbers, which = lexicon.links.follow(similar.ids)
    merged = merge(lexicon.links.targets[numbers], similar.weights[which])
    origins = which[merged.heaviest]
    reached = ReachedWords(merged.keys, similar.weights[origins], via=similar.ids[origins])
    return Evidence.from_channels({Channel.SIMILAR_SOURCE: reached})


def follow(
    links: Links, words: SparseVector, fan_out: int, most: int = MOST_REACHED
) -> ReachedWords:
    """The words one link away, each with the sum of its paths' weights."""
    strengths = _strengths(links)
    if len(words.ids) < 2:  # one word's links are distinct, and in order already
        row = links.row(words.ids.item()) if len(words.ids) else slice(0, 0)
        row = slice(row.start, min(row.stop, row.start + fan_out, row.start + most))
        via = words.ids.repeat(row.stop - row.start)
        return ReachedWords(links.targets[row], strengths[row] * words.weights, via)
    numbers, which = links.follow(words.ids, fan_out)
    merged = merge(links.targets.take(numbers), strengths[numbers] * words.weights.take(which))
    kept = best(merged.sums, most)
    via = words.ids.take(which.take(merged.heaviest.take(kept)))
    return ReachedWords(merged.keys.take(kept), merged.sums.take(kept), via)


def _follow_groups(links: Links, groups: list[SparseVector], most: int) -> list[ReachedWords]:
    """`follow` for several groups of words at once, which takes little longer than for one."""
    sources = np.concatenate([group.ids for group in groups])
    source_weights = np.concatenate([group.weights for group in groups])
    source_groups = np.arange(len(groups)).repeat([len(group.ids) for group in groups])
    numbers, which = links.follow(sources, FAN_OUT)
    # A key is a group and a target word, 32 bits each.
    merged = merge(
        source_groups.take(which) << 32 | links.targets.take(numbers),
        _strengths(links)[numbers] * source_weights.take(which),
    )
    order = np.lexsort((-merged.sums, (merged.keys >> 32).astype(np.uint8)))
    ids = merged.keys.take(order).astype(np.int32)
    weights = merged.sums.take(order)
    via = sources.take(which.take(merged.heaviest.take(order)))
    starts = merged.keys.searchsorted(np.arange(len(groups) + 1) << 32).tolist()
    kept = (slice(start, min(end, start + most)) for start, end in itertools.pairwise(starts))
    return [ReachedWords(ids[rows], weights[rows], via[rows]) for rows in kept]


def _strengths(links: Links) -> FloatArray:
    return links.values if links.values.ndim == 1 else links.values[:, store.PROBABILITY]
