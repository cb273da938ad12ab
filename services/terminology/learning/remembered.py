"""What suggestions draw on: each lemma's links, and how neighbouring words were translated
together."""

import numpy as np

from services.terminology.layout import LINK, NONE, PHRASE, PHRASE_LEMMAS, phrase_key
from services.terminology.learning.bitext import Bitext
from services.terminology.learning.lexicon import dependants, link_counts
from services.terminology.learning.side import Side
from services.terminology.learning.wordings import commonest_wordings
from shared.arrays import Array, merge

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


def word_links(bitext: Bitext) -> tuple[Array, Array]:
    """Where each source sense's rows start, and the rows, the most often linked first."""
    source, target = bitext.source, bitext.target
    (source_ids, source_words), (target_ids, _) = source.senses, target.senses
    sources, targets, together = link_counts(bitext, source_ids, target_ids, _weights(bitext))
    order = np.lexsort((-together, sources))
    ranks = np.arange(len(order)) - np.searchsorted(sources[order], sources[order])
    kept = order[(ranks < MOST_LINKS) & (together[order] >= LEAST_LINKS)]
    rows = np.zeros(len(kept), LINK)
    rows["target"], rows["links"] = targets[kept], together[kept]
    rows["backward"] = np.minimum(together[kept] / np.bincount(target_ids)[targets[kept]], 1)
    return np.searchsorted(sources[kept], np.arange(len(source_words) + 1)), rows


def _weights(bitext: Bitext) -> Array:
    links = bitext.links
    wanted = bitext.source.is_word[links.source] & bitext.target.is_content[links.target]
    return np.asarray(
        np.maximum(links.strength, ONE_WAY * np.maximum(links.forward, links.backward)) * wanted
    )


def phrases(bitext: Bitext) -> tuple[Array, Array]:
    """Sorted keys of one or two source senses, and a row for each: the commonest translation of a
    key first."""
    source, target = bitext.source, bitext.target
    senses = source.senses[0].astype(np.int64)
    first, second = _neighbours(source)
    pair_keys = phrase_key(
        np.minimum(senses[first], senses[second]), np.maximum(senses[first], senses[second])
    )
    single_keys = phrase_key(NONE, senses)

    best = _best_links(bitext)
    heads, low, high = dependants(bitext)
    lows, highs = best.copy(), best.copy()
    lows[heads], highs[heads] = low, high
    linked = (best[first] >= 0) & (best[second] >= 0)
    longer = linked & ((highs[first] > lows[first]) | (highs[second] > lows[second]))
    keys = np.concatenate([pair_keys[linked], pair_keys[longer], single_keys[heads]])
    tokens = np.concatenate(
        [
            np.stack([best[first], best[first], best[second], best[second]])[:, linked],
            np.stack([lows[first], highs[first], lows[second], highs[second]])[:, longer],
            np.stack([low, low, high, high]),
        ],
        axis=1,
    )
    keys, rows = _count(target, keys, np.sort(tokens, axis=0))
    seen = np.sort(np.concatenate([pair_keys, single_keys]))
    rows["share"] = np.minimum(
        rows["count"] / (seen.searchsorted(keys, "right") - seen.searchsorted(keys)), 1
    )
    order = np.lexsort((rows["unit"], -rows["count"], keys))
    return keys[order], rows[order]


def _neighbours(side: Side) -> tuple[Array, Array]:
    """Content words with at most one other between them, and no punctuation."""
    content, pauses = np.flatnonzero(side.is_content), np.cumsum(~side.is_word)
    first, second = (
        np.concatenate([content[:-1], content[:-2]]),
        np.concatenate([content[1:], content[2:]]),
    )
    near = (second - first <= SOURCE_REACH) & (side.owners[first] == side.owners[second])
    near &= pauses[first] == pauses[second]
    return first[near], second[near]


def _best_links(bitext: Bitext) -> Array:
    """By source token: the target content word that it is most surely linked to, or -1."""
    weights = _weights(bitext)
    sure = np.flatnonzero(weights >= SURE_LINK)
    tokens, _, heaviest = merge(bitext.links.source[sure], weights[sure])
    best = np.full(len(bitext.source), -1)
    best[tokens] = bitext.links.target[sure[heaviest]]
    return best


def _count(target: Side, keys: Array, tokens: Array) -> tuple[Array, Array]:
    """Group occurrences, each a key and a column of target tokens in ascending order, by key and
    set of senses.

    As on the source side, one other content word may stand among them.
    """
    senses, words = target.senses
    pauses = np.cumsum(target.among(frozenset(",.;:!?()")))
    near = (tokens[-1] - tokens[0] <= TARGET_REACH) & (pauses[tokens[-1]] == pauses[tokens[0]])
    content = np.cumsum(target.is_content)
    near &= (
        content[tokens[-1]] - content[tokens[0]] <= (np.diff(tokens, axis=0) > 0).sum(axis=0) + 1
    )
    keys, tokens = keys[near], tokens[:, near]
    lemmas = np.where(np.diff(tokens, axis=0, prepend=-1) > 0, senses[tokens], NONE)
    ends = tokens[-1] + 1 + np.array([" " in word for word in words], bool)[senses[tokens[-1]]]
    counts, examples = commonest_wordings(
        target, np.vstack([keys, np.sort(lemmas, axis=0)]), tokens[0], ends
    )
    rows = np.zeros(len(counts), PHRASE)
    rows["lemmas"], rows["count"] = lemmas[:, examples].T.reshape(-1, PHRASE_LEMMAS), counts
    rows["unit"] = target.owners[tokens[0, examples]]
    rows["start"], rows["end"] = (
        target.spans[tokens[0, examples], 0],
        target.spans[ends[examples] - 1, 1],
    )
    return keys[examples], rows
