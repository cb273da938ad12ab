"""What suggestions draw on: each lemma's links, and how neighbouring words were translated
together."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from services.terminology.layout import LINK, NONE, PHRASE, PHRASE_LEMMAS, phrase_key
from services.terminology.learning.bitext import Bitext
from services.terminology.learning.lexicon import link_counts, one_to_many
from services.terminology.learning.side import BitextSide
from services.terminology.learning.wordings import commonest_wordings
from shared.arrays import FloatArray, IntArray, merge

# Links kept for a lemma, and the least of them. The ranker can ignore a weak candidate, but not
# find a missing one.
MOST_LINKS = 60
LEAST_LINKS = 0.03
# The weight of a link that only one direction believes in, as in a translation of one word by two.
ONE_WAY = 0.3
# Two source words are neighbours within this many tokens, and their translations within this many.
SOURCE_REACH = 4
TARGET_REACH = 6
# A word's best link must be this strong for a pair to be remembered: lower remembers more, and more
# mistakes.
SURE_LINK = 0.25

_CLAUSE_MARKS = frozenset(",.;:!?()")


class LinkRows(NamedTuple):
    """Each source sense's links, the most often linked first."""

    starts: IntArray  # where each sense's rows start
    rows: NDArray[np.void]  # of LINK


class PhraseRows(NamedTuple):
    """The translations of one or two source senses."""

    keys: IntArray  # of each row
    rows: NDArray[np.void]  # of PHRASE


def word_links(bitext: Bitext) -> LinkRows:
    source = bitext.source.senses
    target = bitext.target.senses
    sources, targets, together = link_counts(bitext, source.ids, target.ids, _weights(bitext))
    order = np.lexsort((-together, sources))
    ranks = np.arange(len(order)) - np.searchsorted(sources[order], sources[order])
    kept = order[(ranks < MOST_LINKS) & (together[order] >= LEAST_LINKS)]
    rows = np.zeros(len(kept), LINK)
    rows["target"] = targets[kept]
    rows["links"] = together[kept]
    rows["backward"] = np.minimum(together[kept] / np.bincount(target.ids)[targets[kept]], 1)
    return LinkRows(np.searchsorted(sources[kept], np.arange(len(source.strings) + 1)), rows)


def phrases(bitext: Bitext) -> PhraseRows:
    """Sorted by key, and the commonest translation of a key first."""
    senses = bitext.source.senses.ids.astype(np.int64)
    first, second = _neighbours(bitext.source)
    lower = np.minimum(senses[first], senses[second])
    higher = np.maximum(senses[first], senses[second])
    pair_keys = phrase_key(lower, higher)
    single_keys = phrase_key(NONE, senses)

    best = _best_links(bitext)
    heads, low, high = one_to_many(bitext)
    lows = best.copy()
    lows[heads] = low
    highs = best.copy()
    highs[heads] = high
    linked = (best[first] >= 0) & (best[second] >= 0)
    longer = linked & ((highs[first] > lows[first]) | (highs[second] > lows[second]))
    keys = np.concatenate([pair_keys[linked], pair_keys[longer], single_keys[heads]])
    tokens = np.hstack(
        [
            np.stack([best[first], best[first], best[second], best[second]])[:, linked],
            np.stack([lows[first], highs[first], lows[second], highs[second]])[:, longer],
            np.stack([low, low, high, high]),
        ]
    )
    keys, rows = _count(bitext.target, keys, np.sort(tokens, axis=0))
    seen = np.sort(np.concatenate([pair_keys, single_keys]))
    source_counts = seen.searchsorted(keys, "right") - seen.searchsorted(keys)
    rows["share"] = np.minimum(rows["count"] / source_counts, 1)
    order = np.lexsort((rows["unit"], -rows["count"], keys))
    return PhraseRows(keys[order], rows[order])


def _weights(bitext: Bitext) -> FloatArray:
    links = bitext.links
    wanted = bitext.source.is_word[links.source] & bitext.target.is_content[links.target]
    one_way = ONE_WAY * np.maximum(links.forward, links.backward)
    return np.asarray(np.maximum(links.strength, one_way) * wanted)


def _neighbours(side: BitextSide) -> tuple[IntArray, IntArray]:
    """Content words with at most one other between them, and no punctuation."""
    content = np.flatnonzero(side.is_content)
    punctuation = np.cumsum(~side.is_word)
    first = np.concatenate([content[:-1], content[:-2]])
    second = np.concatenate([content[1:], content[2:]])
    near = (second - first <= SOURCE_REACH) & (side.owners[first] == side.owners[second])
    near &= punctuation[first] == punctuation[second]
    return first[near], second[near]


def _best_links(bitext: Bitext) -> IntArray:
    """By source token: the target content word that it is most surely linked to, or -1."""
    weights = _weights(bitext)
    sure = np.flatnonzero(weights >= SURE_LINK)
    tokens, _, heaviest = merge(bitext.links.source[sure], weights[sure])
    best = np.full(len(bitext.source), -1)
    best[tokens] = bitext.links.target[sure[heaviest]]
    return best


def _count(target: BitextSide, keys: IntArray, tokens: IntArray) -> PhraseRows:
    """Group occurrences, each a key and a column of target tokens in ascending order, by key and
    set of senses.

    As on the source side, one other content word may stand among them.
    """
    senses = target.senses
    clauses = np.cumsum(target.among(_CLAUSE_MARKS))
    content = np.cumsum(target.is_content)
    steps = (np.diff(tokens, axis=0) > 0).sum(axis=0)
    near = (tokens[-1] - tokens[0] <= TARGET_REACH) & (clauses[tokens[-1]] == clauses[tokens[0]])
    near &= content[tokens[-1]] - content[tokens[0]] <= steps + 1
    keys = keys[near]
    tokens = tokens[:, near]
    lemmas = np.where(np.diff(tokens, axis=0, prepend=-1) > 0, senses.ids[tokens], NONE)
    has_particle = np.array([" " in sense for sense in senses.strings], bool)
    ends = tokens[-1] + 1 + has_particle[senses.ids[tokens[-1]]]
    columns = np.vstack([keys, np.sort(lemmas, axis=0)])
    counts, examples = commonest_wordings(target, columns, tokens[0], ends)
    rows = np.zeros(len(counts), PHRASE)
    rows["lemmas"] = lemmas[:, examples].T.reshape(-1, PHRASE_LEMMAS)
    rows["count"] = counts
    rows["unit"] = target.owners[tokens[0, examples]]
    rows["start"] = target.spans[tokens[0, examples], 0]
    rows["end"] = target.spans[ends[examples] - 1, 1]
    return PhraseRows(keys[examples], rows)
