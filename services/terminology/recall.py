"""What the memory knows of a query's words."""

import itertools
from collections.abc import Iterator

import numpy as np

from services.terminology.interpolation import NO_LINKS, WordLinks, interpolate
from services.terminology.layout import NONE, phrase_key
from services.terminology.memory import PackMemory
from shared.contracts.terminology import MemoryLookup, PhraseTableEntry, WordToRecall
from shared.pack.vocabulary import UNKNOWN

# Translations given for one word or pair. Beyond these, nearly all were seen once.
MOST_PHRASES = 20


def recall(memory: PackMemory | None, words: list[WordToRecall]) -> MemoryLookup:
    recalled = [
        interpolate(
            word.seeds,
            own=[_links(memory, lemma) for lemma in word.lemmas],
            family=[_links(memory, lemma) for lemma in word.relative_lemmas],
        )
        for word in words
    ]
    return MemoryLookup(recalled, _phrases(memory, words) if memory else [])


def _links(memory: PackMemory | None, lemma: str) -> WordLinks:
    if memory is None or (sense := memory.source.sense(lemma)) is None:
        return NO_LINKS
    rows = memory.links[memory.link_starts[sense] : memory.link_starts[sense + 1]]
    ids = memory.target.vocabulary_ids[rows["target"]]
    links = rows["links"].copy()
    backward = rows["backward"].copy()
    distinct = set(ids.tolist())
    if len(distinct) < len(ids) or UNKNOWN in distinct:
        # Two senses that are one lemma to the vocabulary.
        merged, firsts, places = np.unique(ids, return_index=True, return_inverse=True)
        sums = np.bincount(places, links).astype(np.float32)
        order = np.argsort(-sums, stable=True)
        order = order[merged[order] != UNKNOWN]
        ids = merged[order]
        links = sums[order]
        backward = backward[firsts[order]]
    count = int(memory.source.sense_counts[sense])
    return WordLinks(count, ids, links, forward=np.minimum(links / count, 1), backward=backward)


def _phrases(memory: PackMemory, words: list[WordToRecall]) -> list[PhraseTableEntry]:
    """The entries for each two neighbouring words and for each word alone, the commonest first."""
    senses = [
        sorted({sense for sense in map(memory.source.sense, word.lemmas) if sense is not None})
        for word in words
    ]
    phrases: list[PhraseTableEntry] = []
    for first, second in itertools.pairwise(range(len(words))):
        pairs = itertools.product(senses[first], senses[second])
        for key in sorted({phrase_key(min(pair), max(pair)) for pair in pairs}):
            phrases += _entries(memory, key, [first, second])
    for number, own in enumerate(senses):
        for sense in own:
            phrases += _entries(memory, phrase_key(NONE, sense), [number])
    return sorted(phrases, key=lambda phrase: -phrase.count)


def _entries(memory: PackMemory, key: int, words: list[int]) -> Iterator[PhraseTableEntry]:
    low, high = memory.phrase_keys.searchsorted((key, key + 1)).tolist()
    rows = memory.phrases[low : min(high, low + MOST_PHRASES)]
    vocabulary_ids = memory.target.vocabulary_ids.data
    for senses, count, share, unit, start, end in rows.tolist():
        ids = [vocabulary_ids[sense] for sense in senses.tolist() if sense != NONE]
        if UNKNOWN not in ids:
            text = memory.target.texts[unit][start:end]
            yield PhraseTableEntry(words, ids, count, share, text, unit, (start, end))
